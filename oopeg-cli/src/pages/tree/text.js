// Shows the text of an input, with marks. The text is cut into blocks, and only those in view
// are marked, so marking a span takes no longer for being large.

/** @typedef {Span & {number: number}} Line With its line end. Its number is 0 if it goes on. */
/** @typedef {Span & {name: string}} Mark */
/** @typedef {Span & {lines: Line[], element: HTMLElement, drawn: string}} Block */

const LINE_HEIGHT = 20;
/** A longer line is cut, and a block ends once it is this long. */
const LONGEST = 4000;
const BLOCK_LINES = 50;
/** So many blocks are drawn at once, for the browser's search; the rest as they come into view. */
const EAGER_BLOCKS = 1000;

/**
 * @param {string} text
 * @returns {Line[]} At least one.
 */
function linesOf(text) {
  const pattern = new RegExp(`[^\\r\\n]{0,${LONGEST}}(\\r\\n?|\\n)?`, "gu");
  /** @type {Line[]} */
  const lines = [];
  let [number, isFresh] = [0, true];
  for (const { 0: line, 1: ending, index } of text.matchAll(pattern)) {
    if (!line && !isFresh) break;
    lines.push({ start: index, end: index + line.length, number: isFresh ? ++number : 0 });
    isFresh = ending !== undefined;
  }
  return lines;
}

/**
 * @param {string} text
 * @returns {(Node | string)[]}
 */
function withPictures(text) {
  const parts = text.split(new RegExp(`(${CONTROLS.source})`));
  return parts.map((part, index) => (index % 2 ? element("span", "control", picture(part)) : part));
}

class TextPane {
  text = "";
  /** @type {Block[]} */
  #blocks = [];
  /** @type {Map<Element, Block>} */
  #blockOf = new Map();
  /** @type {Set<Block>} */
  #inView = new Set();
  /** @type {Map<string, Span[]>} The spans of each class of marks. */
  #marks = new Map();

  /** @param {HTMLElement} pane */
  constructor(pane) {
    this.pane = pane;
    this.observer = new IntersectionObserver(
      (changes) => changes.forEach((change) => this.#see(change.target, change.isIntersecting)),
      { root: pane, rootMargin: "100% 0px" },
    );
  }

  /** @param {string} text */
  show(text) {
    this.text = text;
    this.observer.disconnect();
    [this.#blockOf, this.#inView, this.#marks].forEach((it) => it.clear());
    const lines = linesOf(text);
    this.#blocks = [];
    for (const line of lines) this.#add(line);
    this.pane.style.setProperty("--digits", `${Math.max(2, String(lines.length).length)}ch`);
    this.pane.replaceChildren();
    this.#blocks.forEach((block, index) => {
      const height = LINE_HEIGHT * Math.max(block.lines.length, (block.end - block.start) / 80);
      block.element.style.containIntrinsicHeight = `auto ${height}px`;
      block.element.style.minHeight = `${LINE_HEIGHT * block.lines.length}px`;
      if (index < EAGER_BLOCKS) this.#draw(block);
      this.pane.append(block.element);
      this.observer.observe(block.element);
    });
    this.pane.scrollTop = 0;
  }

  /** @param {Line} line */
  #add(line) {
    let block = this.#blocks.at(-1);
    if (!block || block.lines.length === BLOCK_LINES || block.end - block.start >= LONGEST) {
      block = { ...line, lines: [], element: element("div", "block"), drawn: "" };
      this.#blocks.push(block);
      this.#blockOf.set(block.element, block);
    }
    block.lines.push(line);
    block.end = line.end;
  }

  /**
   * Replaces the marks of a class.
   * @param {string} name
   * @param {Span[]} spans
   */
  mark(name, spans) {
    this.#marks.set(name, spans);
    this.#inView.forEach((block) => this.#draw(block));
  }

  /**
   * Scrolls to the start of a span, unless that is in view.
   * @param {Span} span
   */
  reveal({ start }) {
    const { block, line, row } = this.#find(start);
    this.#see(block.element, true);
    const top = () => this.#rectangle(row(), start - line.start).top;
    const view = this.pane.getBoundingClientRect();
    if (top() >= view.top && top() + LINE_HEIGHT <= view.bottom) return;
    // The browser lays out what it scrolls to, so only then is the place exact.
    row().scrollIntoView();
    this.pane.scrollTop += top() - view.top - view.height / 3;
  }

  /**
   * @param {number} offset
   * @returns {{block: Block, line: Line, row: () => Element}}
   */
  #find(offset) {
    /** @type {(spans: Span[]) => number} */
    const holder = (spans) => lastAtMost(spans.length, (at) => spans[at].start, offset);
    const block = this.#blocks[holder(this.#blocks)];
    const index = holder(block.lines);
    return { block, line: block.lines[index], row: () => block.element.children[index] };
  }

  /**
   * @param {number} offset
   * @returns {string} Its line and column, as in messages.
   */
  location(offset) {
    let { line } = this.#find(offset);
    while (!line.number) line = this.#find(line.start - 1).line;
    const before = this.text.slice(line.start, offset);
    return `${line.number}:${before.replace(/[\udc00-\udfff]/g, "").length + 1}`;
  }

  /**
   * @param {MouseEvent} event
   * @returns {number} The offset of the character under the pointer, or -1.
   */
  offsetAt({ target, clientX, clientY }) {
    const row = target instanceof Element ? target.closest(".line") : null;
    const block = row?.parentElement && this.#blockOf.get(row.parentElement);
    if (!row || !block) return -1;
    const line = block.lines[[...block.element.children].indexOf(row)];
    const length = this.text.slice(line.start, line.end).replace(/[\r\n]+$/, "").length;
    const slack = LINE_HEIGHT / 5;
    let last = lastAtMost(length, (at) => this.#rectangle(row, at).top, clientY - LINE_HEIGHT);
    // Text that runs from right to left rules out a binary search along a line.
    for (const [at, box] of this.#rectangles(row, last + 1)) {
      if (at >= length || box.top - slack > clientY) break;
      if (box.bottom + slack < clientY) continue;
      if (box.left <= clientX && clientX < box.right) return line.start + at;
      if (box.right <= clientX) last = at;
    }
    return line.start + Math.min(last + 1, length);
  }

  /**
   * @param {Element} row
   * @param {number} from
   * @returns {Generator<[number, DOMRect]>} The offset in the row, and the box, of each character.
   */
  *#rectangles(row, from) {
    const texts = document.createTreeWalker(row, NodeFilter.SHOW_TEXT);
    const range = document.createRange();
    for (let base = 0, node; (node = texts.nextNode()); ) {
      const text = node.nodeValue ?? "";
      for (let at = Math.max(0, from - base), width; at < text.length; at += width) {
        width = (text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1;
        range.setStart(node, at);
        range.setEnd(node, at + width);
        yield [base + at, range.getBoundingClientRect()];
      }
      base += text.length;
    }
  }

  /**
   * @param {Element} row
   * @param {number} offset In the row.
   * @returns {{top: number}} Where the character is, or if it has no box, the row's last line.
   */
  #rectangle(row, offset) {
    const [first] = this.#rectangles(row, offset);
    return first?.[1].height ? first[1] : { top: row.getBoundingClientRect().bottom - LINE_HEIGHT };
  }

  /**
   * @param {Element} target The element of a block.
   * @param {boolean} isInView
   */
  #see(target, isInView) {
    const block = this.#blockOf.get(target);
    if (!block) return;
    if (isInView) this.#inView.add(block);
    else this.#inView.delete(block);
    if (isInView || block.drawn) this.#draw(block);
  }

  /** @param {Block} block */
  #draw(block) {
    const marks = [...(this.#inView.has(block) ? this.#marks : [])]
      .flatMap(([name, spans]) => spans.map((span) => ({ ...span, name })))
      .filter((mark) => mark.start <= block.end && mark.end >= block.start);
    const drawn = JSON.stringify(marks);
    if (drawn === block.drawn) return;
    block.drawn = drawn;
    block.element.replaceChildren(...block.lines.map((line) => this.#row(line, marks)));
  }

  /**
   * @param {Line} line
   * @param {Mark[]} marks
   * @returns {HTMLElement}
   */
  #row(line, marks) {
    const row = element("div", "line");
    if (line.number) row.dataset.number = String(line.number);
    const edges = marks.flatMap((mark) => [mark.start, mark.end]);
    const inside = edges.filter((edge) => line.start < edge && edge < line.end);
    const cuts = [...new Set([line.start, ...inside, line.end])].sort((a, b) => a - b);
    /** @type {(marks: Mark[]) => string} */
    const names = (marks) => marks.map((mark) => mark.name).join(" ");
    cuts.forEach((start, index) => {
      const end = cuts[index + 1] ?? start;
      const carets = marks.filter((mark) => mark.start === start && mark.end === start);
      if (carets.length && this.#find(start).line === line) {
        row.append(element("mark", `caret ${names(carets)}`));
      }
      const covering = marks.filter((mark) => mark.start <= start && end <= mark.end);
      if (start < end) row.append(...this.#stretch(this.text.slice(start, end), names(covering)));
    });
    return row;
  }

  /**
   * @param {string} text
   * @param {string} names The classes of the marks that cover it.
   * @returns {(Node | string)[]}
   */
  #stretch(text, names) {
    if (!names) return withPictures(text);
    // A marked line end shows only where there is nothing else to see.
    const isBreak = /^[\r\n]/.test(text);
    return [element("mark", isBreak ? `${names} break` : names, ...withPictures(text))];
  }
}
