// A link into a closed section opens it, which only newer browsers do by themselves.
(() => {
  function reveal() {
    const target = document.getElementById(location.hash.slice(1));
    const section = target?.closest("details:not([open])");
    if (!section) return;
    section.open = true;
    target.scrollIntoView();
  }
  addEventListener("hashchange", reveal);
  reveal();

  const menu = document.querySelector(".menu");
  if (!menu) return;
  addEventListener("click", (event) => menu.contains(event.target) || (menu.open = false));
  addEventListener("keydown", (event) => {
    if (event.key !== "Escape" || !menu.open) return;
    menu.open = false;
    menu.firstElementChild.focus();
  });
})();
