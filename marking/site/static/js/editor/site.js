// The editor's requests. Each sends the file's text, and gets JSON back.

import { Failure, renewTokens, request } from "../requests.js";

export const form = document.getElementById("draft");

/** Resolves to the reply, which has `error` if the input was refused. Throws a Failure if none came. */
export async function ask(task, fields) {
  renewTokens(form);
  const body = new FormData();
  body.append("csrfmiddlewaretoken", form.elements.csrfmiddlewaretoken.value);
  for (const [name, value] of Object.entries(fields)) body.append(name, value);
  const expected = [200, 400, 404, 409, 413, 422];
  const { status, text } = await request(form.dataset[task], expected, { method: "POST", body });
  if (status === 400 || status === 413) return { error: "The file is far too long." };
  if (status !== 404) return JSON.parse(text);
  const why = "the problem is deleted or no longer shared with you, or another account is signed in.";
  throw new Failure(why, { signedOut: true });
}

/** Like `ask`, but a Failure resolves to `{ error, failed: true }` and is not thrown. */
export function askOrSayWhy(task, fields) {
  return ask(task, fields).catch((failure) => ({ error: failure.message, failed: true }));
}

export function sentence(cause) {
  return cause.replace(/^[a-z]/, (c) => c.toUpperCase()) + (/[.?]$/.test(cause) ? "" : ".");
}
