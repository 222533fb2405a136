// Shows an answer's files one at a time. The buttons turn the pages, and so do the
// arrow keys while one of them has the focus.

/** @param {HTMLElement} viewer */
function pageThrough(viewer) {
  const pages = [.../** @type {NodeListOf<HTMLElement>} */ (viewer.querySelectorAll("[data-page]"))];
  const tools = /** @type {HTMLElement} */ (viewer.querySelector("[data-viewer-tools]"));
  let shown = 0;

  /** @param {number} by */
  function turn(by) {
    shown = (shown + by + pages.length) % pages.length;
    pages.forEach((page, i) => (page.hidden = i !== shown));
    /** @type {HTMLElement} */ (tools.querySelector("span")).textContent = `${shown + 1} / ${pages.length}`;
  }

  tools.addEventListener("click", (event) => turn(Number(/** @type {HTMLElement} */ (event.target).dataset.turn ?? 0)));
  tools.addEventListener("keydown", ({ key }) => turn(Number(key === "ArrowRight") - Number(key === "ArrowLeft")));
  tools.hidden = false;
  turn(0);
}

/** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll("[data-viewer]")).forEach(pageThrough);
