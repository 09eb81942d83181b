// A box's own unit would contradict one that is typed, as in 16 dBW, so it is then hidden.
(() => {
  function showUnits() {
    for (const unit of document.querySelectorAll("[data-box] input + .input-group-text")) {
      unit.hidden = /[\p{L}'"′″°%]\.?\s*$/u.test(unit.previousElementSibling.value);
    }
  }
  showUnits();
  addEventListener("input", showUnits);
})();
