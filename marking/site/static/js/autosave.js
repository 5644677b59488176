// Saves the answers as they are typed, and shows how the site reads each one.

import { forget, keep } from "./backup.js";
import { setClock } from "./clock.js";
import { announce, button, clearTrouble, remediesFor, showTrouble } from "./messages.js";
import { post } from "./requests.js";

const PAUSE = 350;
const LONGEST_UNSAVED = 5000;
const RETRY = 3000;

const form = document.getElementById("answers");
const state = document.getElementById("saved");
// If the server refused a post and sent this page back, its answers are not saved yet.
let edits = "unsaved" in form.dataset ? 1 : 0;
let savedEdits = 0;
let sentAt = 0;
let timer;
let sending = 0;
let leaving = false;

export const unsaved = () => edits !== savedEdits;

/** Saves at once, even if a save is under way. Resolves to whether every edit is saved. */
export async function saveNow() {
  if (unsaved()) await send();
  return !unsaved();
}

/** Call after changing a box from a script, which raises no `input` event. */
export function edited() {
  if (!unsaved()) sentAt = performance.now();
  edits += 1;
  leaving = false;
  keep(form);
  state.textContent = "Saving…";
  saveIn(performance.now() - sentAt > LONGEST_UNSAVED ? 0 : PAUSE);
}

function saveIn(delay) {
  clearTimeout(timer);
  timer = setTimeout(save, delay);
}

function save() {
  // The browser may close a hidden page at any moment, so it does not wait for an earlier save.
  if (!sending || document.hidden) saveNow();
}

async function send() {
  sending += 1;
  const askedAt = (sentAt = performance.now());
  const sent = edits;
  const typed = new FormData(form);
  try {
    const reply = JSON.parse((await post(form, form.dataset.save, [200, 409, 413])).text);
    showReadings(form, typed, reply.readings);
    if (!reply.error) stored(sent, reply);
    else if (sent > savedEdits) refused(reply);
    if (reply.clock) setClock(reply.clock, askedAt);
    if (edits !== sent) saveIn(PAUSE);
  } catch (failure) {
    if (!unsaved()) return;
    state.textContent = "Not saved";
    const text = `Not saved: ${failure.message} You can carry on. Keep this page open, and it will try again.`;
    showTrouble("save", text, ...remediesFor(failure, form));
    saveIn(RETRY);
  } finally {
    sending -= 1;
  }
}

function stored(sent, { closed, revision }) {
  savedEdits = Math.max(savedEdits, sent);
  // Another tab has saved the same answers, so this one continues from that revision.
  if (revision > Number(form.elements.base.value)) form.elements.base.value = revision;
  if (!unsaved()) {
    state.textContent = "Saved";
    forget(form);
  }
  const known = "closed" in document.getElementById("summary").dataset;
  if (!closed || known || document.getElementById("clock")) return clearTrouble("save");
  showTrouble("save", `${closed} What you have typed is saved.`, reloadButton());
}

function refused({ error, closed, revision }) {
  state.textContent = "Not saved";
  if (error === closed) {
    const text = `Not saved. ${error} Your latest typing is still on this page, but does not count.`;
    return showTrouble("save", text, reloadButton());
  }
  if (revision === undefined) return showTrouble("save", `Not saved. ${error}`);
  const load = button("Load those", () => {
    savedEdits = edits;
    forget(form);
    reload();
  });
  const keepThese = button("Keep these instead", () => {
    form.elements.base.value = revision;
    clearTrouble("save");
    saveNow();
  });
  showTrouble("save", `Not saved. ${error}`, load, keepThese);
}

function reloadButton() {
  const label = document.getElementById("clock") ? "See your receipt" : "Reload the question";
  return button(label, () => {
    leaving = true;
    reload();
  });
}

/** Loads the question again. A plain reload would repeat the post, if a post led to this page. */
function reload() {
  if (location.pathname === form.dataset.page) location.reload();
  else location.assign(form.dataset.page);
}

document.addEventListener("input", ({ target }) => {
  if (target.form !== form || !/^(answer-|decimal_mark$)/.test(target.name)) return;
  readingOf(target)?.classList.add("stale");
  edited();
});
document.addEventListener("visibilitychange", save);
addEventListener("online", save);
// A plain post of the form sends the answers, so leaving that way needs no warning.
addEventListener("submit", (event) => {
  leaving = event.target === form && !event.defaultPrevented;
});
addEventListener("beforeunload", (event) => {
  if (!unsaved() || leaving) return;
  saveNow();
  event.preventDefault();
});

function readingOf(box) {
  return document.getElementById(box.name.replace(/^answer-/, "reading-"));
}

function showReadings(form, typed, readings) {
  for (const box of form.elements) {
    const line = box.type === "text" && readingOf(box);
    if (!line || box.value !== typed.get(box.name)) continue;
    const { ok = true, message = "" } = readings[box.name.replace(/^answer-/, "")] ?? {};
    const isNews = line.textContent !== message;
    if (isNews && (!ok || box === document.activeElement)) announce(message);
    line.textContent = message;
    line.className = ok ? "reading" : "reading bad";
    box.setAttribute("aria-invalid", String(!ok));
  }
}
