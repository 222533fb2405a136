// Keeps the form builder's preview, and a formula's worked example, in step with
// what is typed. The server draws them, with the code that does the real thing.

const pauseMilliseconds = 300;
const builder = /** @type {HTMLFormElement | null} */ (document.querySelector("form#builder, form#formula"));
let timer = 0;
let latest = 0;

/** @param {HTMLFormElement} form */
async function preview(form) {
  const turn = ++latest;
  const body = bodyOf(form);
  body.set("preview", "1");
  const response = await askServer(location.href, { method: "POST", body });
  if (!response?.ok) return;
  const html = await response.json();
  if (turn !== latest) return;
  const pane = /** @type {HTMLElement} */ (document.getElementById("preview"));
  pane.innerHTML = html;
  pane.dispatchEvent(new Event("change", { bubbles: true }));
}

builder?.addEventListener("input", () => {
  clearTimeout(timer);
  timer = setTimeout(() => preview(builder), pauseMilliseconds);
});
