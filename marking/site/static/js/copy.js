// Shows a Copy button beside each link to share. Without this script the link can still be selected.

for (const box of document.querySelectorAll(".copyable")) {
  const [field, button] = box.children;
  field.addEventListener("focus", () => field.select());
  button.hidden = !navigator.clipboard;
  button.addEventListener("click", async () => {
    field.select();
    try {
      await navigator.clipboard.writeText(field.value);
      button.textContent = "Copied";
    } catch {
      button.textContent = "Press Ctrl-C";
    }
  });
}
