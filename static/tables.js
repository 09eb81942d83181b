// On a narrow screen, a listing, a table of verdicts or one in the manual is stacked if it would run
// off the edge: each row becomes a block, and each cell gets its heading. tables.css lays that out.
(() => {
  const narrow = matchMedia("(max-width: 991px)");

  // For each column, its headings from the top down. One that spans columns gives its first words.
  function headings(table) {
    const grid = [...table.tHead.rows].map(() => []);
    [...table.tHead.rows].forEach((row, top) => {
      for (const cell of row.cells) {
        let left = 0;
        while (grid[top][left]) left++;
        for (const line of grid.slice(top, top + cell.rowSpan)) {
          for (let step = 0; step < cell.colSpan; step++) line[left + step] = cell;
        }
      }
    });
    return grid[0].map((_, column) => [...new Set(grid.map((line) => line[column]))].filter(Boolean));
  }

  function words(heading) {
    const shown = [...heading.childNodes].filter((node) => !node.matches?.(".visually-hidden"));
    const text = shown.map((node) => node.textContent).join(" ").trim();
    return heading.colSpan > 1 ? text.split(" (")[0] : text;
  }

  function label(table) {
    const labels = headings(table).map((cells) => cells.map(words).filter(Boolean));
    for (const row of table.querySelectorAll(":scope > :is(tbody, tfoot) > tr")) {
      let column = 0;
      for (const cell of row.cells) {
        const [first, ...rest] = labels[column] ?? [];
        if (first && cell.tagName === "TD" && cell.colSpan === 1) {
          cell.dataset.heading = [first, ...rest.map((each) => each.toLowerCase())].join(" ");
        }
        cell.classList.toggle("blank", /^–?$/.test(cell.textContent.trim()) && !cell.querySelector("input, select"));
        column += cell.colSpan;
      }
    }
  }

  function fit() {
    for (const table of document.querySelectorAll(".table:is(.listing, .manual *, :has(.verdict)):has(> thead)")) {
      table.classList.remove("stacked");
      if (narrow.matches && table.offsetWidth > table.parentElement.clientWidth + 1) {
        label(table);
        table.classList.add("stacked");
      }
    }
  }

  let width = innerWidth; // a phone's height changes as it scrolls
  addEventListener("resize", () => {
    if (width !== innerWidth) fit();
    width = innerWidth;
  });
  for (const event of ["load", "toggle", "htmx:afterSettle"]) addEventListener(event, fit, true);
  document.fonts.ready.then(fit);
  fit();
})();
