// Reads the records of the page into inputs and their trees.

/** @typedef {{start: number, end: number}} Span Offsets into a string, in UTF-16 units. */
/** @typedef {{message: string, span?: [number, number]}} Problem Its span counts bytes. */

/** Control characters other than tabs and line ends, and those that reorder text. */
const CONTROLS = /[\0-\x08\v\f\x0e-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ufeff]/g;

/**
 * A visible character of the same length, in place of a control character.
 * @param {string} control
 * @returns {string}
 */
function picture(control) {
  return control < " " ? String.fromCharCode(0x2400 + control.charCodeAt(0)) : "\ufffd";
}

/**
 * @param {string} tag
 * @param {string} className
 * @param {...(Node | string)} children Strings become text.
 * @returns {HTMLElement}
 */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/**
 * The last of `count` ascending values that is at most `limit`, or -1.
 * @param {number} count
 * @param {(index: number) => number} value
 * @param {number} limit
 * @returns {number} Its index.
 */
function lastAtMost(count, value, limit) {
  let [low, high] = [0, count];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (value(middle) <= limit) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

class Input {
  /** @type {string[]} The records of its trees, unread. */
  trees = [];
  /** @type {Problem[]} */
  errors = [];
  /** How many readings it has, in words, if they were counted. */
  count = "";
  /** @type {Uint32Array | undefined} For each byte offset, the offset into `text`. */
  #units;

  /** @param {{name: string, text: string}} record */
  constructor({ name, text }) {
    this.name = name;
    this.text = text;
  }

  /** @returns {Input[]} Those of the page. */
  static all() {
    /** @type {Input[]} */
    const inputs = [];
    for (const script of document.querySelectorAll("script[data-record]")) {
      const [record, json] = [script.getAttribute("data-record"), script.textContent ?? ""];
      const input = inputs[inputs.length - 1];
      if (record === "input") inputs.push(new Input(JSON.parse(json)));
      else if (record === "tree") input.trees.push(json);
      else if (record === "count") input.count = JSON.parse(json);
      else input.errors = JSON.parse(json);
    }
    return inputs;
  }

  /**
   * @param {[number, number]} bytes
   * @returns {Span}
   */
  span([start, end]) {
    if (!this.#units) {
      const bytes = new TextEncoder().encode(this.text);
      const units = (this.#units = new Uint32Array(bytes.length + 1));
      bytes.forEach((byte, at) => {
        const isContinuation = (byte & 0xc0) === 0x80;
        units[at + 1] = units[at] + (isContinuation ? 0 : byte >= 0xf0 ? 2 : 1);
      });
    }
    return { start: this.#units[start], end: this.#units[end] };
  }
}

/** A node is its index in the order that has parents first; -1 is none. Nothing here recurses. */
class Tree {
  /**
   * @param {Input} input
   * @param {{nodes: number[], kinds: string[]}} record
   */
  constructor(input, record) {
    this.input = input;
    this.record = record;
    this.size = record.nodes.length / 5;
    this.parents = new Int32Array(this.size);
    /** For each node, the first after its descendants. */
    this.afters = new Int32Array(this.size).fill(this.size);
    /** @type {number[]} */
    const open = [];
    for (let node = 0; node < this.size; node++) {
      for (const closed of open.splice(this.depth(node))) this.afters[closed] = node;
      this.parents[node] = open.at(-1) ?? -1;
      open.push(node);
    }
  }

  /** @type {(node: number) => string} */
  kind = (node) => this.record.kinds[this.record.nodes[5 * node]];
  /** @type {(node: number) => number} */
  depth = (node) => this.record.nodes[5 * node + 1];
  /** @type {(node: number) => [number, number]} */
  bytes = (node) => [this.record.nodes[5 * node + 2], this.record.nodes[5 * node + 3]];
  /** @type {(node: number) => number} The recorded alternative, or -1. */
  choice = (node) => this.record.nodes[5 * node + 4];
  /** @type {(node: number) => Span} */
  span = (node) => this.input.span(this.bytes(node));
  /** @type {(node: number) => boolean} */
  isLeaf = (node) => this.afters[node] === node + 1;

  /**
   * @param {number} node
   * @returns {number[]} The nodes from the outermost down to this one.
   */
  path(node) {
    const path = [];
    for (let at = node; at >= 0; at = this.parents[at]) path.push(at);
    return path.reverse();
  }

  /**
   * @param {number} offset
   * @returns {number} The innermost node that holds the character there.
   */
  innermost(offset) {
    let node = lastAtMost(this.size, (node) => this.span(node).start, offset);
    while (node >= 0 && this.span(node).end <= offset) node = this.parents[node];
    return node;
  }
}
