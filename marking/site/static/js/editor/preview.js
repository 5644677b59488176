// Shows the live preview or the file's fault, and marks the answers that an author tries out.

import { announce, button } from "../messages.js";
import { goToLine, markLine, onEdit, text } from "./code.js";
import { askOrSayWhy, sentence } from "./site.js";

const PAUSE = 400;
const RETRY = 3000;

const pane = document.getElementById("preview");
const fault = document.getElementById("fault");
const seed = document.getElementById("seed");
const answers = document.getElementById("answers");
let view = "solution";
/** The text, seed and view of the last good preview. It stays on screen while the file has a fault. */
let shown = null;
let timer;
let turn = Promise.resolve();
let waiting = false;

const typed = () => Object.fromEntries(new FormData(answers));

/** Refreshes the preview. One request runs at a time and at most one waits, however fast edits come. */
function refresh() {
  if (waiting) return;
  waiting = true;
  turn = turn.then(async () => {
    waiting = false;
    const reply = await show({ text: text(), seed: seed.value.trim() });
    showFault(reply);
    if (reply.failed) refreshIn(RETRY);
    else if (reply.error && shown && shown.view !== view) await show(shown);
  });
}

function refreshIn(delay) {
  clearTimeout(timer);
  timer = setTimeout(refresh, delay);
}

async function show({ text, seed }) {
  const wanted = { text, seed, view };
  // Typed answers are sent only if the seed is the same, since another variant has other answers.
  const reply = await askOrSayWhy("preview", { ...wanted, ...(seed === shown?.seed && typed()) });
  if (reply.error) return reply;
  const isSame = Object.entries(wanted).every(([key, value]) => shown?.[key] === value);
  if (!isSame) pane.innerHTML = reply.html;
  shown = wanted;
  return reply;
}

function showFault({ error, line, failed }) {
  markLine(line);
  fault.hidden = !error;
  document.getElementById("behind").hidden = !error || !shown;
  if (!error) return;
  if (!line) return fault.replaceChildren(failed ? `No preview: ${error}` : sentence(error));
  const link = button(`Line ${line}`, () => {
    document.getElementById("show-file").click();
    goToLine(line);
  });
  fault.replaceChildren(link, `: ${error}`);
}

/** Marks the typed answers. Replaces only the results, so that typing in the next box is not disturbed. */
async function mark(box) {
  const reply = await askOrSayWhy("preview", { ...shown, ...typed() });
  if (reply.error) return showFault(reply);
  const marked = new DOMParser().parseFromString(reply.html, "text/html");
  for (const part of marked.querySelectorAll(".marked, .reading, #score")) {
    document.getElementById(part.id)?.replaceWith(part);
  }
  announce(box.closest(".step").querySelector(".marked").textContent);
}

export function showAs(chosen) {
  view = chosen;
  refresh();
}

onEdit(() => refreshIn(PAUSE));
seed.addEventListener("change", refresh);
document.getElementById("another").addEventListener("click", () => {
  seed.value = Math.floor(Math.random() * 1_000_000);
  refresh();
});
answers.addEventListener("submit", (event) => event.preventDefault());
pane.addEventListener("change", ({ target }) => {
  turn = turn.then(() => mark(target));
});
refresh();
