// Marking an open part by keyboard. Without this script the same form works by Tab and Space.

const KEYS_OFF = "stepmark-keys-off";

const byId = (id) => document.getElementById(id);
const form = byId("rubric");
const points = [...form.querySelectorAll("[name=points]")];
const useKeys = byId("use-keys");

function addUp() {
  const sum = points.reduce((sum, box) => sum + box.checked * Number(box.dataset.marks), 0);
  byId("sum").value = Number(sum.toFixed(2));
}

// Moves the focus to the box, so that Enter then saves even if a link or button had the focus.
function tick(box) {
  box?.focus({ preventScroll: true });
  box?.click();
}

function actionFor({ key, target }) {
  if (target === byId("comment")) return key === "Escape" && (() => points[0].focus());
  if (/^[1-9]$/.test(key)) return () => tick(points[key - 1]);
  // On a link or a button, Enter keeps its usual meaning.
  if (key === "Enter") return !target.closest("a, button, summary") && (() => form.requestSubmit());
  return {
    b: () => byId("back")?.click(),
    s: () => byId("skip")?.click(),
    c: () => byId("comment").focus(),
  }[key.toLowerCase()];
}

document.addEventListener("keydown", (event) => {
  if (!useKeys.checked || event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
  const action = actionFor(event);
  if (!action) return;
  event.preventDefault();
  // A held Enter must not give 0 to one answer after another.
  if (!event.repeat) action();
});

// Dictation software can trigger single-key shortcuts, so the user can turn them off.
useKeys.checked = !localStorage.getItem(KEYS_OFF);
useKeys.addEventListener("change", () => localStorage.setItem(KEYS_OFF, useKeys.checked ? "" : "yes"));
form.addEventListener("change", addUp);
addUp();
for (const element of form.querySelectorAll("#keys, .sum, kbd")) element.hidden = false;
