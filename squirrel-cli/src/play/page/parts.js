// A long text in parts, of which a text area holds one. Each key costs a browser time in
// proportion to all that is in the text area, or worse.

import { partitionPoint } from "./common.js";

/** About how long a part is. One of up to twice that is left whole. */
export const PART = 50_000;

export class Parts {
  #starts = [0];
  index = 0;

  /** Parts end with a line, unless it is too long. */
  constructor(text = "") {
    this.text = text;
    for (let start = 0; text.length - start > 2 * PART; this.#starts.push(start)) {
      start += PART;
      start += text.slice(start, start + PART / 2).indexOf("\n") + 1;
      if (text.codePointAt(start - 1) > 0xffff) start += 1;
    }
  }

  get count() {
    return this.#starts.length;
  }

  get start() {
    return this.#starts[this.index];
  }

  get end() {
    return this.#starts[this.index + 1] ?? this.text.length;
  }

  get shown() {
    return this.text.slice(this.start, this.end);
  }

  set shown(text) {
    const growth = text.length - (this.end - this.start);
    this.text = this.text.slice(0, this.start) + text + this.text.slice(this.end);
    this.#starts = this.#starts.map((start, index) => (index > this.index ? start + growth : start));
  }

  /** The part that holds the character at `offset`. */
  indexOf(offset) {
    return partitionPoint(this.count, (index) => this.#starts[index] <= offset) - 1;
  }
}
