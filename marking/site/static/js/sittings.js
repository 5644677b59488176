// Keeps the list of sittings up to date, unless it is paused.

const EVERY_MS = 15_000;
const pause = document.getElementById("pause");
const stale = document.getElementById("stale");
let paused = false;

function replace(part, fresh) {
  const focused = part.contains(document.activeElement) && document.activeElement.getAttribute("href");
  const replacement = [...fresh.querySelectorAll("a")].find((a) => a.getAttribute("href") === focused);
  // Skips this update if it would remove the link that has the keyboard's focus.
  if (focused && !replacement) return false;
  part.replaceChildren(...fresh.childNodes);
  replacement?.focus({ preventScroll: true });
  return true;
}

async function update() {
  if (paused || document.hidden) return;
  try {
    const reply = await fetch(location.href, { signal: AbortSignal.timeout(EVERY_MS) });
    if (!reply.ok || reply.redirected) throw new Error(`no list came back: ${reply.status}`);
    const page = new DOMParser().parseFromString(await reply.text(), "text/html");
    if (paused) return;
    const ids = ["tally", "seats", "updated"];
    ids.every((id) => replace(document.getElementById(id), page.getElementById(id)));
    stale.hidden = true;
  } catch {
    stale.hidden = false;
  }
}

pause.hidden = false;
pause.addEventListener("click", () => {
  paused = !paused;
  pause.textContent = paused ? "Resume updates" : "Pause updates";
  update();
});
document.addEventListener("visibilitychange", update);
setInterval(update, EVERY_MS);
