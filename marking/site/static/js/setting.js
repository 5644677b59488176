// Numbers the problems as they are ticked, and adds up the marks of the steps that are asked.

const offers = [...document.querySelectorAll(".offer")];
const isChosen = (offer) => offer.querySelector(".choose").checked;
const place = (offer) => offer.querySelector(".place");
const counted = (number, noun) => `${Number(number.toFixed(2))} ${noun}${number === 1 ? "" : "s"}`;
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

function marks(offer) {
  if (!offer.querySelector(".some").checked) return Number(offer.dataset.marks);
  const asked = [...offer.querySelectorAll("[data-marks]")].filter(
    (step) => step.checked || step.closest(".outline-part").querySelector(".whole-part:checked"),
  );
  return sum(asked.map((step) => Number(step.dataset.marks)));
}

function showMarks() {
  for (const offer of offers) offer.querySelector(".worth").textContent = counted(marks(offer), "mark");
  const chosen = offers.filter(isChosen);
  const total = `${counted(chosen.length, "question")}, ${counted(sum(chosen.map(marks)), "mark")}`;
  document.getElementById("chosen").textContent = chosen.length ? total : "";
}

/** Gives the problem `moved` the number `wanted`, and renumbers the others around it. */
function renumber(moved, wanted) {
  const number = (offer) => Number(place(offer).value) || offers.length;
  const order = offers.filter((offer) => offer !== moved && isChosen(offer));
  order.sort((a, b) => number(a) - number(b));
  if (isChosen(moved)) order.splice(Math.max(0, wanted - 1), 0, moved);
  order.forEach((offer, index) => (place(offer).value = index + 1));
}

for (const offer of offers) {
  offer.addEventListener("change", ({ target }) => {
    if (target.matches(".choose")) renumber(offer, offers.length);
    if (target.matches(".place")) renumber(offer, Number(target.value) || offers.length);
    showMarks();
  });
}
if (offers.length) showMarks();

// The browser cannot report an invalid box that is hidden. So unfold its section, or else clear it.
document.querySelector(".setting").addEventListener("click", ({ target }) => {
  if (!target.matches("button")) return;
  for (const box of target.form.querySelectorAll("input:invalid")) {
    const folded = box.closest("details");
    if (folded) folded.open = true;
    else if (!box.offsetParent) box.value = "";
  }
});
