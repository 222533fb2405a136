// Finds things on a page by their words, as a person does.

/** @param {Node} node */
const words = (node) => (node.textContent ?? "").replace(/\s+/g, " ").replace(/^\+ |\*$/g, "").trim();

/** @param {Element} element */
const shown = (element) => element.checkVisibility() && !element.closest("[inert]");

/**
 * The open dialog, or the last row or card that holds the text, or the page.
 * @param {string} text
 * @returns {ParentNode | undefined}
 */
function scope(text) {
  const holds = (/** @type {Element} */ part) => words(part).includes(text) || [...part.querySelectorAll("input, textarea")].some((input) => input.value === text);
  return document.querySelector("dialog[open]") ?? (text ? [...document.querySelectorAll("tr, article, .row, .card, form")].filter(shown).findLast(holds) : document);
}

/**
 * The last link, button or option with the label.
 * @param {string} within
 * @param {string} label
 */
function clickable(within, label) {
  const candidates = [...(scope(within)?.querySelectorAll("a, button, summary, label.option") ?? [])];
  return candidates.filter(shown).findLast((element) => words(element) === label || element.ariaLabel === label);
}

/**
 * The heading of the menu under which a link is folded away, unless the page shows one with that label.
 * @param {string} within
 * @param {string} label
 */
function foldedUnder(within, label) {
  const link = [...document.querySelectorAll("#menu details a")].find((element) => words(element) === label);
  return link && !clickable(within, label) ? words(link.closest("details").firstElementChild) : "";
}

/**
 * The last input with the label: that of the newest row.
 * @param {string} within
 * @param {string} label
 */
function input(within, label) {
  return [...(scope(within)?.querySelectorAll("label") ?? [])].filter(shown).findLast((element) => words(element) === label)?.control;
}

/** @param {Element | undefined} element */
function centre(element) {
  if (!element) return null;
  element.scrollIntoView({ block: "center" });
  const box = element.getClientRects()[0];
  return [box.x + box.width / 2, box.y + box.height / 2];
}
