// A rule as a railroad diagram.
//
// Each part is measured first, as `{ width, up, down, draw(x, y) }`. Its track enters at (x, y) and
// leaves at (x + width, y), and it reaches `up` above that line and `down` below it.

import { shape } from "./common.js";

const RADIUS = 8;
const GAP = 10;
const BOX = 22;
const CAPTION = 15;

/** The picture of a `track` from the server. `onRule` gets the index of the rule whose box is pressed. */
export function railroad(track, onRule) {
  const whole = sequence([straight(0), part(track, onRule), straight(0)]);
  const [width, height, y] = [whole.width + 4, whole.up + whole.down + 16, whole.up + 8];
  const ends = path(`M2 ${y - 7}v14M${width - 2} ${y - 7}v14`);
  const picture = shape("svg", { viewBox: `0 0 ${width} ${height}` }, ends, whole.draw(2, y));
  picture.style.width = `clamp(${0.75 * width}px, 100%, ${width}px)`;
  return picture;
}

function part(track, onRule) {
  const parts = (track.items ?? []).map((item) => part(item, onRule));
  switch (track.kind) {
    case "sequence":
      return sequence(parts);
    case "choice":
      return choice(parts);
    case "loop":
      return loop(parts[0], parts[1] ?? straight(0));
    case "group":
      return group(track.text, sequence(parts));
    default:
      return box(track, onRule);
  }
}

const path = (d) => shape("path", { d });
const together = (...children) => shape("g", {}, ...children);
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
/** A quarter circle. It is clockwise if `sweep` is 1. */
const bend = (x, y, sweep) => `a${RADIUS} ${RADIUS} 0 0 ${sweep} ${x * RADIUS} ${y * RADIUS}`;

const ruler = document.createElement("canvas").getContext("2d");

function textWidth(text, size) {
  ruler.font = getComputedStyle(document.body).getPropertyValue("--code").replace(/^\S+/, `${size}px`);
  return Math.ceil(ruler.measureText(text).width);
}

function straight(width) {
  return { width, up: 0, down: 0, draw: (x, y) => path(`M${x} ${y}h${width}`) };
}

function box({ kind, text, rule }, onRule) {
  const width = textWidth(text, 12) + 16;
  const draw = (x, y) => {
    const isLink = Number.isInteger(rule);
    const drawn = shape(
      "g",
      { class: kind, role: isLink ? "link" : undefined, tabindex: isLink ? 0 : undefined },
      shape("rect", { x, y: y - BOX / 2, width, height: BOX, rx: kind === "rule" ? 3 : BOX / 2 }),
      shape("text", { x: x + 8, y }, text),
    );
    if (isLink) {
      drawn.addEventListener("click", () => onRule(rule));
      drawn.addEventListener("keydown", ({ key }) => key === "Enter" && onRule(rule));
    }
    return drawn;
  };
  return { width, up: BOX / 2, down: BOX / 2, draw };
}

function sequence(items) {
  const parts = items.flatMap((item, index) => (index > 0 ? [straight(GAP), item] : [item]));
  return {
    width: sum(parts.map(({ width }) => width)),
    up: Math.max(0, ...parts.map(({ up }) => up)),
    down: Math.max(0, ...parts.map(({ down }) => down)),
    draw: (x, y) => together(...parts.map(({ width, draw }) => draw((x += width) - width, y))),
  };
}

/** How far below the track of `upper` that of `lower` lies. */
function drop(upper, lower) {
  return Math.max(2 * RADIUS, upper.down + GAP + lower.up);
}

/** The alternatives lie one below the other, in the order in which they are tried. */
function choice(parts) {
  const inner = Math.max(...parts.map(({ width }) => width));
  const depths = [0];
  parts.slice(1).forEach((lower, index) => depths.push(depths[index] + drop(parts[index], lower)));
  const branch = ({ width, draw }, x, y, depth) => {
    const [fall, rest] = [depth - 2 * RADIUS, inner - width];
    const into = depth ? `${bend(1, 1, 1)}v${fall}${bend(1, 1, 0)}` : `h${2 * RADIUS}`;
    const out = depth ? `${bend(1, -1, 0)}v${-fall}${bend(1, -1, 1)}` : `h${2 * RADIUS}`;
    return together(path(`M${x} ${y}${into}m${width} 0h${rest}${out}`), draw(x + 2 * RADIUS, y + depth));
  };
  return {
    width: inner + 4 * RADIUS,
    up: parts[0].up,
    down: depths.at(-1) + parts.at(-1).down,
    draw: (x, y) => together(...parts.map((one, index) => branch(one, x, y, depths[index]))),
  };
}

/** The way back lies below the `item`, and passes the `separator`. */
function loop(item, separator) {
  const [inner, depth] = [Math.max(item.width, separator.width), drop(item, separator)];
  const [width, fall] = [inner + 4 * RADIUS, depth - 2 * RADIUS];
  const draw = (x, y) => {
    const centred = (one, top) => one.draw(x + (width - one.width) / 2, top);
    const back = `${bend(1, 1, 1)}v${fall}${bend(-1, 1, 1)}H${x + RADIUS + 2}`;
    const round = `M${x + width - RADIUS - 2} ${y}${back}${bend(-1, -1, 1)}v${-fall}${bend(1, -1, 1)}`;
    const margin = (width - item.width) / 2;
    const ahead = `M${x} ${y}h${margin}m${item.width} 0h${margin}`;
    const arrow = `M${x + 2 * RADIUS - 2} ${y + depth - 3.5}l-4 3.5l4 3.5`;
    return together(path(round + ahead + arrow), centred(item, y), centred(separator, y + depth));
  };
  return { width, up: item.up, down: depth + separator.down, draw };
}

/** A dashed frame with a caption: for a label, a count, a lookahead and the like. */
function group(caption, inner) {
  const width = Math.max(inner.width, textWidth(caption, 11)) + 10;
  const [top, down, margin] = [inner.up + 5, inner.down + 5, (width - inner.width) / 2];
  const draw = (x, y) =>
    together(
      shape(
        "g",
        { class: "group" },
        shape("rect", { x, y: y - top, width, height: top + down, rx: 5 }),
        shape("text", { x: x + 2, y: y - top - CAPTION / 2 }, caption),
      ),
      path(`M${x} ${y}h${margin}m${inner.width} 0h${margin}`),
      inner.draw(x + margin, y),
    );
  return { width, up: top + CAPTION, down, draw };
}
