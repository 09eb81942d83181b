// The station form works without this. It only saves round trips and mishaps.
const form = document.getElementById("station-form");
const live = document.getElementById("live");
const failed = document.getElementById("live-failed");
form.classList.add("scripted");

// Each reading arrives in the results panel, and is shown under its own box.
function showReadings() {
  for (const slot of form.querySelectorAll("[data-reading]")) {
    const source = live.querySelector(`[data-reading-of="${slot.dataset.reading}"]`);
    const said = slot.parentElement.querySelector(".error:not(.reading)");
    slot.textContent = source && !said ? source.textContent : "";
    slot.classList.toggle("error", Boolean(source && "error" in source.dataset));
  }
}
showReadings();

live.addEventListener("htmx:afterSettle", () => {
  failed.hidden = true;
  showReadings();
});
for (const name of ["htmx:sendError", "htmx:responseError"]) {
  live.addEventListener(name, () => {
    failed.hidden = false;
    // Results of older inputs must not stay on show.
    for (const part of form.querySelectorAll("#live, #live-standing, #live-figures")) part.replaceChildren();
  });
}

// The error of the last save no longer describes a box that is being retyped.
form.addEventListener("input", ({ target }) => {
  target.closest(".box")?.querySelector(".error:not(.reading)")?.remove();
  target.removeAttribute("aria-invalid");
});

const HOLDS_VALUE = ":is([placeholder]:not(:placeholder-shown), input:checked, option:checked:not(:first-child))";
function open(box) {
  const section = box.closest("details");
  if (section) section.open = true;
}
function goTo(id) {
  const target = document.getElementById(id);
  if (!target || !form.contains(target)) return;
  open(target);
  target.scrollIntoView({ block: "center" });
  (target.matches("fieldset") ? target.querySelector("input") : target).focus({ preventScroll: true });
}
if (location.hash.startsWith("#id_")) addEventListener("load", () => goTo(location.hash.slice(1)));

// Links to a box, and the ways out, which do here what Typed.after() does on the server.
document.addEventListener("click", (event) => {
  const control = event.target.closest('a[href^="#id_"], button[value^="fill?"]');
  if (!control) return;
  event.preventDefault();
  let id = (control.getAttribute("href") ?? control.formAction).split("#")[1];
  for (const [name, text] of new URLSearchParams(control.value?.replace("fill?", ""))) {
    const isList = name === "measures";
    const boxes = isList ? [...form.elements[name]].filter((box) => text.split(" ").includes(box.value)) : [form.elements[name]];
    for (const box of boxes) {
      Object.assign(box, isList ? { checked: true } : { value: text });
      open(box);
      box.dispatchEvent(new Event("input", { bubbles: true }));
    }
    if (id === `id_${name}`) id = boxes[0].id;
  }
  goTo(id);
});

// Arrow keys pass through every choice, so what one brings about is undone by the next.
const { installation, antenna_type: type, tracking } = form.elements;
const isFor = (choices, { value }) => choices.split(" ").includes(value);
type.addEventListener("input", () => {
  for (const section of form.querySelectorAll("[data-opens-for]")) {
    section.open = isFor(section.dataset.opensFor, type) || Boolean(section.querySelector(HOLDS_VALUE));
  }
});

const homes = [...form.querySelectorAll("[data-usual-for]")].map((check) => [check, check.parentElement]);
function showUsualMeasures() {
  for (const [check, home] of homes) {
    (isFor(check.dataset.usualFor, installation) ? document.getElementById("usual-measures") : home).append(check);
  }
  for (const [, home] of homes) home.parentElement.open = Boolean(home.querySelector(HOLDS_VALUE));
}
showUsualMeasures();

let chosenTracking = tracking.value;
tracking.addEventListener("input", () => (chosenTracking = tracking.value));
installation.addEventListener("input", () => {
  showUsualMeasures();
  tracking.value = isFor("vehicle vessel aircraft", installation) ? "yes" : chosenTracking;
});

function showSiteChoice() {
  const choice = document.getElementById("new-site-name");
  if (choice) choice.hidden = form.elements.site.value.trim() === choice.dataset.stored;
}
showSiteChoice();
form.elements.site.addEventListener("input", showSiteChoice);

// drafts.js has restored a draft.
form.addEventListener("input", ({ target }) => {
  if (target !== form) return;
  showUsualMeasures();
  showSiteChoice();
  form.querySelectorAll(`details ${HOLDS_VALUE}`).forEach(open);
  chosenTracking = tracking.value;
});

// Signing in again, in another tab, changes the token that this form must send.
function refreshToken() {
  const token = document.cookie.match(/(?:^|; )csrftoken=(\w+)/);
  if (token) form.elements.csrfmiddlewaretoken.value = token[1];
}
form.addEventListener("input", refreshToken);

// A double click would save a new station and then refuse it as its own duplicate.
let sentAt = -Infinity;
window.addEventListener("pageshow", () => (sentAt = -Infinity));
form.addEventListener("submit", (event) => {
  refreshToken();
  if (event.timeStamp - sentAt < 3000) event.preventDefault();
  else sentAt = event.timeStamp;
});
