// Clicking a picture fills in the pixels of its two points, in turn.
(() => {
  const form = document.getElementById("scale");
  if (!form) return;
  const svg = form.querySelector("svg");
  const boxes = [1, 2].map((point) => ["x", "y"].map((axis) => form.elements[axis + point]));
  let next = 0;

  function show() {
    const size = svg.viewBox.baseVal.width / 50;
    const marks = boxes.map((pair, index) => {
      const [x, y] = pair.map((box) => parseInt(box.value, 10));
      if (!(x >= 0 && y >= 0)) return "";
      return `<path stroke-width="${size / 6}" d="M${x - size},${y}h${2 * size}M${x},${y - size}v${2 * size}"/>
        <text x="${x + size / 2}" y="${y - size / 2}" font-size="${1.5 * size}" stroke-width="${size / 4}">${index + 1}</text>`;
    });
    svg.querySelector("g").innerHTML = marks.join("");
  }

  svg.addEventListener("click", ({ clientX, clientY }) => {
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(svg.getScreenCTM().inverse());
    [boxes[next][0].value, boxes[next][1].value] = [Math.round(x), Math.round(y)];
    next = 1 - next;
    show();
  });
  form.addEventListener("input", show);
  show();
})();
