// Shows errors in the bar at the foot of the page, and announces text to screen readers.

export function announce(text) {
  document.getElementById("announcer").textContent = text;
}

let shownFor = null;

/** Shows what went wrong with `task`, such as "save" or "submit", and any buttons or links that mend it. */
export function showTrouble(task, text, ...remedies) {
  const trouble = document.getElementById("trouble");
  // A failed submission matters more than the failed saves that follow it.
  if (shownFor === "submit" && task === "save" && !remedies.some(isButton)) return;
  if (shownFor === task && trouble.firstChild?.textContent === text) return;
  shownFor = task;
  trouble.hidden = false;
  trouble.replaceChildren(text, ...remedies);
}

export function clearTrouble(task) {
  if (shownFor !== task) return;
  shownFor = null;
  document.getElementById("trouble").hidden = true;
}

export function button(text, onClick) {
  const element = Object.assign(document.createElement("button"), { className: "link" });
  element.append(text);
  element.addEventListener("click", onClick);
  return element;
}

export function remediesFor(failure, form) {
  if (!failure.signedOut) return [];
  const link = document.createElement("a");
  Object.assign(link, { href: form.dataset.signIn, target: "_blank" });
  link.append("Sign in again in a new tab");
  return [link];
}

const isButton = (element) => element instanceof HTMLButtonElement;
