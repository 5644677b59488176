// Continues a launch inside an LMS's frame. Without this script each page has a button to continue.

const SECRET = "stepmark-lti-browser";

// If cookies are blocked in the frame, a secret in sessionStorage identifies this browser instead.
const keeper = document.getElementById("keep-secret");
if (keeper) {
  try {
    sessionStorage.setItem(SECRET, keeper.dataset.secret);
    location.replace(keeper.dataset.onward);
  } catch {
    // Storage is blocked too, so the page stays and offers a new tab.
  }
}

const form = document.getElementById("send-at-once");
if (form) {
  try {
    if (form.elements.browser) form.elements.browser.value = sessionStorage.getItem(SECRET) ?? "";
  } catch {
    // The next page says that cookies are blocked.
  }
  form.submit();
}

document.getElementById("close-registration")?.addEventListener("click", () => {
  (window.opener ?? window.parent).postMessage({ subject: "org.imsglobal.lti.close" }, "*");
});
