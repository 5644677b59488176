// An exam's countdown. The server gives the seconds left, and `performance.now()` counts them down,
// since a user cannot set it. It may stop during sleep, so if it drifts we ask the server again.

import { announce } from "./messages.js";
import { request } from "./requests.js";

const TICK = 250;
const ASK_EVERY = 30_000;
const ASK_AT_ZERO = 2000;
const JUMP = 2000;
const MINUTES_ANNOUNCED = [1, 5, 15, 30];

const clock = document.getElementById("clock");
let endsAt = null;
let readAt = -Infinity;
let askedAt = performance.now();
let asking = false;
let doubtedAt = null;
let lastLeft = Infinity;
let handlers = {};

/** Sets the countdown from the reply to a request sent at `at`. Ignores replies that come out of order. */
export function setClock({ seconds, ends, finished }, at) {
  if (at < readAt) return;
  const before = endsAt;
  readAt = at;
  if (doubtedAt !== null && at >= doubtedAt) doubtedAt = null;
  endsAt = seconds === null ? null : at + seconds * 1000;
  const label = clock.querySelector(".ends");
  const text = ends ? `Ends ${ends}` : "No time limit";
  if (text !== label.textContent && before !== null) announce(`Your time has changed. ${text}.`);
  label.textContent = text;
  if (finished) handlers.finished?.();
  else if (seconds === 0) handlers.ended?.();
  else handlers.running?.();
}

async function ask() {
  if (asking) return;
  asking = true;
  const at = (askedAt = performance.now());
  // If this fails, the countdown goes on. Autosave tells the student about connection trouble.
  const reply = await request(clock.dataset.url, [200]).catch(() => null);
  asking = false;
  if (reply) setClock(JSON.parse(reply.text), at);
}

function words(seconds) {
  const two = (n) => String(Math.floor(n)).padStart(2, "0");
  const rest = `${two((seconds / 60) % 60)}:${two(seconds % 60)}`;
  return seconds < 3600 ? rest : `${Math.floor(seconds / 3600)}:${rest}`;
}

function show() {
  const left = endsAt === null ? Infinity : Math.max(0, Math.ceil((endsAt - performance.now()) / 1000));
  const face = clock.querySelector(".left");
  const text = left ? `${words(left)} left` : "Time is up";
  face.hidden = endsAt === null;
  face.textContent = doubtedAt === null ? text : "Checking the time…";
  face.classList.toggle("soon", left <= 300);
  clock.classList.toggle("counting", endsAt !== null && doubtedAt === null);
  const passed = MINUTES_ANNOUNCED.find((minutes) => left <= minutes * 60 && lastLeft > minutes * 60);
  if (!left && lastLeft) {
    announce("Time is up.");
    askedAt = -Infinity;
    handlers.zero?.();
  } else if (passed && lastLeft !== Infinity) {
    const minutes = Math.ceil(left / 60);
    announce(`${minutes} minute${minutes === 1 ? "" : "s"} left.`);
  }
  lastLeft = left;
  const urgent = !left || doubtedAt !== null;
  // The reply to each save gives the time too, which puts off the next request.
  const due = urgent ? askedAt + ASK_AT_ZERO : Math.max(askedAt, readAt) + ASK_EVERY;
  if (performance.now() > due) ask();
}

/**
 * Starts the countdown, and calls `zero` when it runs out. After each reply from the server it calls
 * `running` if time is left, `ended` if none is, or `finished` if the exam is handed in.
 */
export function startClock(given) {
  if (!clock) return;
  handlers = given;
  const { seconds } = clock.dataset;
  const sentAt = performance.getEntriesByType("navigation")[0]?.responseStart ?? 0;
  endsAt = seconds ? sentAt + seconds * 1000 : null;
  let gap = Date.now() - performance.now();
  setInterval(() => {
    const newGap = Date.now() - performance.now();
    if (Math.abs(newGap - gap) > JUMP) {
      doubtedAt = performance.now();
      askedAt = -Infinity;
    }
    gap = newGap;
    show();
  }, TICK);
  show();
  document.addEventListener("visibilitychange", () => document.hidden || ask());
  addEventListener("online", ask);
  addEventListener("pageshow", ({ persisted }) => persisted && ask());
}
