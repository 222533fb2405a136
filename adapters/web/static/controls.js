// Counters, controls that depend on others, rows, and suggested people.

/**
 * Counts as the server does: characters, not UTF-16 units, without the space around them.
 * @param {HTMLElement} counter
 */
function count(counter) {
  const input = /** @type {HTMLInputElement} */ (counter.closest(".control")?.querySelector("input, textarea"));
  const length = [...input.value.trim()].length;
  const most = Number(counter.dataset.max);
  /** @type {HTMLElement} */ (counter.firstElementChild).textContent = String(length);
  counter.classList.toggle("over", most > 0 && length > most);
}

/** @param {HTMLElement} control */
function reveal(control) {
  const other = /** @type {HTMLSelectElement | null | undefined} */ (control.closest("form")?.elements.namedItem(control.dataset.dependsOn ?? ""));
  control.hidden = !control.dataset.shownFor?.split(" ").includes(other?.value ?? "");
}

function refresh() {
  /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll(".counter")).forEach(count);
  /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll("[data-depends-on]")).forEach(reveal);
}
refresh();
document.addEventListener("input", refresh);
document.addEventListener("change", refresh);

let rowsAdded = 0;

/** @param {HTMLElement} rows */
function addRow(rows) {
  const pattern = /** @type {HTMLTemplateElement} */ (rows.querySelector(":scope > template"));
  const list = /** @type {HTMLElement} */ (rows.firstElementChild);
  list.insertAdjacentHTML("beforeend", pattern.innerHTML.replaceAll(rows.dataset.rows ?? "", `new${++rowsAdded}`));
  /** @type {HTMLElement | null | undefined} */ (list.lastElementChild?.querySelector("input:not([type=hidden]), select, textarea"))?.focus();
}

document.addEventListener("click", (event) => {
  const button = /** @type {HTMLElement | null} */ (/** @type {Element} */ (event.target).closest("[data-row]"));
  if (!button) return;
  const rows = /** @type {HTMLElement} */ (button.closest("[data-rows]"));
  const row = /** @type {HTMLElement} */ (button.closest(".row"));
  switch (button.dataset.row) {
    case "add":
      addRow(rows);
      break;
    case "remove":
      row.remove();
      /** @type {HTMLElement} */ (rows.lastElementChild).focus();
      break;
    // The neighbour is what moves, so that the button keeps the focus.
    case "up":
      if (row.previousElementSibling) row.after(row.previousElementSibling);
      button.scrollIntoView({ block: "nearest" });
      break;
    case "down":
      if (row.nextElementSibling) row.before(row.nextElementSibling);
      button.scrollIntoView({ block: "nearest" });
      break;
  }
  rows.dispatchEvent(new Event("input", { bubbles: true }));
});

document.addEventListener("input", async (event) => {
  const input = /** @type {HTMLInputElement} */ (event.target);
  if (!input.matches("[data-people]")) return;
  const typed = input.value;
  const response = await askServer(`/users/suggestions?q=${encodeURIComponent(typed)}`);
  /** @type {{Value: string, Label: string}[]} */
  const people = response?.ok ? await response.json() : [];
  if (input.value === typed) input.list?.replaceChildren(...people.map((person) => new Option(person.Label, person.Value)));
});
