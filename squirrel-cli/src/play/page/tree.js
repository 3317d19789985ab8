// A tree that folds. Only the rows in view are in the page.
//
// A node is its index in the order that has each before its children, so a subtree is a run of
// indices and nothing here recurses.

import { LINE, element, partitionPoint } from "./common.js";

/** Browsers limit an element's height, so a taller tree scrolls in larger steps. */
const MOST_PIXELS = 8e6;
/** The rows in view move left when all of them are deeper than this. */
const MOST_INDENTS = 6;
const MOST_CHARACTERS = 80;

/** The server's columns, with each node's parent and the index after its last descendant. */
export class Nodes {
  constructor(text = "", columns = { words: [], title: [], label: [], depth: [], start: [], end: [] }) {
    Object.assign(this, columns, { text, length: columns.depth.length });
    this.parent = new Int32Array(this.length);
    this.after = new Int32Array(this.length).fill(this.length);
    const open = [];
    this.depth.forEach((depth, node) => {
      while (open.length > depth) this.after[open.pop()] = node;
      this.parent[node] = open.at(-1) ?? -1;
      open.push(node);
    });
  }

  titleOf(node) {
    return this.words[this.title[node]];
  }

  hasChildren(node) {
    return this.after[node] > node + 1;
  }

  /** The deepest node that holds the character at `offset`, or else the root. */
  at(offset) {
    let node = partitionPoint(this.length, (index) => this.start[index] <= offset) - 1;
    while (node > 0 && this.end[node] <= offset) node = this.parent[node];
    return node < 0 ? undefined : node;
  }

  /** The nodes with this title that are in no other such node. */
  outermost(title) {
    const [found, word] = [[], this.words.indexOf(title)];
    for (let node = 0; node < this.length; node = found.at(-1) === node ? this.after[node] : node + 1) {
      if (this.title[node] === word) found.push(node);
    }
    return found;
  }
}

export class TreeView {
  nodes = new Nodes();
  #view;
  #rows = element("div", { class: "rows" });
  #spacer = element("div", {}, this.#rows);
  #folded = new Set();
  /** The nodes that are not inside a folded one. */
  #shown = [];
  #current = 0;
  #isMarked = () => false;
  #onMove;

  /** `onPoint` and `onMove` get the node under the pointer, if there is one, and the one chosen. */
  constructor(view, { onPoint, onMove }) {
    [this.#view, this.#onMove] = [view, onMove];
    view.append(this.#spacer);
    const nodeOf = ({ target }) => target.closest("[role=treeitem]")?.node;
    view.addEventListener("scroll", () => this.#draw());
    view.addEventListener("mousemove", (event) => onPoint(nodeOf(event)));
    view.addEventListener("mouseleave", () => onPoint(undefined));
    view.addEventListener("mousedown", (event) => {
      const node = nodeOf(event);
      if (node === undefined) return;
      if (event.target.matches(".fold") || event.detail === 2) this.#toggle(node);
      event.preventDefault();
      view.focus();
      this.#moveTo(node);
    });
    view.addEventListener("keydown", (event) => this.#press(event));
    new ResizeObserver(() => this.#draw()).observe(view);
  }

  /** Shows new nodes. A fold stays if a like node stands as far from the start or from the end. */
  show(nodes) {
    const old = this.nodes;
    const successor = (node) =>
      [node, node + nodes.length - old.length].find(
        (other) => other in nodes.depth && nodes.depth[other] === old.depth[node] && nodes.titleOf(other) === old.titleOf(node),
      );
    this.#folded = new Set([...this.#folded].map(successor).filter((node) => node !== undefined));
    this.#current = successor(this.#current) ?? 0;
    this.nodes = nodes;
    this.#list();
  }

  mark(isMarked) {
    this.#isMarked = isMarked;
    for (const row of this.#rows.children) row.classList.toggle("marked", isMarked(row.node));
  }

  /** Unfolds what hides `node`, and makes it the one that the keys move from. */
  choose(node) {
    const folds = this.#folded.size;
    for (let above = this.nodes.parent[node]; above >= 0; above = this.nodes.parent[above]) {
      this.#folded.delete(above);
    }
    if (this.#folded.size < folds) this.#list();
    this.#current = node;
    this.reveal(node);
  }

  /** Scrolls to `node`, or to the folded one that hides it. */
  reveal(node) {
    const [view, top, scale] = [this.#view, this.#rowOf(node) * LINE, this.#scale()];
    const [lowest, highest] = [top + 2 * LINE - view.clientHeight, top - LINE];
    view.scrollTop = Math.min(Math.max(view.scrollTop * scale, lowest), highest) / scale;
    this.#draw();
  }

  #press(event) {
    const [node, row] = [this.#current, this.#rowOf(this.#current)];
    const isOpen = this.nodes.hasChildren(node) && !this.#folded.has(node);
    const page = Math.floor(this.#view.clientHeight / LINE) - 1;
    const step = (rows) => this.#moveTo(this.#shown[Math.min(Math.max(row + rows, 0), this.#shown.length - 1)]);
    const action = {
      ArrowUp: () => step(-1),
      ArrowDown: () => step(1),
      PageUp: () => step(-page),
      PageDown: () => step(page),
      Home: () => step(-Infinity),
      End: () => step(Infinity),
      ArrowLeft: () => (isOpen ? this.#toggle(node) : this.#moveTo(Math.max(this.nodes.parent[node], 0))),
      ArrowRight: () => (isOpen ? step(1) : this.#toggle(node)),
      Enter: () => this.#toggle(node),
      " ": () => this.#toggle(node),
    }[event.key];
    if (!action || event.altKey || this.nodes.length === 0) return;
    event.preventDefault();
    action();
  }

  #moveTo(node) {
    this.choose(node);
    this.#onMove(node);
  }

  #toggle(node) {
    if (!this.#folded.delete(node) && this.nodes.hasChildren(node)) this.#folded.add(node);
    this.#list();
  }

  #rowOf(node) {
    return partitionPoint(this.#shown.length, (row) => this.#shown[row] <= node) - 1;
  }

  #list() {
    this.#shown = [];
    for (let node = 0; node < this.nodes.length; node = this.#folded.has(node) ? this.nodes.after[node] : node + 1) {
      this.#shown.push(node);
    }
    this.#spacer.style.height = `${Math.min(this.#shown.length * LINE, MOST_PIXELS)}px`;
    this.#draw();
  }

  /** The pixels of rows that pass for each that is scrolled. */
  #scale() {
    const height = this.#view.clientHeight;
    return Math.max(1, (this.#shown.length * LINE - height) / (MOST_PIXELS - height));
  }

  #draw() {
    const top = Math.max(0, this.#view.scrollTop * this.#scale());
    const first = Math.floor(top / LINE);
    const inView = this.#shown.slice(first, Math.ceil((top + this.#view.clientHeight) / LINE));
    const outdent = Math.max(0, Math.min(...inView.map((node) => this.nodes.depth[node])) - MOST_INDENTS);
    this.#rows.replaceChildren(...inView.map((node) => this.#row(node, outdent)));
    this.#rows.style.translate = `0 ${first * LINE - top}px`;
    this.#view.setAttribute("aria-activedescendant", `node-${this.#current}`);
  }

  #row(node, outdent) {
    const { nodes } = this;
    const [title, label, depth] = [nodes.titleOf(node), nodes.words[nodes.label[node]], nodes.depth[node]];
    const text = nodes.text.slice(nodes.start[node], Math.min(nodes.end[node], nodes.start[node] + MOST_CHARACTERS));
    const isOpen = nodes.hasChildren(node) && !this.#folded.has(node);
    const row = element(
      "div",
      {
        id: `node-${node}`,
        role: "treeitem",
        class: this.#isMarked(node) ? "marked" : undefined,
        "aria-level": depth + 1,
        "aria-selected": node === this.#current,
        "aria-expanded": nodes.hasChildren(node) ? isOpen : undefined,
      },
      element("span", { class: "fold" }),
      element("span", { class: "label" }, label && `${label}: `),
      element("span", { class: title.startsWith("<") ? "title error" : "title" }, title),
      element("span", { class: "text" }, isOpen || !text ? "" : ` ${JSON.stringify(text)}`),
    );
    row.style.paddingLeft = `${4 + 12 * (depth - outdent)}px`;
    return Object.assign(row, { node });
  }
}
