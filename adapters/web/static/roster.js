// Once a roster's settings change, its preview is out of date, and must be made again before the import.

const form = document.getElementById("roster");
form?.addEventListener("input", () => {
  const note = /** @type {HTMLElement | null} */ (form.querySelector("[data-outdated]"));
  if (note) note.textContent = note.dataset.outdated ?? "";
  form.querySelector("[name=import]")?.remove();
  form.querySelector("[data-preview]")?.classList.add("primary");
});
