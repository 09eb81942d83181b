// Warns before a changed form is left, and offers its text back on the user's return to it.
// It serves every form that posts and has no password box. Drafts stay in this tab, and are
// dropped on saving, on signing out, and when another account signs in.
// A form whose boxes can vary marks with data-redraw the button that redraws it without saving.
(() => {
  const { account, posted } = document.currentScript.dataset;
  const STORE = "radhaz-drafts";
  const SECRET = /password|secret|token/i;
  const unsavedPage = document.querySelector("[data-unsaved]");

  let state = { drafts: {} };
  function store() {
    try {
      sessionStorage.setItem(STORE, JSON.stringify(state));
    } catch {} // storage is full or forbidden, and the warning still works
  }
  try {
    state = JSON.parse(sessionStorage.getItem(STORE)) ?? state;
  } catch {}
  if (account && account !== state.account) state = { account, drafts: {} };

  // A save ends in a redirect. A form that comes back in answer to its post is still unsaved.
  const sent = state.sent;
  const wasRedirected = performance.getEntriesByType("navigation")[0]?.redirectCount > 0;
  if (sent && account && wasRedirected) delete state.drafts[sent];
  delete state.sent;
  store();

  const boxesOf = (form) =>
    [...form.querySelectorAll("input[name], select[name], textarea[name]")].filter(
      (box) => !["file", "submit", "button"].includes(box.type) && !SECRET.test(box.name),
    );
  const keyOf = (form) => new URL(form.getAttribute("action") ?? "", location.href).pathname;

  // Not through FormData, which a page's own script may rewrite as the form is sent.
  function textsOf(form) {
    const texts = {};
    for (const box of boxesOf(form)) {
      const isLeftOut = box.matches(":disabled, :is([type=checkbox], [type=radio]):not(:checked)");
      const chosen = isLeftOut ? [] : [...(box.selectedOptions ?? [box])];
      (texts[box.name] ??= []).push(...chosen.map(({ value }) => value));
    }
    return texts;
  }
  function asOpened(form) {
    // The boxes alone: a copy of a picture in the form would be loaded at each keystroke.
    const copy = document.createElement("form");
    for (const box of boxesOf(form)) {
      copy.append(Object.assign(box.cloneNode(true), { disabled: box.matches(":disabled") }));
    }
    HTMLFormElement.prototype.reset.call(copy);
    return textsOf(copy);
  }
  const same = (one, other) => JSON.stringify(one) === JSON.stringify(other);

  const forms = [...document.querySelectorAll('form[method="post" i]')].filter(
    (form) =>
      account &&
      !form.querySelector('[type="password"]') &&
      !form.matches("#changelist-form, [data-no-draft]") &&
      boxesOf(form).some((box) => box.type !== "hidden"),
  );
  const cameBack = (form) => Boolean(posted) && sent === keyOf(form);
  const isChanged = (form) => cameBack(form) || !same(textsOf(form), asOpened(form));
  const kept = new Set(); // the forms whose draft this page has written

  function keep(form) {
    if (isChanged(form)) {
      state.drafts[keyOf(form)] = textsOf(form);
      kept.add(form);
    } else if (kept.delete(form)) delete state.drafts[keyOf(form)];
    store();
  }

  // The hidden fields come back too, so that a save still notices what others changed since.
  function restore(form, draft) {
    const boxes = boxesOf(form);
    for (const box of boxes.filter(({ name }) => name in draft)) {
      const texts = draft[box.name];
      if (["checkbox", "radio"].includes(box.type)) box.checked = texts.includes(box.value);
      else if (box.options) for (const each of box.options) each.selected = texts.includes(each.value);
      else box.value = texts[boxes.filter(({ name }) => name === box.name).indexOf(box)] ?? "";
    }
    const absent = Object.keys(draft).filter((name) => !boxes.some((box) => box.name === name));
    const extra = boxes.filter(({ name }) => !(name in draft));
    const redraw = form.querySelector("[data-redraw]");
    if (redraw && (absent.length || extra.length)) {
      for (const box of extra) box.remove();
      for (const name of absent) {
        for (const value of draft[name]) form.append(element("input", { type: "hidden", name, value }));
      }
      redraw.click();
      return [];
    }
    form.dispatchEvent(new Event("input", { bubbles: true }));
    return absent.filter((name) => draft[name].some(Boolean));
  }

  function element(tag, properties, ...children) {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children);
    return made;
  }

  function offer(form, draft) {
    const button = (text, onclick) =>
      element("button", { type: "button", className: "btn btn-plain btn-sm button ms-2", onclick }, text);
    const note = element(
      "p",
      { className: "note warning", role: "status" },
      "You left this form with changes that were not saved.",
      button("Restore them", () => {
        const left = restore(form, draft).map((name) => `${name}: ${draft[name].join(", ")}`);
        if (left.length) note.replaceChildren(`The form has no box for ${left.join("; ")}`);
        else note.remove();
      }),
      button("Discard them", () => {
        delete state.drafts[keyOf(form)];
        keep(form);
        note.remove();
      }),
    );
    form.before(note);
  }

  for (const form of forms) {
    const draft = state.drafts[keyOf(form)];
    if (cameBack(form)) keep(form);
    else if (draft && !same(draft, textsOf(form))) offer(form, draft);
    for (const name of ["input", "change"]) form.addEventListener(name, () => keep(form));
  }

  let submitted = null;
  let isSigningOut = false;
  document.addEventListener("submit", (event) => {
    if (event.defaultPrevented) return;
    const form = event.target;
    submitted = form;
    isSigningOut = keyOf(form).endsWith("/logout/");
    if (unsavedPage) state.sent = sent;
    else if (forms.includes(form)) {
      keep(form);
      if (isChanged(form)) state.sent = keyOf(form);
    }
    store();
  });
  addEventListener("beforeunload", (event) => {
    const isAtRisk = unsavedPage ? !submitted : forms.some((f) => f !== submitted && isChanged(f));
    submitted = null;
    if (isAtRisk) event.preventDefault();
  });
  document.addEventListener("input", () => (isSigningOut = false)); // they chose to stay
  addEventListener("pagehide", () => {
    if (isSigningOut) state = { drafts: {} };
    store();
  });
  // A page that Back brings out of the browser's cache may be another account's, or outdated.
  addEventListener("pageshow", ({ persisted }) => {
    if (!persisted) return;
    try {
      state = JSON.parse(sessionStorage.getItem(STORE)) ?? state;
    } catch {}
    if (account && state.account !== account) location.reload();
  });
})();
