// The editor's page: its tabs, its dialogs, and saving the draft before Publish or following a link.

import { renewTokens } from "../requests.js";
import { boxesApplied, dropBoxes, loadBoxes } from "./boxes.js";
import { goToLine, setText, text } from "./code.js";
import { showAs } from "./preview.js";
import { save } from "./saving.js";
import { askOrSayWhy, form, sentence } from "./site.js";

const byId = (id) => document.getElementById(id);

function tabs(names, show) {
  for (const name of names) {
    byId(`show-${name}`).addEventListener("click", ({ currentTarget }) => {
      if (currentTarget.getAttribute("aria-pressed") === "true") return;
      for (const other of names) byId(`show-${other}`).setAttribute("aria-pressed", other === name);
      show(name);
    });
  }
}

tabs(["solution", "student"], showAs);
tabs(["file", "boxes"], (name) => {
  byId("file").hidden = byId("tools").hidden = name !== "file";
  byId("boxes").hidden = name === "file";
  if (name === "file") dropBoxes();
  else loadBoxes();
});

/** A dialog that sends a file, and gets the draft's new text back. */
function fileDialog(name, task) {
  const dialog = byId(name);
  const [fields, error, send] = ["form", ".error", ".primary"].map((s) => dialog.querySelector(s));
  byId(`open-${name}`).addEventListener("click", () => {
    fields.reset();
    error.textContent = "";
    dialog.showModal();
  });
  dialog.querySelector("[type=button]").addEventListener("click", () => dialog.close());
  fields.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (send.ariaDisabled) return;
    send.ariaDisabled = "true";
    const before = text();
    const sent = { text: before, ...Object.fromEntries(new FormData(fields)) };
    const reply = await askOrSayWhy(task, sent);
    send.ariaDisabled = null;
    if (!dialog.open || text() !== before) return;
    if (reply.error) {
      const place = reply.line ? `Mend line ${reply.line} first: ` : "";
      error.textContent = sentence(place + reply.error);
      return;
    }
    dialog.close();
    setText(reply.text);
  });
}

fileDialog("attach", "attach");
fileDialog("replace", "readFile");

const ready = async () => (await boxesApplied()) && (await save());

function showPublishing(busy) {
  byId("publish").ariaDisabled = busy ? "true" : null;
  byId("publish").textContent = busy ? "Checking variants…" : "Publish";
}

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  if (byId("publish").ariaDisabled) return;
  showPublishing(true);
  if (!(await ready())) return showPublishing(false);
  renewTokens(form);
  form.submit();
});
addEventListener("pageshow", () => showPublishing(false));

for (const link of document.querySelectorAll("[data-after-saving]")) {
  link.addEventListener("click", async (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    if (await ready()) location.assign(link.href);
  });
}

const line = location.hash.match(/^#line-([1-9]\d*)$/);
if (line) goToLine(Number(line[1]));
