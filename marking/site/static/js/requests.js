// Sends requests to the server, and turns failures into messages for the user.

const TIME_LIMIT = 20_000;
// Browsers refuse to keep a larger request alive once its page has closed.
const KEEPALIVE_LIMIT = 30_000;

/** A request that got no usable reply. Its message finishes the sentence "Not saved: …". */
export class Failure extends Error {
  constructor(message, { signedOut = false } = {}) {
    super(message);
    this.signedOut = signedOut;
  }
}

/** Resolves to the response if its status is one of `expected`, and throws a Failure if not. */
export async function request(url, expected, options = {}) {
  let status, text;
  try {
    const response = await fetch(url, {
      ...options,
      headers: { "X-Requested-With": "fetch" },
      redirect: "manual",
      signal: AbortSignal.timeout(TIME_LIMIT),
    });
    status = response.type === "opaqueredirect" ? 403 : response.status;
    text = await response.text();
  } catch {
    throw new Failure("the site could not be reached.");
  }
  if (expected.includes(status)) return { status, text };
  if (status === 403) throw new Failure("you are signed out.", { signedOut: true });
  if (status === 404) throw new Failure("another account is signed in.", { signedOut: true });
  if (status === 400) throw new Failure("an answer is far too long.");
  throw siteFailure(status);
}

/** Returns the Failure for a status of 500 or more. A proxy gives 502 or 504 while the site is down. */
export function siteFailure(status) {
  if (status === 503) return new Failure("the site cannot store anything just now.");
  if (status === 502 || status === 504) return new Failure("the site could not be reached.");
  return new Failure("the site has a fault.");
}

/** Copies the CSRF cookie into every form, since signing in again in another tab changes the token. */
export function renewTokens(form) {
  const cookie = document.cookie.match(`(?:^|; )${form.dataset.csrfCookie}=([^;]+)`);
  for (const token of document.getElementsByName("csrfmiddlewaretoken")) {
    if (cookie) token.value = cookie[1];
  }
}

/** Posts the form without its files, and raises its sequence number so that the server can order saves. */
export function post(form, url, expected, extra = {}) {
  renewTokens(form);
  const typed = [...new FormData(form)].filter(([, value]) => typeof value === "string");
  const body = new URLSearchParams([...typed, ...Object.entries(extra)]);
  form.elements.sequence.value = Number(form.elements.sequence.value) + 1;
  const keepalive = String(body).length < KEEPALIVE_LIMIT;
  return request(url, expected, { method: "POST", body, keepalive });
}
