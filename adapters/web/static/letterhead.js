// Prints the sample again shortly after each change to the letterhead's form.

const pauseMilliseconds = 500;

/** @param {HTMLElement} preview */
function follow(preview) {
  const form = /** @type {HTMLFormElement} */ (document.querySelector("form#letterhead"));
  const tabs = [.../** @type {NodeListOf<HTMLAnchorElement>} */ (preview.querySelectorAll("nav a"))];
  let paper = tabs[0];
  let timer = 0;

  function refresh() {
    const typed = bodyOf(form);
    for (const name of ["do", "once", "revision"]) typed.delete(name);
    const address = `${paper.pathname}?${typed}`;
    /** @type {HTMLAnchorElement} */ (preview.querySelector("[data-sample]")).href = address;
    const shown = preview.querySelector("iframe");
    if (!shown) return; // this browser shows no PDF in place
    // A new frame, since changing one's address would fill the browser's history.
    const frame = /** @type {HTMLIFrameElement} */ (shown.cloneNode());
    frame.src = address + new URL(shown.src).hash;
    shown.replaceWith(frame);
  }

  form.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(refresh, pauseMilliseconds);
  });
  for (const tab of tabs) {
    tab.addEventListener("click", (event) => {
      event.preventDefault();
      paper.ariaCurrent = null;
      paper = tab;
      paper.ariaCurrent = "page";
      refresh();
    });
  }
}

/** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll("[data-letterhead-preview]")).forEach(follow);
