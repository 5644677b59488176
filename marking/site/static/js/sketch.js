// Uploads a sketch as soon as it is chosen. Until that ends, blocks submitting and warns on leaving.

import { announce } from "./messages.js";
import { Failure, post, renewTokens, siteFailure } from "./requests.js";
import { form, onPress, parsed, say, sayFailure, sayRefusal } from "./steps.js";

const REFUSALS = [409, 413, 422];
const STALLED = 60_000;
/** The step of each upload that is under way. */
const sending = new Set();

function show(step, { status, text }, done) {
  if (status !== 200) return sayRefusal(step, text);
  const old = step.querySelector(".sketch");
  const hadFocus = old.contains(document.activeElement);
  old.replaceWith(parsed(text).getElementById(old.id));
  if (hadFocus) step.querySelector(".sketch input").focus({ preventScroll: true });
  say(step);
  announce(done);
}

/** Uploads the file and reports progress. Unlike `post`, it times out only if progress stops. */
function upload(input, onProgress) {
  renewTokens(form);
  const body = new FormData();
  for (const [name, value] of new FormData(form)) {
    if (typeof value === "string" || name === input.name) body.append(name, value);
  }
  form.elements.sequence.value = Number(form.elements.sequence.value) + 1;
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open("POST", input.dataset.attach);
    request.setRequestHeader("X-Requested-With", "fetch");
    const abortIfStalled = () => setTimeout(() => request.abort(), STALLED);
    let timer = abortIfStalled();
    request.upload.onprogress = ({ loaded, total }) => {
      clearTimeout(timer);
      timer = abortIfStalled();
      onProgress(loaded / total);
    };
    request.onloadend = () => {
      clearTimeout(timer);
      const { status, responseText: text } = request;
      // A proxy may refuse a large file with a page of its own.
      const isRefusal = REFUSALS.includes(status) && text.includes('id="notice"');
      if (status === 200 || isRefusal) resolve({ status, text });
      else if (status === 413) reject(new Failure("the file is too large for this site."));
      else if (status === 0) reject(new Failure("the site could not be reached."));
      else if (status >= 500) reject(siteFailure(status));
      else reject(new Failure("you are signed out.", { signedOut: true }));
    };
    request.send(body);
  });
}

document.addEventListener("change", async ({ target: input }) => {
  if (!input.dataset.attach || !input.files.length) return;
  const step = input.closest(".step");
  const { megabytes } = input.dataset;
  try {
    if (input.files[0].size > megabytes * 2 ** 20) {
      return say(step, `Not attached: the file is larger than ${megabytes} MB. Send a smaller copy.`);
    }
    sending.add(step);
    say(step, "Attaching…", "help");
    const line = step.querySelector(".said");
    const reply = await upload(input, (share) => {
      line.textContent = `Attaching… ${Math.floor(share * 100)}%`;
    });
    show(step, reply, "The sketch is attached and saved.");
  } catch (failure) {
    sayFailure(step, "Not attached", failure);
  } finally {
    sending.delete(step);
    // A name left in the box would look attached, and choosing it again would do nothing.
    input.value = "";
  }
});

onPress("remove-sketch", async (button, step) => {
  try {
    const reply = await post(form, button.formAction, [200, ...REFUSALS], { step: button.value });
    show(step, reply, "The sketch is removed.");
  } catch (failure) {
    sayFailure(step, "Not removed", failure);
  }
});

function holdBack(event) {
  const [step] = sending;
  if (!step) return;
  event.preventDefault();
  event.stopPropagation();
  step.scrollIntoView({ block: "center" });
  say(step, "Wait until the sketch is attached, and then try again.");
}

addEventListener("submit", holdBack, { capture: true });
addEventListener("click", (event) => event.target.dataset.attach && holdBack(event), true);
addEventListener("beforeunload", (event) => sending.size && event.preventDefault());
// On a file input, Enter must open the file chooser and not move to the next step.
addEventListener(
  "keydown",
  (event) => event.key === "Enter" && event.target.dataset.attach && event.stopPropagation(),
  { capture: true },
);
