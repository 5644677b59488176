// Keeps unsaved answers in localStorage, so that they survive if the page is closed.
// Each page load has its own copy, so that two tabs do not overwrite each other's.

import { button } from "./messages.js";

const ownKey = (form) => form.dataset.key + form.elements.writer.value;

/** Storage can be switched off or full. Saving to the site goes on without it. */
function withStorage(use) {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

function answersIn(form) {
  const typed = [...new FormData(form)].filter(([name, text]) => name.startsWith("answer-") && text);
  return Object.fromEntries(typed.map(([name, text]) => [name.slice("answer-".length), text]));
}

export function keep(form) {
  const { writer, base, decimal_mark } = form.elements;
  const copy = {
    writer: writer.value,
    base: Number(base.value),
    decimalMark: decimal_mark.value,
    answers: answersIn(form),
    steps: [...document.querySelectorAll(".step")].map(({ id }) => id.slice("step-".length)),
  };
  withStorage((storage) => storage.setItem(ownKey(form), JSON.stringify(copy)));
}

export function forget(form) {
  discard({ key: ownKey(form) });
}

function discard({ key }) {
  withStorage((storage) => storage.removeItem(key));
}

/** Returns the attempt's copies that differ from `stored`, with their changes. Deletes the rest. */
function copies(prefix, stored, decimalMark) {
  const read = (storage) =>
    Object.keys(storage)
      .filter((key) => key.startsWith(prefix))
      .map((key) => ({ key, ...JSON.parse(storage.getItem(key)) }));
  return (withStorage(read) ?? []).filter((copy) => {
    const [typed, saved] = [copy.answers, stored].map((each) => new Map(Object.entries(each)));
    copy.changes = copy.steps.flatMap((step, index) =>
      typed.get(step) === saved.get(step) ? [] : [`Step ${index + 1}: ${typed.get(step) ?? "(cleared)"}`],
    );
    if (decimalMark && decimalMark !== copy.decimalMark) {
      copy.changes.push(`Decimal mark: ${copy.decimalMark}`);
    }
    if (!copy.changes.length) discard(copy);
    return copy.changes.length;
  });
}

function element(name, className, ...children) {
  const made = Object.assign(document.createElement(name), { className });
  made.append(...children);
  return made;
}

const listOf = (copy) => element("ul", "", ...copy.changes.map((text) => element("li", "", text)));

/** Puts unsaved typing back in the boxes, or asks first where newer work has been saved since. */
export function restore(form, onRestored) {
  if ("unsaved" in form.dataset) return keep(form);
  const place = document.getElementById("restored");
  const found = copies(form.dataset.key, answersIn(form), form.elements.decimal_mark.value);
  const isNewest = ({ writer, base }) =>
    writer === form.dataset.lastWriter || base === Number(form.elements.base.value);

  function use(copy) {
    const typed = new Map(Object.entries(copy.answers));
    for (const step of copy.steps) {
      const box = form.elements[`answer-${step}`];
      if (box) box.value = typed.get(step) ?? "";
    }
    form.elements.decimal_mark.value = copy.decimalMark;
    onRestored();
    discard(copy);
  }

  const newest = found.find(isNewest);
  if (newest) {
    use(newest);
    place.append(element("p", "notice", "Typing that had not been saved has been put back."));
  }
  for (const copy of found.filter((each) => each !== newest)) {
    const choose = (text, action) =>
      button(text, () => {
        action(copy);
        offer.remove();
      });
    const offer = element(
      "div",
      "left-behind notice warn",
      element("p", "", "This device has typing that was never saved, and other answers have been saved since. It differs here:"),
      listOf(copy),
      element("p", "actions", choose("Keep the saved answers", discard), choose("Use this typing", use)),
    );
    place.append(offer);
  }
}

/** Lists any answers that were never saved, on a page that has no boxes to put them back in. */
export function showLeftBehind() {
  for (const notice of document.querySelectorAll(".left-behind[data-key]")) {
    const found = copies(notice.dataset.key, JSON.parse(notice.querySelector("script").textContent));
    if (!found.length) continue;
    const remove = button("Remove it from this device", () => {
      found.forEach(discard);
      notice.remove();
    });
    notice.append(...found.map(listOf), element("p", "", remove));
    notice.hidden = false;
  }
}
