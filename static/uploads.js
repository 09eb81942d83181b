// The server turns an oversized request away unread, and what was typed with it.
for (const form of document.querySelectorAll("form:has([data-max-bytes])")) {
  const boxes = [...form.querySelectorAll("[data-max-bytes]")];
  form.addEventListener("change", () => {
    const total = boxes.reduce((sum, box) => sum + (box.files[0]?.size ?? 0), 0);
    for (const box of boxes) {
      const limit = Number(box.dataset.maxBytes);
      const message = `One save can send up to ${limit / 2 ** 20} MB. Choose a smaller file.`;
      box.setCustomValidity(total > limit && box.files.length ? message : "");
      box.reportValidity();
    }
  });
}
