// Helpers for the buttons within a step, which show their messages and results at that step.

import { announce, remediesFor } from "./messages.js";

export const form = document.getElementById("answers");

export function parsed(html) {
  const template = document.createElement("template");
  template.innerHTML = html;
  return template.content;
}

/** Shows a line under the step, in place of any before it. Without `text` it only clears. */
export function say(step, text, kind = "error", ...remedies) {
  step.querySelector(".said")?.remove();
  if (!text) return;
  const line = Object.assign(document.createElement("p"), { className: `said ${kind}` });
  line.append(text, " ", ...remedies);
  step.querySelector(".body").append(line);
  announce(text);
}

export function sayRefusal(step, html) {
  const notice = parsed(html).querySelector("#notice p");
  const link = notice.querySelector("a");
  link?.remove();
  say(step, notice.textContent.trim(), "error", link ?? "");
}

export function sayFailure(step, opening, failure) {
  say(step, `${opening}: ${failure.message} Try again.`, "error", ...remediesFor(failure, form));
}

/** Runs `action` for a button of this class instead of posting the page, one press at a time. */
export function onPress(className, action) {
  form.addEventListener("submit", async (event) => {
    const button = event.submitter;
    if (!button?.classList.contains(className)) return;
    event.preventDefault();
    if (button.ariaDisabled === "true") return;
    const step = button.closest(".step");
    button.ariaDisabled = "true";
    say(step);
    try {
      await action(button, step);
    } finally {
      button.ariaDisabled = "false";
    }
  });
}
