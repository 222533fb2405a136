// A form that waits for a campus sign-in stays in this tab's storage while the
// browser is away, and is sent when it comes back.

const storageKey = "laurel-held-form";
const heldPrefix = "held.";

/** @typedef {{key: string, action: string, inputs: [string, string][]}} HeldForm */

/** @param {HTMLAnchorElement} link */
function offerInThisTab(link) {
  const inputs = /** @type {HTMLInputElement[]} */ ([...document.querySelectorAll(`input[name^="${heldPrefix}"]`)]);
  /** @type {HeldForm} */
  const held = {
    key: link.dataset.hold ?? "",
    action: link.dataset.action ?? "",
    inputs: inputs.map((input) => [input.name.slice(heldPrefix.length), input.value]),
  };
  try {
    sessionStorage.setItem(storageKey, JSON.stringify(held));
  } catch {
    return; // storage is off or full, so this tab must stay as it is
  }
  link.removeAttribute("target");
  document.querySelector("[data-hold-elsewhere]")?.remove();
}

/** @returns {HeldForm | null} */
function takeHeldForm() {
  try {
    const held = JSON.parse(sessionStorage.getItem(storageKey) ?? "null");
    sessionStorage.removeItem(storageKey);
    return held;
  } catch {
    return null;
  }
}

/** @param {HeldForm} held */
function send(held) {
  const form = document.createElement("form");
  form.method = "post";
  form.action = held.action;
  for (const [name, value] of held.inputs) {
    form.append(Object.assign(document.createElement("input"), { type: "hidden", name, value }));
  }
  document.body.append(form);
  HTMLFormElement.prototype.submit.call(form); // an input may be named submit
}

const campusLink = /** @type {HTMLAnchorElement | null} */ (document.querySelector("[data-hold]"));
if (campusLink) {
  offerInThisTab(campusLink);
} else if (document.body.classList.contains("inside")) {
  // Any other page of someone who is signed in drops the form: it was sent by password, or given up.
  const held = takeHeldForm();
  const resume = /** @type {HTMLElement | null} */ (document.querySelector("[data-resume]"));
  if (held && held.key === resume?.dataset.resume) {
    resume.hidden = true;
    document.querySelector("[data-resuming]")?.removeAttribute("hidden");
    send(held);
  }
}
