// On a narrow screen, shows the figures and data over the page without losing the reader's place.

const home = document.getElementById("reference");
const content = home.firstElementChild;
const dialog = document.getElementById("reference-dialog");

document.getElementById("open-reference").addEventListener("click", (event) => {
  event.preventDefault();
  home.style.height = `${home.offsetHeight}px`;
  dialog.append(content);
  dialog.showModal();
});

dialog.addEventListener("close", () => {
  home.append(content);
  home.style.height = "";
});

dialog.addEventListener("click", (event) => {
  if (event.clientY < dialog.getBoundingClientRect().top) dialog.close();
});
