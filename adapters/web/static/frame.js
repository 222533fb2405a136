// The frame around every page: the phone's menu, lists as cards, and errors.

const toggle = document.querySelector(".menu-toggle");
toggle?.addEventListener("click", () => {
  toggle.setAttribute("aria-expanded", String(toggle.getAttribute("aria-expanded") !== "true"));
});

for (const table of /** @type {NodeListOf<HTMLTableElement>} */ (document.querySelectorAll("table.list"))) {
  const labels = [...(table.tHead?.rows[0].cells ?? [])].map((cell) => cell.textContent ?? "");
  for (const cell of /** @type {NodeListOf<HTMLTableCellElement>} */ (table.querySelectorAll(":scope > tbody > tr > td"))) {
    if (!cell.matches(".tick")) cell.dataset.label = labels[cell.cellIndex];
  }
}

/** @type {HTMLElement | null} */ (document.querySelector("div.alert"))?.focus();
// Unlike autofocus, this does not scroll a phone past the application to its rubric.
if (matchMedia("(min-width: 66rem)").matches) {
  const first = /** @type {HTMLInputElement | null} */ (document.querySelector("input[data-focus]"));
  first?.focus({ preventScroll: true });
  first?.select(); // so that typing replaces an earlier score
}

for (const button of document.querySelectorAll("[data-print]")) {
  button.addEventListener("click", () => print());
}

// Most phones cannot show a PDF within a page, and would leave an empty frame.
if (navigator.pdfViewerEnabled === false) {
  for (const frame of document.querySelectorAll("iframe.document")) (frame.closest("details") ?? frame).remove();
}

// Times carry no zone, so a reader who is in another one is told once.
const zone = /** @type {HTMLElement | null} */ (document.querySelector("[data-zone-minutes]"));
const timed = /\d{4}-\d\d-\d\d \d\d:\d\d/.test(document.body.textContent ?? "") || document.querySelector("[type=datetime-local]");
if (zone && timed) zone.hidden = Number(zone.dataset.zoneMinutes) === -new Date().getTimezoneOffset();
