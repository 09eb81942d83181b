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
    live.replaceChildren(); // results of older inputs must not stay on show
  });
}

// The error of the last save no longer describes a box that is being retyped.
form.addEventListener("input", ({ target }) => {
  target.closest(".box")?.querySelector(".error:not(.reading)")?.remove();
  target.removeAttribute("aria-invalid");
});

const presets = [...form.querySelectorAll("[data-preset]")];
const presetCodes = presets.flatMap((button) => button.dataset.preset.split(" "));
for (const button of presets) {
  button.addEventListener("click", (event) => {
    event.preventDefault();
    const codes = button.dataset.preset.split(" ");
    for (const box of form.elements.measures) {
      if (presetCodes.includes(box.value)) box.checked = codes.includes(box.value);
    }
    const height = form.elements.center_height_m;
    if (codes.includes("out_of_reach") && !height.value) height.focus();
    form.dispatchEvent(new Event("input"));
  });
}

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
