// The question page. Without this script the same form posts as a plain form.

import { edited, saveNow, unsaved } from "./autosave.js";
import { restore } from "./backup.js";
import { startClock } from "./clock.js";
import { moveByKeyboard } from "./keyboard.js";
import { announce, clearTrouble, remediesFor, showTrouble } from "./messages.js";
import { awaitMarks, flagEdited, stopWaiting, update } from "./outcomes.js";
import { post, renewTokens, request } from "./requests.js";

const form = document.getElementById("answers");
const submitButton = document.getElementById("submit");
const byId = (id) => document.getElementById(id);

function showSummary() {
  flagEdited(form);
  const summary = byId("summary");
  const said = summary.querySelectorAll(".notice, h2, .counts li, .counted");
  announce([...said].map((element) => element.innerText.trim()).join(". "));
  if ("closed" in summary.dataset) setClosed(true);
}

function setClosed(closed) {
  submitButton.hidden = closed;
  for (const control of form.elements) {
    if (["text", "textarea"].includes(control.type)) control.readOnly = closed;
    else if (control.type === "radio") control.disabled = closed && !control.checked;
  }
}

function goTo(element, block) {
  element.focus({ preventScroll: true });
  element.scrollIntoView({ block });
}

/** Posts the answers to `url` and updates the page from the reply. Resolves to whether it was accepted. */
export async function send(url, extra = {}) {
  const reply = await post(form, url, [200, 409, 413, 422], extra);
  byId("notice").replaceChildren();
  update(reply.text);
  flagEdited(form);
  if (reply.status !== 200) {
    goTo(byId("notice"), "center");
    announce(byId("notice").innerText);
  }
  return reply.status === 200;
}

async function submit(confirmed) {
  if (submitButton.ariaDisabled === "true") return;
  const label = submitButton.textContent;
  submitButton.ariaDisabled = "true";
  submitButton.textContent = label === "Submit" ? "Submitting…" : "Checking…";
  clearTrouble("submit");
  stopWaiting();
  try {
    if (await send(form.action, confirmed ? { confirmed: "yes" } : {})) {
      goTo(byId("summary"), "start");
      showSummary();
    }
  } catch (failure) {
    const text = `Not submitted: ${failure.message} Your answers are still here. Submit again when you can.`;
    showTrouble("submit", text, ...remediesFor(failure, form));
  } finally {
    submitButton.ariaDisabled = "false";
    submitButton.textContent = label;
    awaitMarks(showSummary);
  }
}

/** Saves, and opens `url` only if the site can be reached. Offline, the question stays on screen. */
async function moveTo(url) {
  clearTrouble("move");
  // If the save fails the student stays here, where the bar says why.
  if (!(await saveNow())) return;
  try {
    await request(byId("summary").dataset.outcome, [200, 204, 403, 404]);
    if (await saveNow()) location.assign(url);
  } catch (failure) {
    if (unsaved()) return;
    showTrouble("move", `Not opened: ${failure.message} Your answers are saved. Try again in a moment.`);
  }
}

form.addEventListener("submit", (event) => {
  const { submitter } = event;
  renewTokens(form);
  if (submitter?.dataset.then) {
    event.preventDefault();
    moveTo(submitter.dataset.then);
  } else if (!submitter?.hasAttribute("formaction")) {
    event.preventDefault();
    submit(submitter?.name === "confirmed");
  }
});
document.addEventListener("input", ({ target }) => {
  if (target.form !== form) return;
  flagEdited(form);
  clearTrouble("move");
  // The warning was about the old answers. Submit checks the new ones.
  byId("notice").replaceChildren();
});
restore(form, () => {
  edited();
  flagEdited(form);
});

let timeWasUp = false;
startClock({
  zero: saveNow,
  ended() {
    timeWasUp = true;
    setClosed(true);
  },
  running() {
    if (!timeWasUp) return;
    timeWasUp = false;
    setClosed(false);
    saveNow();
  },
  finished() {
    // With unsaved answers the page stays, so that the student sees them and why they were refused.
    if (!unsaved()) return location.assign(byId("clock").dataset.exam);
    timeWasUp = true;
    setClosed(true);
  },
});
moveByKeyboard(form);
flagEdited(form);
awaitMarks(showSummary);
