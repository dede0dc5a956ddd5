// Ties the text, the outline, the path and the errors together.

/** A longer path keeps its ends. */
const LONGEST_PATH = 40;

/** @type {(id: string) => HTMLElement} */
const part = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
/** @type {(count: number, noun: string) => string} */
const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

const inputs = Input.all();
const inputMenu = /** @type {HTMLSelectElement} */ (part("inputs"));
const readingMenu = /** @type {HTMLSelectElement} */ (part("readings"));
const textPane = new TextPane(part("text"));
/** @type {Outline} */
let outline;

/**
 * @param {HTMLSelectElement} menu
 * @param {string[]} labels
 */
function fill(menu, labels) {
  menu.replaceChildren();
  labels.forEach((label) => menu.add(new Option(label)));
  menu.hidden = labels.length < 2;
}

/**
 * @param {string} label
 * @param {() => void} action
 * @returns {HTMLElement}
 */
function button(label, action) {
  const made = element("button", "", label);
  made.addEventListener("click", action);
  return made;
}

function showInput() {
  const input = inputs[inputMenu.selectedIndex];
  document.title = part("name").textContent = input.name;
  fill(readingMenu, input.trees.map((_, index) => `Reading ${index + 1}`));
  textPane.show(input.text);
  showErrors(input);
  showTree();
  const first = input.errors[0]?.span;
  if (first) textPane.reveal(input.span(first));
}

/** @param {Input} input */
function showErrors(input) {
  part("errors").hidden = input.errors.length === 0;
  part("errors").replaceChildren();
  for (const { message, span } of input.errors) {
    const reveal = () => span && textPane.reveal(input.span(span));
    part("errors").append(element("li", "", button(message.replace(CONTROLS, picture), reveal)));
  }
  textPane.mark("error", input.errors.flatMap(({ span }) => (span ? [input.span(span)] : [])));
}

function showTree() {
  const input = inputs[inputMenu.selectedIndex];
  const record = input.trees[readingMenu.selectedIndex];
  const tree = new Tree(input, record ? JSON.parse(record) : { nodes: [], kinds: [] });
  for (const id of ["tree", "folding", "status"]) part(id).hidden = tree.size === 0;
  const facts = [
    input.count,
    record ? counted(tree.size, "node") : "",
    input.errors.length ? counted(input.errors.length, "error") : "",
  ];
  part("summary").textContent = facts.filter(Boolean).join(" \u00b7 ");
  outline = new Outline(part("tree"), tree);
  select(-1);
}

/**
 * Marks the text of a node, or nothing.
 * @param {string} name
 * @param {number} node
 */
function markText(name, node) {
  textPane.mark(name, node < 0 ? [] : [outline.tree.span(node)]);
}

/** @param {number} node It is marked in both panes, and its path is shown. */
function select(node) {
  const { tree } = outline;
  outline.select(node);
  markText("hovered", -1);
  markText("selected", node);
  part("place").textContent =
    node < 0 ? "" : `${textPane.location(tree.span(node).start)} (${tree.bytes(node).join("..")})`;
  showPath(tree.path(node));
}

/** @param {number} node Its text is brought into view. */
function revealText(node) {
  if (node >= 0) textPane.reveal(outline.tree.span(node));
}

/** @param {number} node It is selected, and its text brought into view. */
function visit(node) {
  select(node);
  revealText(node);
}

/** @param {number[]} path */
function showPath(path) {
  /** @type {(node: number, label?: string) => HTMLElement} */
  const step = (node, label = outline.tree.kind(node)) =>
    button(label, () => {
      visit(node);
      part("tree").focus();
    });
  const left = path.length > LONGEST_PATH ? path.splice(2, path.length - LONGEST_PATH + 1) : [];
  const steps = path.map((node) => step(node));
  if (left.length) steps.splice(2, 0, step(left[left.length - 1], counted(left.length, "level")));
  const hint = "Choose a node or click the text. The arrow keys move and fold.";
  const shown = steps.flatMap((it) => [" \u203a ", it]).slice(1);
  part("path").replaceChildren(...(steps.length ? shown : [hint]));
  part("path").scrollLeft = steps.length ? part("path").scrollWidth : 0;
}

/**
 * Folds as a key in the outline asks.
 * @param {string} key
 * @returns {number | undefined} The node to go to, if the key has a meaning.
 */
function treeKey(key) {
  const { tree } = outline;
  const node = outline.neighbour(outline.selected, 0);
  /** @type {Record<string, number>} */
  const distances = {
    ArrowDown: 1,
    ArrowUp: -1,
    PageDown: outline.pageSize(),
    PageUp: -outline.pageSize(),
    End: Infinity,
    Home: -Infinity,
  };
  if (key in distances) return outline.neighbour(outline.selected, distances[key]);
  if (key === "ArrowRight" && outline.isOpen(node)) return node + 1;
  if (key === "ArrowLeft" && !outline.isOpen(node)) return tree.path(node).at(-2) ?? node;
  if (key === "*") outline.openAll(node);
  else if (["ArrowRight", "ArrowLeft", "Enter", " "].includes(key)) outline.toggle(node);
  else return undefined;
  return node;
}

/**
 * @param {string} key
 * @returns {number | undefined} The leaf to go to, if the key has a meaning in the text.
 */
function textKey(key) {
  const { tree, selected } = outline;
  const direction = { ArrowRight: 1, ArrowLeft: -1 }[key];
  if (!direction) return undefined;
  for (let node = selected + direction; node >= 0 && node < tree.size; node += direction) {
    if (tree.isLeaf(node)) return node;
  }
  return selected;
}

/**
 * @param {HTMLElement} pane
 * @param {(key: string) => number | undefined} target
 */
function listenToKeys(pane, target) {
  pane.addEventListener("keydown", (event) => {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    const node = event.key === "Escape" ? -1 : target(event.key);
    if (node === undefined) return;
    event.preventDefault();
    visit(node);
  });
}

/** @param {HTMLElement} pane */
function listenToTree(pane) {
  pane.addEventListener("scroll", () => outline.draw());
  new ResizeObserver(() => outline.draw()).observe(pane);
  pane.addEventListener("click", (event) => {
    const node = outline.nodeAt(event);
    if (node < 0) return;
    const isToggle = event.target instanceof Element && event.target.matches(".toggle");
    if (isToggle || event.detail === 2) outline.toggle(node);
    visit(node);
  });
  pane.addEventListener("mousemove", (event) => {
    markText("hovered", outline.nodeAt(event));
    revealText(outline.nodeAt(event));
  });
  pane.addEventListener("mouseleave", () => {
    markText("hovered", -1);
    revealText(outline.selected);
  });
  listenToKeys(pane, treeKey);
}

/** @param {HTMLElement} pane */
function listenToText(pane) {
  /** @type {(event: MouseEvent) => number} */
  const nodeAt = (event) => outline.tree.innermost(textPane.offsetAt(event));
  pane.addEventListener("click", (event) => {
    // Dragging selects text to copy, which redrawing would undo.
    if (getSelection()?.isCollapsed !== false) select(nodeAt(event));
  });
  pane.addEventListener("mousemove", (event) => outline.hover(nodeAt(event)));
  pane.addEventListener("mouseleave", () => outline.hover(-1));
  listenToKeys(pane, textKey);
}

fill(inputMenu, inputs.map(({ name, errors }) => (errors.length ? `${name} (rejected)` : name)));
part("name").hidden = inputs.length > 1;
showInput();
inputMenu.addEventListener("change", showInput);
readingMenu.addEventListener("change", showTree);
part("expand").addEventListener("click", () => outline.openTo(Infinity));
part("collapse").addEventListener("click", () => outline.openTo(1));
listenToTree(part("tree"));
listenToText(part("text"));
