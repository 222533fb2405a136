// The counselor's desk: ticking a whole page, stock reasons, and keys for the verdict.

document.addEventListener("change", (event) => {
  const all = /** @type {HTMLInputElement} */ (event.target);
  if (!all.matches("[data-tick-all]")) return;
  for (const box of /** @type {NodeListOf<HTMLInputElement>} */ (all.closest("[data-ticks]")?.querySelectorAll("[type=checkbox]"))) box.checked = all.checked;
});

const desk = document.querySelector("[data-desk]");
/** @type {Record<string, string | undefined>} By the key's place, so that an input method or another layout does not matter. */
const verdictKeys = { KeyP: "passed", KeyR: "returned", KeyX: "rejected" };

desk?.addEventListener("click", (event) => {
  const reason = /** @type {Element} */ (event.target).closest("[data-reason]")?.textContent;
  const comment = /** @type {HTMLTextAreaElement} */ (desk.querySelector("[name=reason]"));
  if (reason && !comment.value.includes(reason)) comment.value = `${comment.value.trim()}\n${reason}`.trim();
});

/**
 * @param {Element} within
 * @param {string} code
 * @returns {HTMLElement | null | undefined} What the key stands for, if that is shown.
 */
function controlFor(within, code) {
  if (verdictKeys[code]) return within.querySelector(`[name=state][value=${verdictKeys[code]}]`);
  if (code === "KeyC") return within.querySelector(".control:not([hidden]) textarea");
  const reasons = /** @type {NodeListOf<HTMLElement>} */ (within.querySelectorAll(".control:not([hidden]) [data-reason]"));
  return reasons[Number(/^(?:Digit|Numpad)(\d)$/.exec(code)?.[1]) - 1];
}

document.addEventListener("keydown", (event) => {
  const typing = /** @type {Element} */ (event.target).matches("textarea, select, input:not([type=radio], [type=checkbox])");
  if (!desk || typing || event.ctrlKey || event.metaKey || event.altKey) return;
  const control = controlFor(desk, event.code);
  if (!control) return;
  event.preventDefault();
  control.click();
  // The focus stays on the verdict, where Enter saves.
  if (!control.matches("[data-reason]")) control.focus();
});
