// The form of ranges and marks. The site rewrites the file's text from the boxes that changed.

import { setText, text } from "./code.js";
import { askOrSayWhy, sentence } from "./site.js";

const form = document.getElementById("boxes");
const error = Object.assign(document.createElement("p"), { className: "error", role: "alert" });
let turn = Promise.resolve();

const changed = () => [...form.querySelectorAll("input")].filter((b) => b.value !== b.defaultValue);

export function loadBoxes() {
  form.replaceChildren();
  turn = turn.then(async () => {
    const reply = await askOrSayWhy("boxes", { text: text() });
    if (!reply.error) return void (form.innerHTML = reply.html);
    const why = reply.failed ? sentence(reply.error) : "Mend the fault in the file first.";
    form.replaceChildren(Object.assign(document.createElement("p"), { className: "notice" }));
    form.firstChild.append(`The form cannot be shown. ${why}`);
  });
}

/** Resolves to whether every changed box is written to the file. If not, focuses the first that isn't. */
export async function boxesApplied() {
  await (turn = turn.then(apply));
  if (!changed().length) return true;
  error.scrollIntoView({ block: "center" });
  changed()[0].focus();
  return false;
}

/** Writes the changed boxes to the file. Refused ones are sent again: a new `to` may make `from` valid. */
async function apply(last) {
  const sent = changed().map((box) => [box, box.value]);
  const fields = Object.fromEntries(sent.map(([box, value]) => [box.name, value]));
  const before = text();
  const reply = sent.length ? await askOrSayWhy("adjust", { text: before, ...fields }) : {};
  // The user has edited the file meanwhile, so the reply must not overwrite it.
  if (text() !== before) return;
  for (const box of form.querySelectorAll("[aria-invalid]")) box.removeAttribute("aria-invalid");
  if (reply.error) {
    for (const [box] of sent) box.setAttribute("aria-invalid", "true");
    error.textContent = `Not changed: ${reply.error}${/[.?]$/.test(reply.error) ? "" : "."}`;
    (last?.name in fields ? last : sent[0][0]).closest("fieldset").append(error);
    return;
  }
  error.remove();
  for (const [box, value] of sent) box.defaultValue = value;
  if (sent.length) setText(reply.text);
}

export function dropBoxes() {
  turn = turn.then(() => form.hidden && form.replaceChildren());
}

form.addEventListener("submit", (event) => event.preventDefault());
form.addEventListener("change", ({ target }) => {
  turn = turn.then(() => apply(target));
});
addEventListener("beforeunload", (event) => {
  if (changed().length) event.preventDefault();
});
