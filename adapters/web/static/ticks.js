// Tables with ticked rows: the boxes that tick all, the count, and Shift for a run of rows.

for (const bar of document.querySelectorAll(".tick-bar")) {
  const form = /** @type {HTMLFormElement} */ (bar.closest("form"));
  const rows = [.../** @type {NodeListOf<HTMLInputElement>} */ (form.querySelectorAll(".tick input"))];
  const page = /** @type {HTMLInputElement} */ (bar.querySelector("[data-tick-page]"));
  const matching = /** @type {HTMLInputElement | null} */ (bar.querySelector("[data-tick-matching]"));
  const count = /** @type {HTMLOutputElement} */ (bar.querySelector("output"));
  let last = -1;

  const show = () => {
    const ticked = rows.filter((row) => row.checked).length;
    page.checked = ticked > 0 && ticked === rows.length;
    page.indeterminate = ticked > 0 && !page.checked;
    if (matching && !page.checked) matching.checked = false;
    const total = matching?.checked ? Number(matching.dataset.tickMatching) : ticked;
    count.value = total ? (count.dataset.words ?? "").replace("#", String(total)) : "";
  };

  form.addEventListener("click", (event) => {
    const box = /** @type {HTMLInputElement} */ (event.target);
    const index = rows.indexOf(box);
    if (box === page || box === matching) {
      for (const row of rows) row.checked = box.checked;
    } else if (index < 0) {
      return;
    } else if (event.shiftKey && last >= 0) {
      for (const row of rows.slice(Math.min(last, index), Math.max(last, index))) row.checked = box.checked;
      rows[last].checked = box.checked;
    }
    last = index;
    show();
  });
  addEventListener("pageshow", show); // going back restores the boxes
}
