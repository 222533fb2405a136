// Stores a file as soon as it is chosen, and puts its id into the form.

/** @type {Map<HTMLElement, {request: XMLHttpRequest, done: Promise<void>}>} */
const running = new Map();

/**
 * @param {HTMLElement} box
 * @param {{id: number, name: string} | null} file
 */
function show(box, file) {
  const chosen = /** @type {HTMLElement} */ (box.querySelector("[data-chosen]"));
  const link = /** @type {HTMLAnchorElement} */ (chosen.querySelector("a"));
  /** @type {HTMLInputElement} */ (box.querySelector("[type=hidden]")).value = file ? String(file.id) : "";
  const button = /** @type {HTMLElement} */ (box.querySelector("[data-choose]"));
  const earlier = link.textContent ?? "";
  /** @type {HTMLElement} */ (box.querySelector(".replaced")).textContent = file && earlier ? (box.dataset.replaced ?? "").replace("{name}", () => earlier) : "";
  button.textContent = (file ? button.dataset.again : button.dataset.first) ?? "";
  chosen.hidden = !file;
  link.href = `/files/${file?.id}`;
  link.textContent = file?.name ?? "";
  box.dispatchEvent(new Event("input", { bubbles: true }));
}

/**
 * @param {HTMLElement} box
 * @param {File} file
 */
function upload(box, file) {
  const progress = /** @type {HTMLProgressElement} */ (box.querySelector("progress"));
  const error = /** @type {HTMLElement} */ (box.querySelector(".error"));
  running.get(box)?.request.abort();
  if (file.size > Number(box.dataset.maxBytes)) {
    error.textContent = box.dataset.tooLarge ?? "";
    return;
  }
  error.textContent = "";
  progress.value = 0;
  progress.hidden = false;

  const request = sendFile(file, progress);
  /** @type {Promise<void>} */
  const done = new Promise((resolve, reject) => {
    request.onloadend = () => {
      running.delete(box);
      progress.hidden = true;
      if (request.status === 200) return resolve(show(box, JSON.parse(request.responseText)));
      error.textContent = request.responseText || (box.dataset.offline ?? "");
      reject(new Error(error.textContent));
    };
  });
  done.catch(() => {}); // it is shown in the box
  running.set(box, { request, done });
}

document.addEventListener("change", (event) => {
  const input = /** @type {HTMLInputElement} */ (event.target);
  const box = /** @type {HTMLElement | null} */ (input.closest("[data-upload]"));
  if (!box || !input.files?.length) return;
  upload(box, input.files[0]);
  input.value = "";
});

document.addEventListener("click", (event) => {
  const target = /** @type {Element} */ (event.target);
  const box = /** @type {HTMLElement | null} */ (target.closest("[data-upload]"));
  if (!box) return;
  const input = /** @type {HTMLInputElement} */ (box.querySelector("[type=file]"));
  if (target.matches("[data-choose]")) input.click();
  if (target.matches("[data-clear]")) {
    show(box, null);
    input.focus();
  }
});

document.addEventListener("sending", (event) => {
  for (const [box, { done }] of running) {
    if (/** @type {Element} */ (event.target).contains(box)) /** @type {CustomEvent} */ (event).detail.push(done);
  }
});
