// Filters the index by what is typed. Enter goes to the best match, and `/` to the field.

const filter = /** @type {HTMLInputElement} */ (document.getElementById("filter"));
const index = /** @type {HTMLElement} */ (document.getElementById("index"));
const nothing = /** @type {HTMLElement} */ (document.getElementById("nothing"));
const items = [...index.querySelectorAll("li")];

/** @type {() => string} */
const wanted = () => filter.value.trim().toLowerCase();

function applyFilter() {
  const text = wanted();
  for (const item of items) {
    // Namespaces count only once a dot asks for them.
    const name = text.includes(".") ? item.dataset.name : item.textContent;
    item.hidden = !name?.toLowerCase().includes(text);
  }
  for (const group of index.querySelectorAll("div")) {
    group.hidden = !group.querySelector("li:not([hidden])");
  }
  nothing.hidden = !text || items.some((item) => !item.hidden);
}

/** @returns {HTMLElement | undefined} The item with just that name, or else the first. */
function bestMatch() {
  const shown = items.filter((item) => !item.hidden);
  const name = wanted().split(".").at(-1);
  return shown.find((item) => item.textContent?.toLowerCase() === name) ?? shown[0];
}

filter.hidden = false;
filter.addEventListener("input", applyFilter);
filter.addEventListener("keydown", (event) => {
  if (event.key === "Enter") bestMatch()?.querySelector("a")?.click();
});
document.addEventListener("keydown", (event) => {
  if (event.key !== "/" || event.target === filter || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  filter.focus();
  filter.select();
});
