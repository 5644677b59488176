// Keeps the figures and data in reach without losing the reader's place among the steps:
// in a column that scrolls by itself, or on a narrow screen in a dialog.

const column = document.getElementById("reference");
const dialog = document.getElementById("reference-dialog");
const panel = column.firstElementChild;
const tabs = panel.querySelector("nav");
const links = [...tabs.children];
let dialogScroll = 0;

/** How far below the tabs a link's figure or table begins. */
function distanceTo(link) {
  const target = document.getElementById(link.hash.slice(1));
  return target.getBoundingClientRect().top - tabs.getBoundingClientRect().bottom;
}

function markCurrent() {
  const half = panel.parentElement.clientHeight / 2;
  const reached = panel.parentElement.scrollTop ? links.filter((l) => distanceTo(l) < half) : [];
  const current = reached.at(-1) ?? links[0];
  for (const link of links) link.setAttribute("aria-current", String(link === current));
}

for (const link of links) {
  link.addEventListener("click", (event) => {
    event.preventDefault();
    panel.parentElement.scrollBy(0, distanceTo(link) - 16);
  });
}
column.addEventListener("scroll", markCurrent);
dialog.addEventListener("scroll", () => {
  if (dialog.open) dialogScroll = dialog.scrollTop;
  markCurrent();
});
markCurrent();

document.getElementById("open-reference")?.addEventListener("click", (event) => {
  event.preventDefault();
  column.style.height = `${column.offsetHeight}px`;
  dialog.append(panel);
  dialog.showModal();
  dialog.scrollTop = dialogScroll;
  markCurrent();
});

dialog.addEventListener("close", () => {
  column.append(panel);
  column.style.height = "";
});

dialog.addEventListener("click", (event) => {
  if (event.target === dialog && event.offsetY < 0) dialog.close();
});
