// Taking a hint, and checking a step in practice, without leaving the step.

import { saveNow } from "./autosave.js";
import { announce } from "./messages.js";
import { awaitMarks, flagEdited, stopWaiting, update } from "./outcomes.js";
import { post } from "./requests.js";
import { form, onPress, parsed, say, sayFailure, sayRefusal } from "./steps.js";

const REFUSALS = [409, 413];
const STALE = 205;
const SLOW = 1500;

onPress("take-hint", async (button, step) => {
  try {
    const reply = await post(form, button.formAction, [200, ...REFUSALS], { step: button.value });
    if (reply.status !== 200) return sayRefusal(step, reply.text);
    const hint = parsed(reply.text).getElementById(`hint-${button.value}`);
    // The hint has become free since the page was opened, so the page is loaded again.
    if (!hint) return location.assign(form.dataset.page);
    button.closest(".hint").replaceWith(hint);
    hint.querySelector("summary").focus({ preventScroll: true });
    announce(hint.querySelector("div").innerText);
  } catch (failure) {
    sayFailure(step, "No hint was fetched", failure);
  }
});

onPress("check", async (button, step) => {
  const still = holdStill(step);
  const slow = setTimeout(() => say(step, "Checking…", "help"), SLOW);
  try {
    await saveNow();
    const expected = [200, STALE, ...REFUSALS];
    const reply = await post(form, button.formAction, expected, { step: button.value });
    if (reply.status === STALE) return location.assign(form.dataset.page);
    if (reply.status !== 200) return sayRefusal(step, reply.text);
    const unreadable = step.querySelector(".reading.bad");
    if (unreadable) return say(step, "Not checked, because it cannot be read.", "help");
    stopWaiting();
    const summary = parsed(reply.text).getElementById("summary");
    const isWaiting = summary.dataset.status === "waiting";
    // The other steps keep their marks until the new ones come.
    update(isWaiting ? summary.outerHTML : reply.text);
    still.restore();
    if (isWaiting) await awaitMarks(still.restore);
    say(step);
    flagEdited(form);
    announce(step.querySelector(".marked").innerText);
    if (document.getElementById("summary").dataset.status === "fault") {
      say(step, "A fault of ours kept this from being checked. Your lecturer can see it.");
    }
  } catch (failure) {
    sayFailure(step, "Not checked", failure);
  } finally {
    clearTimeout(slow);
    still.release();
  }
});

/** Keeps a step at its place on the screen when marks appear above it. */
function holdStill(step) {
  let top;
  const note = () => ({ top } = step.getBoundingClientRect());
  note();
  addEventListener("scroll", note);
  return {
    restore: () => scrollBy(0, step.getBoundingClientRect().top - top),
    release: () => removeEventListener("scroll", note),
  };
}

// Enter checks a new answer. On a blank or a checked one it moves on, as it does elsewhere.
function checkOnEnter(event) {
  const { key, target } = event;
  if (key !== "Enter" || event.shiftKey || event.isComposing) return;
  const step = target.matches("input[name^=answer-]") && target.closest(".step");
  const button = step && step.querySelector(".check");
  if (!button || !form.elements[target.name].value.trim()) return;
  if (step.querySelector(".marked:not(.edited) .outcome")) return;
  event.preventDefault();
  event.stopPropagation();
  form.requestSubmit(button);
}

document.addEventListener("keydown", checkOnEnter, { capture: true });
document.addEventListener("input", ({ target }) => {
  const step = target.closest(".step");
  if (step?.querySelector(".check")) say(step);
});
