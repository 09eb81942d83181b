// A site's plan, to scale. Points are meters east and north of the site; spots are pixels.
const NS = "http://www.w3.org/2000/svg";
const RADIANS = Math.PI / 180;

// The next of 1, 2, 5, 10, 20 and so on.
function roundUp(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * [1, 2, 5, 10].find((step) => step * power >= least);
}

function add(parent, tag, attributes, text = "") {
  const element = document.createElementNS(NS, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  return parent.appendChild(element);
}

export const meters = (value) => `${Number(value.toFixed(1)).toLocaleString("en-US")} m`;
export const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

export class Plan {
  contours = [];
  buildingsOver = [];

  constructor(svg, map, antennas, buildings) {
    Object.assign(this, { svg, map, antennas, buildings });
  }

  // Pixels a meter.
  get scale() {
    return this.map.scale;
  }

  get size() {
    return [this.svg.clientWidth, this.svg.clientHeight];
  }

  // What is drawn or moved lands on a multiple of this, which is a few pixels.
  get step() {
    return roundUp(2 / this.scale);
  }

  snapped(point) {
    return point.map((value) => Math.round(value / this.step) * this.step);
  }

  keepInView(point) {
    const spot = this.map.projection(point);
    const by = spot.map((value, axis) => value - Math.min(this.size[axis] - 20, Math.max(20, value)));
    if (by.some(Boolean)) this.map.leaflet.panBy(by, { animate: false });
  }

  fit(points) {
    const around = this.antennas.length ? this.antennas.map(({ at }) => at) : [[0, 0]];
    const room = points.length ? 12 : 45;
    const all = [...points, ...around.flatMap(([e, n]) => [[e - room, n - room], [e + room, n + room]])];
    const spans = [0, 1].map((axis) => all.map((point) => point[axis]));
    const center = spans.map((span) => (Math.min(...span) + Math.max(...span)) / 2);
    const scales = spans.map((span, axis) => this.size[axis] / (Math.max(...span) - Math.min(...span)));
    this.map.show(center, 0.8 * Math.min(...scales));
  }

  // In words, as the form for one place would take it.
  sight(point) {
    const from = this.antennas.length ? this.antennas : [{ name: "the site", at: [0, 0] }];
    const { name, at } = from.reduce((a, b) => (apart(b.at, point) < apart(a.at, point) ? b : a));
    const bearing = (Math.round(Math.atan2(point[0] - at[0], point[1] - at[1]) / RADIANS) + 360) % 360;
    return `${meters(apart(at, point))} at ${bearing}° from ${name}.`;
  }

  draw({ sketches, selected, corner, antenna, draft, cross, marks }) {
    const layer = document.createDocumentFragment();
    this.spotOf = this.map.projection;
    this.#ground(layer);
    sketches.forEach((sketch, index) => this.#place(layer, sketch, index, index === selected, marks[index]));
    for (const { at, complies } of marks) {
      const [x, y] = this.spotOf(at);
      if (!complies) add(layer, "path", { class: "worst over", d: `M${x - 5},${y - 5}l10,10m0,-10l-10,10` });
    }
    if (selected !== null) this.#handles(layer, sketches[selected], selected, corner);
    this.antennas.forEach((each, index) => this.#antenna(layer, each, index, index === antenna));
    if (draft.length) add(layer, "path", { class: "draft", d: this.#path(cross ? [...draft, cross] : draft) });
    for (const [cx, cy] of draft.map((point) => this.spotOf(point))) add(layer, "circle", { class: "corner", cx, cy, r: 4 });
    if (cross) add(layer, "path", { class: "cross", d: `M${this.spotOf(cross)}m-9,0h18m-9,-9v18` });
    this.#scaleAndNorth(layer);
    return layer;
  }

  // `corners` are its top left, top right and bottom left ones, in meters.
  placePicture(picture, corners) {
    const [at, right, down] = corners.map(this.spotOf);
    const side = (end, name) => end.map((value, axis) => (value - at[axis]) / picture.getAttribute(name));
    picture.style.transform = `matrix(${[...side(right, "width"), ...side(down, "height"), ...at]})`;
  }

  #path(points, closed = false) {
    return `M${points.map((point) => this.spotOf(point)).join("L")}${closed ? "Z" : ""}`;
  }

  #ground(layer) {
    const [width, height] = this.size;
    const gap = roundUp(40 / this.scale) * this.scale;
    const [left, top] = this.spotOf([0, 0]).map((value) => value % gap);
    let d = "";
    for (let x = left; x < width; x += gap) d += `M${x},0V${height}`;
    for (let y = top; y < height; y += gap) d += `M0,${y}H${width}`;
    add(layer, "path", { class: "grid", d });
    for (const isOver of [false, true]) {
      const some = this.buildings.filter(({ number }) => this.buildingsOver.includes(number) === isOver);
      if (some.length) add(layer, "path", { class: `building ${isOver ? "over" : ""}`, d: some.map(({ corners }) => this.#path(corners, true)).join("") });
    }
    for (const { number, corners } of this.buildings) {
      const spots = [corners[0], corners[corners.length >> 1]].map(this.spotOf);
      const [x, y] = spots[0].map((value, axis) => (value + spots[1][axis]) / 2);
      if (apart(...spots) > 30 && x > 0 && x < width && y > 0 && y < height) {
        add(layer, "text", { class: "contour", x, y: y + 4, "text-anchor": "middle" }, this.buildingsOver.includes(number) ? `${number}: over` : number);
      }
    }
    const labeled = [];
    for (const { label, lines } of [...this.contours].sort((a, b) => (b.level === 1) - (a.level === 1))) {
      add(layer, "path", { class: "contour", d: lines.map((line) => this.#path(line)).join("") });
      const spots = lines.flat().map((point) => this.spotOf(point));
      const seen = spots.filter(([x, y]) => x > 60 && x < width - 60 && y > 20 && y < height - 50);
      if (!seen.length || seen.every((spot) => apart(spot, seen[0]) < 60)) continue;
      const [x, y] = seen.reduce((a, b) => (b[1] > a[1] ? b : a));
      if (labeled.some((other) => Math.abs(other - y) < 14)) continue;
      labeled.push(y);
      add(layer, "text", { class: "contour", x, y: y + 12, "text-anchor": "middle" }, label);
    }
  }

  #antenna(layer, { name, at, diameter_m, azimuths }, index, isSelected) {
    const [cx, cy] = this.spotOf(at);
    const r = Math.max(3, (diameter_m * this.scale) / 2);
    const reach = r + (this.antennas.length > 6 ? 12 : 60);
    for (const azimuth of azimuths.map((degrees) => degrees * RADIANS)) {
      add(layer, "path", { class: "azimuth", d: `M${cx},${cy}l${reach * Math.sin(azimuth)},${-reach * Math.cos(azimuth)}` });
    }
    add(layer, "circle", { class: "antenna", cx, cy, r });
    add(layer, "circle", {
      class: `handle ${isSelected ? "selected" : ""}`, cx, cy, r: r + 6, "data-antenna": index, id: `antenna-${index}`,
      tabindex: 0, role: "button", "aria-label": `Antenna ${name}`,
    });
    const label = this.antennas.length === 1 ? name : index + 1;
    if (this.antennas.length <= 60) add(layer, "text", { x: cx, y: cy - r - 4, "text-anchor": "middle" }, label);
  }

  #place(layer, { name, kind, shape, corners }, index, isSelected, mark) {
    const over = mark && !mark.complies ? "over" : "";
    const group = add(layer, "g", {
      class: `place ${kind === "fence" ? kind : ""} ${over} ${isSelected ? "selected" : ""}`,
      "data-place": index, id: `place-${index}`, tabindex: 0, role: "button", "aria-label": name,
    });
    const spots = corners.map((point) => this.spotOf(point));
    const dot = `M${spots[0]}m-5,0a5,5 0 1 0 10,0a5,5 0 1 0 -10,0`;
    const d = shape === "point" ? dot : this.#path(corners, shape === "outline");
    add(group, "path", { class: "reach", d });
    add(group, "path", { class: `shown ${shape !== "line" && kind !== "fence" ? "filled" : ""}`, d });
    const [xs, ys] = [0, 1].map((axis) => spots.map((spot) => spot[axis]));
    const [x, y] = shape === "line" ? spots[0].map((value, axis) => (value + spots[1][axis]) / 2) : [(Math.min(...xs) + Math.max(...xs)) / 2, Math.min(...ys)];
    add(group, "text", { class: over, x, y: y - 12, "text-anchor": "middle" }, over ? `${name}: exceeds` : name);
  }

  #handles(layer, { name, shape, corners }, index, current) {
    if (shape === "point") return;
    const spots = corners.map((point) => this.spotOf(point));
    const r = matchMedia("(pointer: coarse)").matches ? 16 : 9;
    const group = document.createElementNS(NS, "g");
    spots.forEach(([cx, cy], at) => {
      const next = spots[at + 1] ?? (shape === "outline" ? spots[0] : null);
      if (next && apart(next, [cx, cy]) > 6 * r) {
        const middle = { cx: (cx + next[0]) / 2, cy: (cy + next[1]) / 2 };
        add(group, "circle", { class: "between", ...middle, r: 3.5 });
        add(group, "circle", { class: "handle", ...middle, r, "data-place": index, "data-after": at });
      }
      add(group, "circle", { class: at === current ? "corner current" : "corner", cx, cy, r: 4.5 });
      add(group, "circle", {
        class: "handle", cx, cy, r, "data-place": index, "data-corner": at, id: `corner-${at}`,
        tabindex: 0, role: "button", "aria-label": `${name}, corner ${at + 1}`,
      });
    });
    layer.querySelector(`#place-${index}`).after(group); // so that Tab goes on to its corners
  }

  #scaleAndNorth(layer) {
    const [width, height] = this.size;
    const length = roundUp(40 / this.scale);
    add(layer, "path", { class: "bar", d: `M14,${height - 20}v6h${length * this.scale}v-6` });
    add(layer, "text", { x: 14, y: height - 26 }, meters(length));
    add(layer, "path", { class: "bar", d: `M${width - 22},52V26m-5,8l5,-8l5,8` });
    add(layer, "text", { x: width - 22, y: 20, "text-anchor": "middle" }, "N");
  }
}
