// A file that is dropped on the page is read at once. Beside its text, a box shows its own mark.
(() => {
  const upload = document.getElementById("old-exhibit");
  if (upload) {
    document.addEventListener("dragover", (event) => {
      if (event.dataTransfer.types.includes("Files")) event.preventDefault();
    });
    document.addEventListener("drop", (event) => {
      if (!event.dataTransfer.files.length) return;
      event.preventDefault();
      const first = new DataTransfer();
      first.items.add(event.dataTransfer.files[0]);
      upload.elements.file.files = first.files;
      upload.requestSubmit();
    });
  }

  const text = document.querySelector(".old-exhibit");
  function show(id) {
    text.querySelector(".shown")?.classList.remove("shown");
    const mark = id && document.getElementById(id);
    if (!mark) return;
    mark.classList.add("shown");
    const [outer, inner] = [text, mark].map((each) => each.getBoundingClientRect());
    const visible = Math.min(outer.bottom, innerHeight) - outer.top;
    text.scrollTop += inner.top - outer.top - Math.max(visible, 150) / 2;
  }
  if (!text) return;
  document.addEventListener("focusin", ({ target }) => {
    if (target === text) return;
    show(target.dataset.at ?? target.closest(".box")?.querySelector(".found a")?.hash.slice(1));
  });
  document.addEventListener("click", (event) => {
    const choice = event.target.closest("[data-choice]");
    if (choice) {
      const box = choice.closest(".box").querySelector("input");
      box.value = choice.dataset.choice;
      box.dispatchEvent(new Event("input", { bubbles: true }));
      show(choice.dataset.at);
    }
    // Side by side, the page stays where it is.
    const link = event.target.closest(".found a");
    if (link && getComputedStyle(text).position === "sticky") event.preventDefault();
    if (link) show(link.hash.slice(1));
  });
  show(text.querySelector("mark")?.id);
  text.querySelector(".shown")?.classList.remove("shown");
})();
