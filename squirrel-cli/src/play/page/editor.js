// A text area with colours, marks and underlines.
//
// The text area does the editing, with invisible text. Behind it lies a copy of only the lines in
// view, so the cost of drawing does not grow with the text. Offsets count UTF-16 units from the
// start of the whole text, whichever part of it is shown.

import { LINE, element, partitionPoint } from "./common.js";
import { PART, Parts } from "./parts.js";

const PADDING = 8;
/** In a longer line, only the columns in view are painted. */
const LONG_LINE = 500;

export class Editor {
  #area;
  #numbers = element("div", {});
  #lines = element("div", {});
  #pager = element("select", { class: "pager", "aria-label": "Part of the text", hidden: "" });
  #parts = new Parts();
  /** Where the lines of the part start, and how many come before them. */
  #lineStarts = [0];
  #linesBefore = 0;
  /** The lines in view, as `{ start, node }`. */
  #rows = [];
  /** Each is a list of `[start, end, highlight, note]`, in order and with no overlap but for problems. */
  #layers = { colors: [], marks: [], problems: [] };
  #painted = [];
  #isDrawPending = false;
  #onEdit;

  /** `onPoint` and `onMove` get the offset under the pointer, if there is one, and of the caret. */
  constructor(area, { onEdit, onPoint, onMove }) {
    [this.#area, this.#onEdit] = [area, onEdit];
    Object.assign(area, { wrap: "off", spellcheck: false, autocapitalize: "off", autocomplete: "off" });
    area.before(
      element("div", { class: "numbers", "aria-hidden": true }, this.#numbers),
      element("div", { class: "lines", "aria-hidden": true }, this.#lines),
    );
    area.after(this.#pager);
    this.#pager.addEventListener("change", () => this.#turnTo(this.#pager.selectedIndex));
    area.addEventListener("beforeinput", () => this.#dropOtherPartsIfAllIsSelected());
    area.addEventListener("input", () => this.#edited(area.value, area.selectionStart));
    area.addEventListener("paste", (event) => this.#paste(event));
    for (const name of ["copy", "cut"]) area.addEventListener(name, (event) => this.#copy(event));
    area.addEventListener("scroll", () => this.#draw());
    area.addEventListener("mousemove", (event) => onPoint(this.#offsetAt(event)));
    area.addEventListener("mouseleave", () => onPoint(undefined));
    area.addEventListener("click", () => onMove(this.#parts.start + area.selectionStart));
    area.addEventListener("keyup", ({ key }) => {
      if (/^(Arrow|Page|Home|End)/.test(key)) onMove(this.#parts.start + area.selectionStart);
    });
    new ResizeObserver(() => this.#drawSoon()).observe(area);
  }

  get text() {
    return this.#parts.text;
  }

  set text(text) {
    this.#parts = new Parts(text);
    this.#layers = { colors: [], marks: [], problems: [] };
    this.#turnTo(0);
  }

  show(layers) {
    Object.assign(this.#layers, layers);
    this.#drawSoon();
  }

  /** Puts the caret at `offset`, and the keyboard's focus here. */
  goTo(offset) {
    this.reveal(offset);
    this.#area.setSelectionRange(offset - this.#parts.start, offset - this.#parts.start);
    this.#area.focus();
  }

  /** Scrolls to `offset`, if it is out of view. */
  reveal(offset) {
    const [area, part] = [this.#area, this.#parts.indexOf(offset)];
    if (part !== this.#parts.index) this.#turnTo(part);
    const top = PADDING + this.#lineOf(offset) * LINE;
    if (top < area.scrollTop || top + LINE > area.scrollTop + area.clientHeight) {
      area.scrollTop = top - area.clientHeight / 3;
    }
    this.#layOut();
    const row = this.#rows.findLast(({ start }) => start <= offset);
    if (!row) return;
    const left = rangeIn(row, offset, offset).getBoundingClientRect().left - area.getBoundingClientRect().left;
    if (left < 0 || left > area.clientWidth - LINE) area.scrollLeft += left - area.clientWidth / 3;
  }

  #turnTo(index) {
    const [area, parts] = [this.#area, this.#parts];
    parts.index = index;
    area.value = parts.shown;
    area.setSelectionRange(0, 0);
    area.scrollTo(0, 0);
    const option = (_, part) => new Option(`Part ${part + 1} of ${parts.count}`, part, false, part === index);
    this.#pager.replaceChildren(...Array.from({ length: parts.count }, option));
    this.#linesBefore = parts.text.slice(0, parts.start).split("\n").length - 1;
    this.#findLines();
  }

  #findLines() {
    const { shown, start, count } = this.#parts;
    this.#lineStarts = [start, ...Array.from(shown.matchAll(/\n/g), ({ index }) => start + index + 1)];
    this.#pager.hidden = count === 1;
    this.#drawSoon();
  }

  /** Takes the new text of the part, which has the caret at this `column`. */
  #edited(shown, column) {
    const caret = this.#parts.start + column;
    this.#shiftLayers(caret, shown.length - this.#parts.shown.length);
    this.#parts.shown = shown;
    if (shown.length > 3 * PART || shown !== this.#area.value) {
      this.text = this.#parts.text;
      this.goTo(caret);
    }
    this.#findLines();
    this.#onEdit();
  }

  /** To select all of a part is to select all of the text. */
  get #isAllSelected() {
    const { selectionStart, selectionEnd, textLength } = this.#area;
    return this.#parts.count > 1 && textLength > 0 && selectionEnd - selectionStart === textLength;
  }

  #dropOtherPartsIfAllIsSelected() {
    if (!this.#isAllSelected) return;
    [this.#parts, this.#linesBefore] = [new Parts(), 0];
    this.#parts.shown = this.#area.value;
    this.#layers = { colors: [], marks: [], problems: [] };
  }

  #copy(event) {
    if (!this.#isAllSelected) return;
    event.preventDefault();
    event.clipboardData.setData("text/plain", this.text);
    if (event.type === "cut") this.#replaceSelection("");
  }

  /** Keeps a long text from ever being in the text area. */
  #paste(event) {
    const pasted = event.clipboardData.getData("text/plain");
    if (pasted.length <= PART) return;
    event.preventDefault();
    this.#replaceSelection(withLineFeeds(pasted));
  }

  #replaceSelection(text) {
    const { value, selectionStart, selectionEnd } = this.#area;
    this.#dropOtherPartsIfAllIsSelected();
    this.#edited(value.slice(0, selectionStart) + text + value.slice(selectionEnd), selectionStart + text.length);
  }

  /** Keeps the layers on their text until new ones come, guessing that the edit was at the `caret`. */
  #shiftLayers(caret, growth) {
    const at = caret - Math.max(growth, 0);
    for (const spans of Object.values(this.#layers)) {
      for (const span of spans) {
        if (span[0] >= at) span[0] = Math.max(at, span[0] + growth);
        if (span[1] >= at) span[1] = Math.max(at, span[1] + growth);
      }
    }
  }

  #lineOf(offset) {
    return partitionPoint(this.#lineStarts.length, (line) => this.#lineStarts[line] <= offset) - 1;
  }

  #offsetAt({ clientX, clientY }) {
    const row = this.#rows[Math.floor((clientY - this.#lines.getBoundingClientRect().top) / LINE)];
    const offset = row && offsetIn(row, clientX);
    return row && offset < row.start + row.node.length - 1 ? offset : undefined;
  }

  #drawSoon() {
    if (this.#isDrawPending) return;
    this.#isDrawPending = true;
    requestAnimationFrame(() => {
      this.#isDrawPending = false;
      this.#draw();
    });
  }

  #draw() {
    this.#layOut();
    for (const [highlight, range] of this.#painted.splice(0)) highlight.delete(range);
    const { left, right } = this.#area.getBoundingClientRect();
    for (const row of this.#rows) {
      const isLong = row.node.length > LONG_LINE;
      const from = isLong ? offsetIn(row, left) : row.start;
      const to = isLong ? offsetIn(row, right) + 1 : row.start + row.node.length;
      const { colors, marks, problems } = this.#layers;
      for (const [start, end, name] of [...within(colors, from, to), ...within(marks, from, to)]) {
        this.#paint(name, rangeIn(row, start, end));
      }
      // Something that is missing has no text, so the next character stands for it.
      const here = problems.filter(([start, end]) => start < to && Math.max(end, start + 1) > from);
      for (const [start, end, name] of here) this.#paint(name, rangeIn(row, start, Math.max(end, start + 1)));
      const [, , severity = "", note] = here.find(([start]) => start >= from) ?? [];
      const line = row.node.parentNode;
      line.className = severity;
      if (note === undefined) delete line.dataset.note;
      else line.dataset.note = note;
    }
  }

  /** Puts the lines that are in view behind their place in the text area. */
  #layOut() {
    const { scrollTop, scrollLeft, clientHeight } = this.#area;
    const first = Math.max(0, Math.floor((scrollTop - PADDING) / LINE));
    const starts = this.#lineStarts.slice(first, first + Math.ceil(clientHeight / LINE) + 1);
    while (this.#lines.children.length > starts.length) this.#lines.lastChild.remove();
    while (this.#lines.children.length < starts.length) this.#lines.append(element("div", {}, " "));
    this.#rows = starts.map((start, index) => {
      const end = (this.#lineStarts[first + index + 1] ?? this.#parts.end + 1) - 1;
      // The space stands for the line break, so that there is something to underline.
      const text = `${this.text.slice(start, end)} `;
      const node = this.#lines.children[index].firstChild;
      if (node.data !== text) node.data = text;
      return { start, node };
    });
    this.#numbers.textContent = starts.map((_, index) => this.#linesBefore + first + index + 1).join("\n");
    const top = PADDING + first * LINE - scrollTop;
    this.#numbers.style.marginTop = `${top}px`;
    this.#lines.style.margin = `${top}px 0 0 ${-scrollLeft}px`;
  }

  #paint(name, range) {
    if (!CSS.highlights.has(name)) CSS.highlights.set(name, new Highlight());
    this.#painted.push([CSS.highlights.get(name).add(range), range]);
  }
}

/** A text area has no other line breaks. */
export function withLineFeeds(text) {
  return text.replace(/\r\n?/g, "\n");
}

/** Those of the `spans` that overlap the text between two offsets. */
function within(spans, from, to) {
  const first = partitionPoint(spans.length, (index) => spans[index][1] <= from);
  return spans.slice(first, partitionPoint(spans.length, (index) => spans[index][0] < to));
}

function rangeIn({ start, node }, from, to) {
  const column = (offset) => Math.min(Math.max(offset - start, 0), node.length);
  const range = new Range();
  range.setStart(node, column(from));
  range.setEnd(node, column(to));
  return range;
}

/** The offset of the character of a row that is at `x` in the window. */
function offsetIn(row, x) {
  const right = (offset) => rangeIn(row, offset, offset + 1).getBoundingClientRect().right;
  return row.start + partitionPoint(row.node.length, (column) => right(row.start + column) <= x);
}
