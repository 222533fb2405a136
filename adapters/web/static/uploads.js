// A question that takes several files. They are stored one after another, in the
// order in which they were chosen, and the form's input lists their ids.

/** @type {Map<HTMLElement, Promise<boolean>>} The end of each box's queue, and whether all of it was stored. */
const queues = new Map();
/** @type {WeakMap<Element, XMLHttpRequest>} */
const requests = new WeakMap();

/**
 * @template {HTMLElement} T
 * @param {ParentNode} within
 * @param {string} selector
 * @returns {T}
 */
function part(within, selector) {
  return /** @type {T} */ (within.querySelector(selector));
}

/** @param {HTMLElement} box */
function listIDs(box) {
  const stored = /** @type {NodeListOf<HTMLElement>} */ (box.querySelectorAll("li[data-id]"));
  /** @type {HTMLInputElement} */ (part(box, "[type=hidden]")).value = [...stored].map((item) => item.dataset.id).join(",");
  box.dispatchEvent(new Event("input", { bubbles: true }));
}

/**
 * @param {HTMLElement} box
 * @param {string | undefined} message
 * @param {File} file
 */
function complain(box, message, file) {
  const error = part(box, ".error");
  error.textContent = `${error.textContent}\n${message?.replace("{name}", () => file.name)}`.trim();
}

/**
 * @param {HTMLElement} item
 * @param {{id: number, name: string, content_type: string}} stored
 */
function showStored(item, stored) {
  item.dataset.id = String(stored.id);
  Object.assign(part(item, "a"), { href: `/files/${stored.id}`, textContent: stored.name });
  part(item, "progress").remove();
  if (!/^image\/(jpeg|png|webp|gif|heic)$/.test(stored.content_type)) return;
  const src = `/files/${stored.id}${stored.content_type === "image/heic" ? "/preview" : ""}`;
  part(item, ".thumbnail").append(Object.assign(new Image(), { src, alt: "" }));
}

/**
 * @param {HTMLElement} box
 * @param {HTMLElement} item
 * @param {File} file
 * @returns {Promise<boolean>} False if the file was lost, not if it was removed.
 */
function store(box, item, file) {
  if (!item.isConnected) return Promise.resolve(true);
  const request = sendFile(file, part(item, "progress"));
  requests.set(item, request);
  return new Promise((resolve) => {
    request.onloadend = () => {
      if (!item.isConnected) return resolve(true);
      if (request.status === 200) {
        showStored(item, JSON.parse(request.responseText));
        listIDs(box);
      } else {
        item.remove();
        complain(box, request.responseText ? `{name}: ${request.responseText}` : box.dataset.offline, file);
      }
      resolve(request.status === 200);
    };
  });
}

/**
 * @param {HTMLElement} box
 * @param {File} file
 */
function add(box, file) {
  const list = part(box, "ul");
  if (file.size > Number(box.dataset.maxBytes)) return complain(box, box.dataset.tooLarge, file);
  if (list.children.length >= Number(box.dataset.maxFiles)) return complain(box, box.dataset.tooMany, file);
  const pattern = /** @type {HTMLTemplateElement} */ (part(box, "template"));
  const item = list.appendChild(/** @type {HTMLElement} */ (part(pattern.content, "li").cloneNode(true)));
  part(item, "a").textContent = file.name;
  part(item, "button .unseen").textContent = ` ${file.name}`;

  const before = queues.get(box) ?? Promise.resolve(true);
  const queue = before.then(async (fine) => (await store(box, item, file)) && fine);
  queues.set(box, queue);
  queue.then(() => queues.get(box) === queue && queues.delete(box));
}

document.addEventListener("change", (event) => {
  const input = /** @type {HTMLInputElement} */ (event.target);
  const box = /** @type {HTMLElement | null} */ (input.closest("[data-uploads]"));
  if (!box || !input.files?.length) return;
  part(box, ".error").textContent = "";
  for (const file of input.files) add(box, file);
  input.value = "";
});

document.addEventListener("click", (event) => {
  const target = /** @type {Element} */ (event.target);
  const box = /** @type {HTMLElement | null} */ (target.closest("[data-uploads]"));
  if (!box) return;
  const input = part(box, "[type=file]");
  if (target.matches("[data-choose]")) input.click();
  const item = target.closest("[data-remove]")?.closest("li");
  if (!item) return;
  item.remove();
  requests.get(item)?.abort();
  part(box, ".error").textContent = "";
  listIDs(box);
  input.focus();
});

document.addEventListener("sending", (event) => {
  for (const [box, queue] of queues) {
    if (!(/** @type {Element} */ (event.target).contains(box))) continue;
    /** @type {CustomEvent} */ (event).detail.push(queue.then((fine) => fine || Promise.reject(new Error(part(box, ".error").innerText))));
  }
});
