// Saves a draft shortly after each change, and at once when the page is left.

const pauseMilliseconds = 700;
const retryMilliseconds = 5000;
/** Browsers send no more than 64 KiB for a page that is closing. */
const keepaliveBytes = 60000;

/** @param {HTMLFormElement} form */
function autosave(form) {
  const status = /** @type {HTMLElement} */ (form.querySelector("[data-draft-status]"));
  let unsaved = false;
  let failing = false;
  let timer = 0;
  let saving = Promise.resolve();

  function draft() {
    const body = bodyOf(form);
    body.set("do", "draft");
    return body;
  }

  async function save() {
    if (!unsaved) return;
    unsaved = false;
    const body = draft();
    let outcome = status.dataset.offline ?? "";
    try {
      const keepalive = body.toString().length < keepaliveBytes;
      const response = await askServer(location.href, { method: "POST", body, keepalive });
      if (response) outcome = response.ok ? await response.json() : await response.text();
      failing = !response?.ok;
    } catch {
      failing = true;
    }
    if (failing || !unsaved) status.textContent = outcome;
    status.className = failing ? "error" : "muted";
    if (failing) saveAfter(retryMilliseconds);
  }

  /** @param {number} milliseconds */
  function saveAfter(milliseconds) {
    unsaved = true;
    clearTimeout(timer);
    timer = setTimeout(() => (saving = saving.then(save)), milliseconds);
  }

  form.addEventListener("input", () => {
    if (!failing) status.textContent = status.dataset.saving ?? "";
    saveAfter(pauseMilliseconds);
  });
  // A draft that arrived after the form would come back as if it were newer.
  form.addEventListener("sending", (event) => {
    clearTimeout(timer);
    /** @type {CustomEvent} */ (event).detail.push(saving);
  });
  form.addEventListener("submit", () => {
    if (form.ariaBusy) unsaved = failing = false;
  });
  document.addEventListener("visibilitychange", () => document.hidden && save());
  addEventListener("pagehide", save);
  addEventListener("beforeunload", (event) => {
    if (failing || (unsaved && draft().toString().length >= keepaliveBytes)) event.preventDefault();
  });
}

/** @type {NodeListOf<HTMLFormElement>} */ (document.querySelectorAll("form[data-autosave]")).forEach(autosave);
