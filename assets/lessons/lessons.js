// Copies a lesson's link. `navigator.clipboard` is missing over plain HTTP, which is how a class is served.
document.addEventListener("click", (event) => {
  const button = event.target.closest?.("[data-copy]");
  if (!button) return;
  const link = new URL(button.dataset.copy, location.href).href;
  const write = (copy) => {
    copy.clipboardData.setData("text/plain", link);
    copy.preventDefault();
  };
  document.addEventListener("copy", write);
  const copied = document.execCommand("copy");
  document.removeEventListener("copy", write);
  // After the shell's own listener, which clears messages on a click.
  setTimeout(() => (copied ? window.hump.notify(button.dataset.copied, "info") : prompt(button.textContent, link)));
});
