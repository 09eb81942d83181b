// Selecting works without this. It keeps the rows' boxes in step with the one for the whole view.
const whole = document.querySelector('.pick [name="whole"]');
const rows = [...document.querySelectorAll('.pick [name="row"]')];
whole?.addEventListener("change", () => rows.forEach((row) => (row.checked = whole.checked)));

let last = null;
for (const [index, row] of rows.entries()) {
  row.addEventListener("click", (event) => {
    if (event.shiftKey && last !== null) {
      const range = rows.slice(Math.min(last, index), Math.max(last, index) + 1);
      for (const each of range) each.checked = row.checked;
    }
    last = index;
    whole.checked = false;
  });
}

// A double click would do it, and then report the selection as used up.
let sentAt = -Infinity;
document.getElementById("confirm")?.addEventListener("submit", (event) => {
  if (event.timeStamp - sentAt < 10_000) event.preventDefault();
  else sentAt = event.timeStamp;
});

// Choosing a field fetches its boxes. The button returns if that fails.
const choice = document.getElementById("field-choice");
if (choice) {
  const { field } = choice.elements;
  choice.classList.add("scripted");
  for (const name of ["htmx:sendError", "htmx:responseError"]) {
    choice.addEventListener(name, () => choice.classList.remove("scripted"));
  }
  // It may have been chosen before the scripts arrived.
  addEventListener("load", () => {
    const shown = document.querySelector('#value [name="field"]')?.value ?? "";
    if (field.value !== shown) field.dispatchEvent(new Event("change"));
  });
}
