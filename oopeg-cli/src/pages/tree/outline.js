// Shows a tree as an outline that folds. Only the rows in view exist, side by side in the
// document, so a tree may have any size and depth.

const ROW_HEIGHT = 22;
const INDENT = 14;
/** Browsers cap the height of an element. A longer outline scrolls faster instead. */
const TALLEST = 8_000_000;
/** A tree starts with as many levels open as give at most this many rows. */
const FIRST_ROWS = 300;
const LONGEST_EXCERPT = 80;

class Outline {
  selected = -1;
  /** @type {number[]} The nodes whose ancestors are all open. */
  #rows = [];
  #isOpen = new Uint8Array();
  #sheet = element("div", "");

  /**
   * @param {HTMLElement} pane
   * @param {Tree} tree
   */
  constructor(pane, tree) {
    this.pane = pane;
    this.tree = tree;
    pane.replaceChildren(this.#sheet);
    pane.scrollTop = 0;
    /** @type {number[]} */
    const widths = [];
    for (let node = 0; node < tree.size; node++) {
      widths[tree.depth(node)] = (widths[tree.depth(node)] ?? 0) + 1;
    }
    let rows = 0;
    const tooDeep = widths.findIndex((width) => (rows += width) > FIRST_ROWS);
    this.openTo(tooDeep < 0 ? Infinity : Math.max(1, tooDeep - 1));
  }

  /** @param {number} depth Nodes at this depth and below are closed, and the others opened. */
  openTo(depth) {
    const { tree } = this;
    this.#isOpen = new Uint8Array(tree.size).map((_, node) => Number(tree.depth(node) < depth));
    this.#list();
  }

  /** @type {(node: number) => boolean} */
  isOpen = (node) => this.#isOpen[node] === 1 && !this.tree.isLeaf(node);

  /** @param {number} node */
  toggle(node) {
    this.#isOpen[node] ^= 1;
    this.#list();
  }

  /** @param {number} node It is opened, with all below it. */
  openAll(node) {
    this.#isOpen.fill(1, node, this.tree.afters[node]);
    this.#list();
  }

  /**
   * @param {number} node
   * @param {number} distance
   * @returns {number} The node so many rows below the row that shows or hides this one.
   */
  neighbour(node, distance) {
    const row = Math.min(this.#rowOf(node) + distance, this.#rows.length - 1);
    return this.#rows[Math.max(0, row)] ?? -1;
  }

  /** @returns {number} How many rows are in view. */
  pageSize() {
    return Math.floor(this.pane.clientHeight / ROW_HEIGHT);
  }

  /** @param {number} node It is marked, and brought into view. */
  select(node) {
    this.selected = node;
    if (node < 0) return this.draw();
    const closed = this.tree.path(this.tree.parents[node]).filter((it) => !this.#isOpen[it]);
    closed.forEach((ancestor) => (this.#isOpen[ancestor] = 1));
    if (closed.length) this.#list();
    const [top, height] = [this.#rowOf(node) * ROW_HEIGHT, this.pane.clientHeight];
    const now = this.pane.scrollTop * this.#speed();
    const nearest = Math.min(top, Math.max(now, top + ROW_HEIGHT - height));
    const wanted = Math.abs(nearest - now) > 2 * ROW_HEIGHT ? top - height / 2 : nearest;
    this.pane.scrollTop = wanted / this.#speed();
    this.draw();
  }

  /** @param {number} node The row that shows or hides it is lit. */
  hover(node) {
    const id = node < 0 ? "" : `node-${this.neighbour(node, 0)}`;
    for (const row of this.#sheet.children) row.classList.toggle("hovered", row.id === id);
  }

  /**
   * @param {Event} event
   * @returns {number} The node of the row that it is about.
   */
  nodeAt({ target }) {
    const row = target instanceof Element ? target.closest(".row") : null;
    return row ? Number(row.id.replace("node-", "")) : -1;
  }

  /** @type {(node: number) => number} */
  #rowOf = (node) => lastAtMost(this.#rows.length, (row) => this.#rows[row], node);

  /** @returns {number} How far the rows move for each pixel that the pane scrolls. */
  #speed() {
    const [height, view] = [this.#rows.length * ROW_HEIGHT, this.pane.clientHeight];
    return height > TALLEST ? (height - view) / (TALLEST - view) : 1;
  }

  #list() {
    const { tree } = this;
    this.#rows = [];
    for (let node = 0; node < tree.size; node = this.#isOpen[node] ? node + 1 : tree.afters[node]) {
      this.#rows.push(node);
    }
    this.#sheet.style.height = `${Math.min(this.#rows.length * ROW_HEIGHT, TALLEST)}px`;
    this.draw();
  }

  draw() {
    const { pane, tree } = this;
    const top = pane.scrollTop * this.#speed();
    const first = Math.floor(top / ROW_HEIGHT);
    const nodes = this.#rows.slice(first, first + this.pageSize() + 2);
    const depths = [...new Set(nodes.map(tree.depth))].sort((a, b) => a - b);
    // Where the indents would crowd the names out, only the depths in view get one.
    const room = pane.clientWidth / 2;
    const isDeep = (depths.at(-1) ?? 0) * INDENT > room;
    const step = isDeep ? Math.max(2, Math.min(INDENT, Math.floor(room / depths.length))) : INDENT;
    const rows = nodes.map((node, index) => {
      const [row, depth] = [this.#row(node, isDeep), tree.depth(node)];
      row.style.top = `${pane.scrollTop - top + (first + index) * ROW_HEIGHT}px`;
      row.style.setProperty("--indent", `${step * (isDeep ? depths.indexOf(depth) : depth)}px`);
      return row;
    });
    this.#sheet.style.setProperty("--step", `${step}px`);
    this.#sheet.replaceChildren(...rows);
    if (nodes.includes(this.selected)) {
      pane.setAttribute("aria-activedescendant", `node-${this.selected}`);
    } else {
      pane.removeAttribute("aria-activedescendant");
    }
  }

  /**
   * @param {number} node
   * @param {boolean} showsDepth
   * @returns {HTMLElement}
   */
  #row(node, showsDepth) {
    const { tree } = this;
    const row = element("div", "row", element("span", "toggle"));
    row.append(element("span", "kind", tree.kind(node)));
    if (tree.choice(node) >= 0) row.append(element("span", "choice", `#${tree.choice(node)}`));
    if (!this.isOpen(node)) row.append(element("span", "excerpt", this.#excerpt(node)));
    row.append(element("span", "span", tree.bytes(node).join("..")));
    if (showsDepth) row.append(element("span", "depth", `[${tree.depth(node)}]`));
    row.id = `node-${node}`;
    row.role = "treeitem";
    row.ariaLevel = String(tree.depth(node) + 1);
    row.ariaSelected = String(node === this.selected);
    if (!tree.isLeaf(node)) row.ariaExpanded = String(this.isOpen(node));
    return row;
  }

  /**
   * @param {number} node
   * @returns {string} The start of its text on one line, in quotes if it is a leaf.
   */
  #excerpt(node) {
    const { start, end } = this.tree.span(node);
    const cut = Math.min(end, start + LONGEST_EXCERPT);
    const whole = this.tree.input.text.slice(start, cut).replace(/[\ud800-\udbff]$/, "");
    const text = whole.replace(CONTROLS, picture) + (cut < end ? "\u2026" : "");
    return this.tree.isLeaf(node) ? JSON.stringify(text) : text.replace(/\s+/g, " ");
  }
}
