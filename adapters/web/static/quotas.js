// Fills in an honor's seats while a rule for them is typed. The server does the arithmetic.

const rule = /** @type {HTMLSelectElement | null} */ (document.querySelector("select[name=seat_rule]"));
const seatInputs = "input[name^='group_quota.'][name$='.quota']";
let asked = 0;

/** @param {HTMLFormElement} form */
async function fillSeats(form) {
  const turn = ++asked;
  const body = bodyOf(form);
  const response = await askServer("/honors/quotas", { method: "POST", body });
  if (!response?.ok) return;
  /** @type {{Seats: number[] | null, Note: string}} */
  const filled = await response.json();
  if (turn !== asked) return;
  /** @type {NodeListOf<HTMLInputElement>} */ (form.querySelectorAll(seatInputs)).forEach((input, i) => {
    if (filled.Seats) input.value = String(filled.Seats[i]);
  });
  const note = /** @type {HTMLElement} */ (form.querySelector("[id$='seat_number-notes'] .hint"));
  note.role = "status";
  note.textContent = filled.Note;
}

rule?.form?.addEventListener("input", (event) => {
  const changed = /** @type {HTMLElement} */ (event.target);
  if (changed.matches(seatInputs)) {
    asked++;
    rule.value = "";
  } else if (rule.value && (changed.matches("[name^=seat_]") || changed.closest("[id$=group_quota]"))) {
    fillSeats(/** @type {HTMLFormElement} */ (rule.form));
  }
});
