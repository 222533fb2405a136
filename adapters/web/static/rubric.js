// Keeps a review's total in step with its scores.

for (const total of /** @type {NodeListOf<HTMLOutputElement>} */ (document.querySelectorAll("output[data-total]"))) {
  const form = /** @type {HTMLFormElement} */ (total.form);
  const scores = [.../** @type {NodeListOf<HTMLInputElement>} */ (form.querySelectorAll("input[data-worth]"))];
  form.addEventListener("input", () => {
    // NFKC reads the full-width digits of a Chinese keyboard.
    const sum = scores.reduce((sum, input) => sum + Number(input.value.normalize("NFKC")) * Number(input.dataset.worth), 0);
    total.value = Number.isFinite(sum) ? String(Number(sum.toFixed(2))) : "–";
  });
}
