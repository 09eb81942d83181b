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

// These buttons do here what Typed.after() does on the server.
const presets = [...form.querySelectorAll("[data-preset]")];
const codesOf = (button) => button.dataset.preset.split(" ");
const basic = document.getElementById("id_measures").dataset.basic.split(" ");
const heightAskedBy = { out_of_reach: "center_height_m", roof: "roof_height_m" };
for (const button of presets) {
  button.addEventListener("click", (event) => {
    event.preventDefault();
    const selected = new FormData(form).getAll("measures");
    const wholeSets = presets.map(codesOf).filter((set) => set.every((c) => selected.includes(c)));
    const replaced = [...basic, ...wholeSets.flat()];
    for (const box of form.elements.measures) {
      if (codesOf(button).includes(box.value)) box.checked = true;
      else if (replaced.includes(box.value)) box.checked = false;
    }
    if (button.value === "vehicle") form.elements.tracking.value = "yes";
    const height = form.elements[heightAskedBy[button.value]];
    if (height && !height.value) height.focus();
    form.dispatchEvent(new Event("input"));
  });
}

// The question comes and goes with the results, so the form listens for its button.
form.addEventListener("click", (event) => {
  if (!event.target.matches('button[value="no_roof"]')) return;
  event.preventDefault();
  form.elements.roof_height_m.value = "0";
  form.elements.roof_height_m.focus();
  form.dispatchEvent(new Event("input"));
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
