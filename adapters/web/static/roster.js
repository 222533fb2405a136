// Once a roster's settings change, its preview is out of date, and must be made again before the import.

const form = document.getElementById("roster");
form?.addEventListener("input", () => {
  const note = /** @type {HTMLElement | null} */ (form.querySelector("[data-outdated]"));
  if (note) note.textContent = note.dataset.outdated ?? "";
  form.querySelector("[name=import]")?.remove();
  form.querySelector("[data-preview]")?.classList.add("primary");
});

// On a narrow screen the first wrong cell would be out of sight.
const wrong = /** @type {HTMLElement | null} */ (document.querySelector(".roster-sheet .wrong"));
const sheet = wrong?.closest(".roster-sheet");
if (wrong && sheet) sheet.scrollLeft = Math.min(wrong.offsetLeft, wrong.offsetLeft + wrong.offsetWidth - sheet.clientWidth);
