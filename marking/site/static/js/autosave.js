// Saves the answers as they are typed, and shows how the site reads each one.

import { announce, button, clearTrouble, remediesFor, showTrouble } from "./messages.js";
import { post } from "./requests.js";

const PAUSE = 350;
const LONGEST_UNSAVED = 5000;
const RETRY = 3000;

export function autosave(form) {
  const state = document.getElementById("saved");
  let edits = 0;
  let savedEdits = 0;
  let sentAt = 0;
  let timer;
  let sending = 0;

  const unsaved = () => edits !== savedEdits;

  function saveIn(delay) {
    clearTimeout(timer);
    timer = setTimeout(save, delay);
  }

  async function save() {
    // A hidden page may be ended at any moment, so it does not wait for an earlier save.
    if (!unsaved() || (sending && !document.hidden)) return;
    sending += 1;
    sentAt = Date.now();
    const sent = edits;
    const typed = new FormData(form);
    try {
      const reply = JSON.parse((await post(form, form.dataset.save, [200, 409, 413])).text);
      showReadings(form, typed, reply.readings);
      if (reply.error) refused(reply);
      else stored(sent, reply.closed);
      if (edits !== sent) saveIn(PAUSE);
    } catch (failure) {
      state.textContent = "Not saved";
      const text = `Not saved: ${failure.message} Keep this page open, and it will try again.`;
      showTrouble("save", text, ...remediesFor(failure, form));
      saveIn(RETRY);
    } finally {
      sending -= 1;
    }
  }

  function stored(sent, whyClosed) {
    savedEdits = Math.max(savedEdits, sent);
    if (!unsaved()) state.textContent = "Saved";
    const isNews = whyClosed && !("closed" in document.getElementById("summary").dataset);
    if (!isNews) return clearTrouble("save");
    const reload = button("Reload the question", () => location.reload());
    showTrouble("save", `${whyClosed} What you type is kept, but cannot be submitted.`, reload);
  }

  function refused({ error, revision }) {
    state.textContent = "Not saved";
    if (revision === undefined) return showTrouble("save", `Not saved. ${error}`);
    const load = button("Load those", () => {
      savedEdits = edits;
      location.reload();
    });
    const keep = button("Keep these instead", () => {
      form.elements.base.value = revision;
      clearTrouble("save");
      save();
    });
    showTrouble("save", `Not saved. ${error}`, load, keep);
  }

  document.addEventListener("input", ({ target }) => {
    if (target.form !== form) return;
    if (!unsaved()) sentAt = Date.now();
    edits += 1;
    state.textContent = "Saving…";
    readingOf(target)?.classList.add("stale");
    saveIn(Date.now() - sentAt > LONGEST_UNSAVED ? 0 : PAUSE);
  });
  document.addEventListener("visibilitychange", save);
  addEventListener("online", save);
  addEventListener("beforeunload", (event) => {
    if (!unsaved()) return;
    save();
    event.preventDefault();
  });
}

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
