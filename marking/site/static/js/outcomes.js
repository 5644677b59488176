// Waits for the marks, puts them on the page, and hides those of answers edited since.

import { request } from "./requests.js";

const SLOW = 6000;
const LONGEST_PAUSE = 5000;

const summary = () => document.getElementById("summary");
let currentWait = 0;

/** Puts each top-level element of `html` in the place of the one that has its id. */
export function update(html) {
  const template = document.createElement("template");
  template.innerHTML = html;
  const focused = document.activeElement;
  const { top } = summary().getBoundingClientRect();
  for (const element of [...template.content.children]) {
    document.getElementById(element.id)?.replaceWith(element);
  }
  if (!focused.isConnected) summary().focus({ preventScroll: true });
  // Keeps the summary in place. The browser would keep a step in place, and push the total off screen.
  if (top > 0 && top < innerHeight) scrollBy(0, summary().getBoundingClientRect().top - top);
}

export function stopWaiting() {
  currentWait += 1;
}

/** Calls `onMarked` once the marks of a waiting submission are on the page. */
export async function awaitMarks(onMarked) {
  const wait = ++currentWait;
  const started = Date.now();
  let pause = 200;
  while (summary().dataset.status === "waiting") {
    await new Promise((resolve) => setTimeout(resolve, pause));
    pause = Math.min(pause * 1.4, LONGEST_PAUSE);
    // The submission is already stored, so a failed request is just tried again.
    const reply = await request(summary().dataset.outcome, [200, 204]).catch((failure) => failure);
    if (wait !== currentWait) return;
    if (reply.status === 200) {
      update(reply.text);
      onMarked();
    } else {
      summary().querySelector(".slow").hidden = Date.now() - started < SLOW || reply.signedOut;
      summary().querySelector(".signed-out").hidden = !reply.signedOut;
    }
  }
}

export function flagEdited(form) {
  for (const outcome of document.querySelectorAll("[data-submitted]")) {
    const box = form.elements[outcome.id.replace(/^outcome-/, "answer-")];
    outcome.classList.toggle("edited", isEdited(box, form, outcome.dataset));
  }
}

// The same rule as `Script._edited` on the server.
function isEdited(box, form, { submitted, decimalMark }) {
  const readAnew =
    box.type === "text" && form.elements.decimal_mark.value !== decimalMark && /[.,]/.test(box.value);
  return box.value !== submitted || readAnew;
}
