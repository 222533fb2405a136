// What several scripts need. Unlike theirs, the names here are seen by all.

/** How many colours labelling.css has for tags. */
const hues = 8;

/** @param {HTMLFormElement} form */
function bodyOf(form) {
  return new URLSearchParams(/** @type {string[][]} */ ([...new FormData(form)]));
}

/**
 * Like fetch, but a refusal comes as a sentence rather than a page, and a lost connection as null.
 * @param {string} address
 * @param {RequestInit} [options]
 */
function askServer(address, options) {
  return fetch(address, { ...options, headers: { "Laurel-Script": "1" } }).catch(() => null);
}

/**
 * Starts to store a file. Unlike fetch, this reports the progress of what is sent.
 * @param {File} file
 * @param {HTMLProgressElement} progress
 */
function sendFile(file, progress) {
  const request = new XMLHttpRequest();
  request.upload.onprogress = ({ loaded, total }) => (progress.value = total ? loaded / total : 0);
  const body = new FormData();
  body.append("file", file);
  request.open("POST", "/files");
  request.setRequestHeader("Laurel-Script", "1");
  request.send(body);
  return request;
}
