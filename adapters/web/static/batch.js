// Follows a download that is being made, and shows the page again when it is done.

const pollMilliseconds = 500;

/** @param {HTMLElement} box */
async function follow(box) {
  const response = await askServer(box.dataset.batch ?? "");
  if (response) {
    /** @type {{Running: boolean, Done: number, Total: number, Text: string} | null} */
    const batch = response.ok ? await response.json() : null;
    if (!batch?.Running) return location.reload();
    const progress = /** @type {HTMLProgressElement} */ (box.querySelector("progress"));
    progress.max = Math.max(1, batch.Total);
    progress.value = batch.Done;
    /** @type {HTMLElement} */ (box.querySelector("[role=status]")).textContent = batch.Text;
  }
  setTimeout(follow, pollMilliseconds, box);
}

/** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll("[data-batch]")).forEach(follow);
