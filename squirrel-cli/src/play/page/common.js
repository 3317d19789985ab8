// Users' text only ever enters the page as a text node or as the value of an attribute.

/** The height of a line in the editors and the tree, as the style sheet has it. */
export const LINE = 20;

/** An element with these attributes, but for those that are undefined, and these children. */
export function element(name, attributes, ...children) {
  return fill(document.createElement(name), attributes, children);
}

/** The same in SVG. */
export function shape(name, attributes, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", name), attributes, children);
}

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) node.setAttribute(name, value);
  }
  node.append(...children);
  return node;
}

/** The first index below `length` at which `holds` is false, given that it stays so. */
export function partitionPoint(length, holds) {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (holds(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}
