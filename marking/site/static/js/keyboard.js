// Enter moves to the next step, and a link to a step puts the focus in its answer box.

function focusStep(step) {
  const box = step.querySelector("input:checked, input:not([type=radio]), textarea");
  box?.focus();
  return box;
}

export function moveByKeyboard(form) {
  const steps = [...document.querySelectorAll(".step")];

  document.addEventListener("keydown", (event) => {
    const { key, target } = event;
    // A held Enter must not run down the page and press Submit.
    if (key === "Enter" && event.repeat && target.id === "submit") event.preventDefault();
    if (key !== "Enter" || event.isComposing || target.form !== form) return;
    if (target.tagName !== "INPUT") return;
    event.preventDefault();
    const next = steps[steps.indexOf(target.closest(".step")) + (event.shiftKey ? -1 : 1)];
    if (next) focusStep(next);
    else if (!event.shiftKey) document.getElementById("submit").focus();
  });

  document.addEventListener("click", (event) => {
    const link = event.target.closest(".to-step");
    const step = link && document.getElementById(link.hash.slice(1));
    if (!step || !focusStep(step)) return;
    event.preventDefault();
    step.scrollIntoView({ block: "center" });
  });
}
