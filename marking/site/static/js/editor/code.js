// The text area: numbered lines, indenting, and images folded out of the way.

const area = document.getElementById("text");
const lines = document.getElementById("lines");
const INDENT = "  ";
const IMAGE = /[A-Za-z0-9+/=]{2000,}/g;
const FOLDED = /<image (\d+), \d+ kB>/g;

// An image is a line of some 100,000 characters, which would bury the text and slow the typing.
const images = [];

function folded(text) {
  return text.replace(IMAGE, (data) => {
    const number = images.indexOf(data) + 1 || images.push(data);
    return `<image ${number}, ${Math.round((data.length * 0.75) / 1000)} kB>`;
  });
}

/** Returns the file's full text, with its images unfolded. */
export const text = () => area.value.replace(FOLDED, (fold, number) => images[number - 1] ?? fold);

export const onEdit = (listener) => area.addEventListener("input", listener);

/** Replaces the file, as an edit that Undo takes back if the text area is on show. */
export function setText(file) {
  const after = folded(file);
  let same = 0;
  while (same < after.length && after[same] === area.value[same]) same += 1;
  const start = after.slice(0, same).lastIndexOf("\n") + 1;
  type(after.slice(start), start, area.value.length);
  area.setSelectionRange(start, start);
  lines.children[after.slice(0, start).split("\n").length - 1].scrollIntoView({ block: "nearest" });
}

export function markLine(number) {
  lines.querySelector(".faulty")?.removeAttribute("class");
  if (number) lineAt(number).className = "faulty";
}

export function goToLine(number) {
  const start = area.value.split("\n", number - 1).reduce((sum, line) => sum + line.length + 1, 0);
  area.setSelectionRange(start, start);
  area.focus({ preventScroll: true });
  lineAt(number).scrollIntoView({ block: "center" });
}

const lineAt = (number) => lines.children[number - 1] ?? lines.lastChild;

function type(typed, start = area.selectionStart, end = area.selectionEnd) {
  if (!typed && start === end) return;
  area.focus({ preventScroll: true });
  area.setSelectionRange(start, end);
  // `execCommand` is deprecated, but no other way of inserting text keeps the browser's Undo.
  if (document.activeElement === area && document.execCommand("insertText", false, typed)) return;
  area.setRangeText(typed, start, end, "end");
  area.dispatchEvent(new Event("input"));
}

function numberLines() {
  const texts = area.value.split("\n");
  while (lines.children.length > texts.length) lines.lastChild.remove();
  for (const [index, text] of texts.entries()) {
    const line = lines.children[index] ?? lines.appendChild(document.createElement("div"));
    if (line.textContent !== text) line.textContent = text;
  }
  area.scrollTop = 0;
}

const lineStart = () => area.value.slice(0, area.selectionStart).lastIndexOf("\n") + 1;

function indent(outwards) {
  const { value, selectionStart: from, selectionEnd: to } = area;
  if (!outwards && from === to) return type(INDENT);
  const start = lineStart();
  const end = `${value}\n`.indexOf("\n", Math.max(from, to - 1));
  const before = value.slice(start, end);
  const after = outwards ? before.replace(/^ {1,2}/gm, "") : before.replace(/^(?=.)/gm, INDENT);
  if (after === before) return;
  type(after, start, end);
  const caret = Math.max(start, from + after.length - before.length);
  area.setSelectionRange(...(from === to ? [caret, caret] : [start, start + after.length]));
}

function breakLine() {
  const line = area.value.slice(lineStart(), area.selectionStart);
  const opensBlock = /:( [|>])?$/.test(line);
  const lead = line.match(/^ *(- (?=\w+:( |$)))?/)[0];
  type(`\n${" ".repeat(lead.length)}${opensBlock ? INDENT : ""}`);
}

// Tab indents only after a click or a key in the text. Until then it moves the focus as usual.
let tabIndents = false;
area.addEventListener("pointerup", () => (tabIndents = true));
area.addEventListener("blur", () => (tabIndents = false));
area.addEventListener("keydown", (event) => {
  const { key, shiftKey } = event;
  if (event.isComposing || event.ctrlKey || event.metaKey || event.altKey || key === "Shift") return;
  if (key !== "Tab") tabIndents = key !== "Escape";
  if (!tabIndents || (key !== "Tab" && key !== "Enter")) return;
  event.preventDefault();
  if (key === "Tab") indent(shiftKey);
  else breakLine();
  const caretLine = lineAt(area.value.slice(0, area.selectionEnd).split("\n").length);
  caretLine.scrollIntoView({ block: "nearest" });
});

area.value = folded(area.value);
area.setSelectionRange(0, 0);
onEdit(numberLines);
numberLines();
