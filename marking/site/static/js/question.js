// The question page. Without this script the same form posts as a plain form.

import { autosave } from "./autosave.js";
import { moveByKeyboard } from "./keyboard.js";
import { announce, clearTrouble, remediesFor, showTrouble } from "./messages.js";
import { awaitMarks, flagEdited, stopWaiting, update } from "./outcomes.js";
import { post } from "./requests.js";

const form = document.getElementById("answers");
const submitButton = document.getElementById("submit");
const byId = (id) => document.getElementById(id);

function showSummary() {
  flagEdited(form);
  const summary = byId("summary");
  const said = summary.querySelectorAll(".notice, h2, .counts li");
  announce([...said].map((element) => element.innerText.trim()).join(". "));
  if ("closed" in summary.dataset) close();
}

function close() {
  submitButton.hidden = true;
  for (const control of form.elements) {
    if (["text", "textarea"].includes(control.type)) control.readOnly = true;
    else if (control.type === "radio") control.disabled = !control.checked;
  }
}

function goTo(element, block) {
  element.focus({ preventScroll: true });
  element.scrollIntoView({ block });
}

async function submit(event) {
  event.preventDefault();
  if (submitButton.ariaDisabled === "true") return;
  submitButton.ariaDisabled = "true";
  submitButton.textContent = "Submitting…";
  clearTrouble("submit");
  stopWaiting();
  try {
    const extra = event.submitter?.name ? { confirmed: "yes" } : {};
    const reply = await post(form, form.action, [200, 409, 422], extra);
    byId("notice").replaceChildren();
    update(reply.text);
    if (reply.status === 200) {
      goTo(byId("summary"), "start");
      showSummary();
    } else {
      goTo(byId("notice"), "center");
      announce(byId("notice").innerText);
    }
  } catch (failure) {
    const text = `Not submitted: ${failure.message} Your answers are still here. Submit again when you can.`;
    showTrouble("submit", text, ...remediesFor(failure, form));
  } finally {
    submitButton.ariaDisabled = "false";
    submitButton.textContent = "Submit";
    awaitMarks(showSummary);
  }
}

form.addEventListener("submit", submit);
document.addEventListener("input", () => {
  flagEdited(form);
  // The warning was about the answers as they were; Submit checks them again.
  byId("notice").replaceChildren();
});
autosave(form);
moveByKeyboard(form);
flagEdited(form);
awaitMarks(showSummary);
