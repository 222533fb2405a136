// Copies a donor's link. A browser without HTTPS has no clipboard, so it shows the link to be copied by hand.

/** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll("[data-copy-link]")).forEach((button) => {
  const { copyLink = "", copied = "" } = button.dataset;
  const label = button.textContent ?? "";
  button.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(copyLink);
      button.textContent = copied;
    } catch {
      prompt(label, copyLink);
    }
  });
  button.addEventListener("blur", () => (button.textContent = label));
});
