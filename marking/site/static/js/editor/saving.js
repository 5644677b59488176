// Saves the draft as it is typed, and never over newer work unless the user says so.

import { button, clearTrouble, remediesFor, showTrouble } from "../messages.js";
import { onEdit, text } from "./code.js";
import { ask, form } from "./site.js";

const PAUSE = 500;
const LONGEST_UNSAVED = 5000;
const RETRY = 3000;

const state = document.getElementById("saved");
let base = form.elements.revision.value;
let sequence = 0;
let edits = 0;
let savedEdits = 0;
let sentAt = 0;
let timer;
let turn = Promise.resolve();

const unsaved = () => edits !== savedEdits;

/** Resolves to whether everything typed so far is saved. */
export function save() {
  turn = turn.then(send);
  return turn.then(() => !unsaved());
}

function saveIn(delay) {
  clearTimeout(timer);
  timer = setTimeout(save, delay);
}

async function send() {
  if (!unsaved()) return;
  const sent = edits;
  sentAt = Date.now();
  sequence += 1;
  try {
    const reply = await ask("save", { text: text(), writer: form.dataset.writer, base, sequence });
    if (reply.error) return refused(reply);
    savedEdits = sent;
    form.elements.revision.value = reply.revision;
    document.getElementById("title").textContent = reply.title;
    if (!unsaved()) state.textContent = "Saved";
    clearTrouble("save");
  } catch (failure) {
    state.textContent = "Not saved";
    const message = `Not saved: ${failure.message} Keep this page open, and it will try again.`;
    showTrouble("save", message, ...remediesFor(failure, form), ownCopy());
    saveIn(RETRY);
  }
}

function refused({ error, revision }) {
  state.textContent = "Not saved";
  if (revision === undefined) return showTrouble("save", `Not saved. ${error}`, ownCopy());
  const load = button("Load that one", () => {
    savedEdits = edits;
    location.reload();
  });
  const keep = button("Overwrite it with this one", () => {
    base = revision;
    clearTrouble("save");
    save();
  });
  showTrouble("save", `Not saved. ${error}`, load, keep, ownCopy());
}

function ownCopy() {
  return button("Download this one", () => {
    const href = URL.createObjectURL(new Blob([text()], { type: "application/yaml" }));
    Object.assign(document.createElement("a"), { href, download: "unsaved.yaml" }).click();
  });
}

onEdit(() => {
  if (!unsaved()) sentAt = Date.now();
  edits += 1;
  state.textContent = "Saving…";
  saveIn(Date.now() - sentAt > LONGEST_UNSAVED ? 0 : PAUSE);
});
document.addEventListener("visibilitychange", save);
addEventListener("online", save);
addEventListener("beforeunload", (event) => {
  if (!unsaved()) return;
  save();
  event.preventDefault();
});
