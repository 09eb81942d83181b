// The station form works without this. It only saves round trips.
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

live.addEventListener("htmx:afterRequest", (event) => {
  const { xhr } = event.detail;
  if (xhr.status === 200 || xhr.status === 401) failed.hidden = true;
});
live.addEventListener("htmx:afterSettle", showReadings);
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
