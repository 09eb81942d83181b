// Drawing places, and moving them and the antennas. The server judges each drawing, and stores it only on Save.
import { EXAMPLES, readCoordinate } from "./coordinates.js";
import { Plan, apart, meters } from "./plan.js";
import { SiteMap } from "./site_map.js";

const byId = (id) => document.getElementById(id);
const dataOf = (id) => JSON.parse(byId(id)?.textContent ?? "null") ?? [];
const [form, svg, results] = ["drawing", "plan", "results"].map(byId);
const button = (action) => form.querySelector(`[data-do="${action}"]`);
const boxes = [...form.querySelectorAll("[data-of]")];

const TOOLS = {
  fence: { name: "Fence", kind: "fence", shape: "outline" },
  building: { name: "Building", kind: "public", shape: "outline" },
  path: { name: "Path", kind: "public", shape: "line" },
  point: { name: "Point", kind: "public", shape: "point" },
};
const LEAST_CORNERS = { point: 1, line: 2, outline: 3 };
const ADVICE = {
  none: "Choose what to draw, or drag an antenna, a place or its corners. Drag the ground to see more of it.",
  outline: "Drag a rectangle, or click each corner and then the first one again.",
  line: "Click each corner, and then Finish.",
  point: "Click where people are.",
};
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

const opened = JSON.parse(form.elements.drawing.value);
form.hidden = false; // the map measures itself
const state = { sketches: opened.sketches, selected: null, corner: null, antenna: null, draft: [], cross: null, marks: [] };
const map = new SiteMap(byId("site-map"), opened.origin);
const plan = new Plan(svg, map, dataOf("antennas"), dataOf("buildings"));
const homes = plan.antennas.map(({ at }) => at);
const pictureCorners = dataOf("backdrop-corners").map(([longitude, latitude]) => map.toMeters([latitude, longitude]));

function showContours() {
  const contours = dataOf(byId("moved-contours") ? "moved-contours" : "contours");
  plan.contours = contours.filter(({ surface }) => surface === "ground");
}

// The drawing, as the server takes it.
function written() {
  const moves = plan.antennas.filter(({ at }, index) => apart(at, homes[index]) > 1e-6);
  return JSON.stringify({ origin: opened.origin, sketches: state.sketches, moved: Object.fromEntries(moves.map(({ id, at }) => [id, at])) });
}

function restore(version) {
  const { sketches, moved } = JSON.parse(version);
  state.sketches = sketches;
  plan.antennas.forEach((antenna, index) => (antenna.at = moved[antenna.id] ?? homes[index]));
}

restore(form.elements.drawing.value);
showContours();
const versions = [written()];
let tool = null;
let isDrawingPlan = false;

const chosen = () => state.sketches[state.selected];
const moved = (point, by) => [point[0] + by[0], point[1] + by[1]];
const held = () => (tool ? state.cross : (plan.antennas[state.antenna]?.at ?? chosen()?.corners[state.corner ?? 0]));
const canFinish = () => tool && state.draft.length >= LEAST_CORNERS[tool.shape];
const canLoseCorner = () => state.corner !== null && chosen().corners.length > LEAST_CORNERS[chosen().shape];

function show(focusId = svg.contains(document.activeElement) && document.activeElement.id) {
  isDrawingPlan = true; // replacing the shapes moves the focus, which is no choice of the user's
  svg.replaceChildren(plan.draw(state));
  if (pictureCorners.length) plan.placePicture(byId("backdrop"), pictureCorners);
  if (focusId) (byId(focusId) ?? svg).focus({ preventScroll: true });
  isDrawingPlan = false;
  svg.classList.toggle("drawing", Boolean(tool));
  for (const each of form.querySelectorAll("[data-tool]")) {
    each.setAttribute("aria-pressed", TOOLS[each.dataset.tool] === tool);
  }
  byId("advice").textContent = ADVICE[tool?.shape ?? "none"];
  byId("selected").hidden = !chosen();
  byId("height-box").hidden = chosen()?.kind === "fence";
  for (const box of chosen() ? boxes : []) box.value = chosen()[box.dataset.of];
  button("finish").disabled = !canFinish();
  button("undo").disabled = versions.length < 2 && !state.draft.length;
  button("removeCorner").hidden = !canLoseCorner();
  showPosition();
}

// Typed coordinates move what the mouse would: a corner, a whole place, an antenna or the cross.
const axes = [...form.querySelectorAll("[data-axis]")];

let refused = null; // the box whose text could not be read
let isTyped = false; // the cross, which the mouse then leaves where it is

function refuse(box, fault = "") {
  refused = box;
  byId("position-error").textContent = fault;
}

function showPosition() {
  byId("position").hidden = !held();
  button("addCorner").hidden = !tool;
  if (!held()) return;
  const part = state.corner === null ? (chosen()?.corners.length > 1 ? ", by its first corner" : "") : `, corner ${state.corner + 1}`;
  byId("position-of").textContent = tool ? "The next corner" : `Position of ${(plan.antennas[state.antenna] ?? chosen()).name}${part}`;
  const values = [...held().map((each) => each.toFixed(2)), ...map.toDegrees(held()).map((each) => each.toFixed(7))];
  axes.forEach((box, axis) => ![document.activeElement, refused].includes(box) && (box.value = box.defaultValue = Number(values[axis])));
}

function typePosition(box) {
  const axis = Number(box.dataset.axis);
  const typed = axis < 2 ? [...held()] : map.toDegrees(held());
  typed[axis % 2] = readCoordinate(box.value, axis);
  if (Number.isNaN(typed[axis % 2])) return refuse(box, `Enter it as ${EXAMPLES[axis]}.`);
  const point = axis < 2 ? typed : map.toMeters(typed);
  if (apart(point, [0, 0]) > 50000) return refuse(box, "That is over 50 km from the site. Check its sign.");
  if (tool) [state.cross, isTyped] = [point, true];
  else shift(heldCorners(), point.map((value, index) => value - held()[index]));
  plan.keepInView(point);
  commit();
}

for (const box of axes) {
  box.addEventListener("change", () => typePosition(box));
  box.addEventListener("keydown", (event) => event.key === "Enter" && (event.preventDefault(), typePosition(box)));
}

function say(point, size = "") {
  byId("pointer").textContent = size + plan.sight(point);
}

// One request at a time, and only the answer to the latest drawing is shown.
let isAsking = false;
let timer;
async function ask() {
  if (isAsking) return;
  isAsking = true;
  refreshToken();
  const asked = form.elements.drawing.value;
  let html = null;
  try {
    const response = await fetch(form.dataset.live, { method: "POST", body: new FormData(form) });
    if (response.ok && !response.redirected) html = await response.text();
  } catch {
    // said below
  }
  isAsking = false;
  if (asked !== form.elements.drawing.value) return ask();
  results.innerHTML = html ?? "";
  results.setAttribute("aria-busy", false);
  byId("failed").hidden = html !== null;
  state.marks = dataOf("marks");
  plan.buildingsOver = dataOf("buildings-over");
  showContours();
  show();
}

function send() {
  form.elements.drawing.value = written();
  state.marks = [];
  results.setAttribute("aria-busy", true);
  clearTimeout(timer);
  timer = setTimeout(ask, 200);
}

function commit(focusId) {
  refuse(null);
  const now = written();
  if (now !== versions.at(-1)) versions.push(now);
  if (now !== form.elements.drawing.value) send();
  show(focusId);
}

function select(index, corner = null, antenna = null) {
  refuse(null);
  isTyped = false;
  Object.assign(state, { selected: index, corner, antenna });
}

// False if it is nothing that can be selected.
function selectElement(element) {
  const { place, corner, antenna } = element.closest("[data-place], [data-antenna]")?.dataset ?? {};
  if (tool || (place ?? antenna) === undefined) return false;
  select(...[place, corner, antenna].map((each) => (each === undefined ? null : Number(each))));
  return true;
}

function useTool(next) {
  tool = next;
  Object.assign(state, { draft: [], cross: null });
  select(null);
}

function freeName(stem) {
  let name = stem;
  for (let n = 2; state.sketches.some((each) => each.name === name); n++) name = `${stem} ${n}`;
  return name;
}

// A corner that is within `slack` meters of the first or the last ends the shape.
function addCorner(point, slack = 0.001) {
  const isNear = (corner) => corner && apart(corner, point) < slack;
  if (isNear(state.draft.at(-1)) || (tool.shape === "outline" && isNear(state.draft[0]))) {
    return actions.finish();
  }
  state.draft.push(point);
  tool.shape === "point" ? actions.finish() : show();
}

function splitAfter(index) {
  const { corners } = chosen();
  const next = corners[index + 1] ?? corners[0];
  corners.splice(index + 1, 0, corners[index].map((value, axis) => (value + next[axis]) / 2));
  state.corner = index + 1;
}

const actions = {
  finish() {
    if (!canFinish()) return;
    const sketch = { ...tool, height: "", corners: state.draft };
    // A site has one fence, so a new one takes the place of the old.
    const old = state.sketches.findIndex((each) => each.kind === "fence" && tool.kind === "fence");
    sketch.name = state.sketches[old]?.name ?? freeName(tool.name);
    const index = old < 0 ? state.sketches.length : old;
    state.sketches[index] = sketch;
    useTool(null);
    select(index);
    // There is no verdict until a building has its height.
    commit(sketch.shape === "outline" && sketch.kind !== "fence" ? "place-height" : `place-${index}`);
  },
  undo() {
    if (state.draft.pop() || versions.length < 2) return show();
    versions.pop();
    restore(versions.at(-1));
    select(null);
    commit();
  },
  remove() {
    state.sketches.splice(state.selected, 1);
    select(null);
    commit("plan");
  },
  removeCorner() {
    if (!canLoseCorner()) return;
    chosen().corners.splice(state.corner, 1);
    state.corner = null;
    commit(`place-${state.selected}`);
  },
  addCorner: () => (refused ? refused.focus() : addCorner(state.cross)),
  zoomIn: () => map.show(map.center, map.scale * 1.5),
  zoomOut: () => map.show(map.center, map.scale / 1.5),
  fit: () => plan.fit(state.sketches.flatMap((each) => each.corners)),
  tiles() {
    const isShown = button("tiles").getAttribute("aria-pressed") === "false";
    const tell = (text) => (byId("no-tiles").textContent = text);
    button("tiles").setAttribute("aria-pressed", isShown);
    tell("");
    map.showTiles(button("tiles").dataset.address, isShown, () => tell("No imagery arrived. The server may be out of reach."));
  },
};

form.addEventListener("click", ({ target: { dataset } }) => {
  if (dataset.do) actions[dataset.do]();
  if (!dataset.tool) return;
  useTool(tool === TOOLS[dataset.tool] ? null : TOOLS[dataset.tool]);
  if (tool) state.cross = plan.snapped(map.center);
  show("plan");
});

for (const box of boxes) {
  box.addEventListener("input", () => {
    chosen()[box.dataset.of] = box.value;
    send();
    show();
  });
  box.addEventListener("change", () => commit());
  box.addEventListener("keydown", (event) => event.key === "Enter" && event.preventDefault());
}

// A mouse, a pen and a finger all arrive as pointers. The map takes those that hold nothing.
let drag = null;

function spotOf({ clientX, clientY }) {
  const { left, top } = svg.getBoundingClientRect();
  return [clientX - left - svg.clientLeft, clientY - top - svg.clientTop];
}

function cancelDrag() {
  if (drag?.corners) restore(versions.at(-1));
  if (drag?.isRectangle) state.draft = [];
  if (drag) state.corner = null;
  drag = null;
  show();
}

svg.addEventListener("pointerdown", (event) => {
  if (event.button) return;
  if (!event.isPrimary) return cancelDrag(); // two fingers pinch
  svg.focus({ preventScroll: true }); // which ends the typing in a box, for what was selected then
  isTyped = false;
  const spot = spotOf(event);
  const { after } = event.target.dataset;
  const holds = selectElement(event.target);
  const drawsRectangle = tool?.shape === "outline" && !state.draft.length;
  map.leaflet.dragging[holds || drawsRectangle ? "disable" : "enable"]();
  svg.setPointerCapture(event.pointerId);
  drag = { spot, from: map.pointAt(spot), slack: event.pointerType === "mouse" ? 4 : 10, drawsRectangle };
  if (holds && after !== undefined) splitAfter(Number(after));
  if (holds) drag.corners = structuredClone(heldCorners());
  show();
});

svg.addEventListener("pointermove", (event) => {
  const spot = spotOf(event);
  const point = map.pointAt(spot);
  say(plan.snapped(point));
  if (drag && apart(spot, drag.spot) > drag.slack) drag.hasMoved = true;
  if (drag?.hasMoved) follow(point);
  else if (tool && !isTyped && !axes.includes(document.activeElement)) state.cross = plan.snapped(point);
  if (tool || drag?.hasMoved) show();
});

function follow(point) {
  if (drag.corners) {
    const by = plan.snapped([point[0] - drag.from[0], point[1] - drag.from[1]]);
    shift(drag.corners, by);
  } else if (drag.drawsRectangle) {
    const [a, b] = [plan.snapped(drag.from), plan.snapped(point)];
    Object.assign(state, { draft: [a, [b[0], a[1]], b, [a[0], b[1]]], cross: a });
    drag.isRectangle = true;
    say(b, `${meters(Math.abs(b[0] - a[0]))} by ${meters(Math.abs(b[1] - a[1]))}. `);
  }
}

const heldCorners = () => chosen()?.corners ?? [held()];

// Moves the selected antenna or corner, or else the whole place. A closed line stays closed.
function shift(corners, by) {
  const one = corners[state.corner];
  const shifted = corners.map((each) => (!one || !apart(each, one) ? moved(each, by) : each));
  if (chosen()) chosen().corners = shifted;
  else plan.antennas[state.antenna].at = shifted[0];
  say(held());
}

svg.addEventListener("pointerup", () => {
  const ended = drag;
  drag = null;
  if (!ended) return;
  if (ended.corners && !chosen()) return commit(`antenna-${state.antenna}`);
  if (ended.corners) return commit(state.corner === null ? `place-${state.selected}` : `corner-${state.corner}`);
  if (ended.isRectangle) {
    const [a, b, c] = state.draft;
    if (apart(a, b) && apart(b, c)) return actions.finish();
    state.draft = [];
  } else if (!ended.hasMoved) {
    if (tool) return addCorner((state.cross = plan.snapped(ended.from)), 10 / plan.scale);
    select(null);
  }
  show();
});

svg.addEventListener("pointercancel", cancelDrag);

// The wheel scrolls the page until the plan has been clicked.
svg.addEventListener("wheel", (event) => {
  map.leaflet.scrollWheelZoom[svg.contains(document.activeElement) || event.ctrlKey ? "enable" : "disable"]();
}, { passive: true });

form.addEventListener("focusin", ({ target }) => {
  if (isDrawingPlan || !selectElement(target)) return;
  plan.keepInView(held());
  say(held());
  show();
});

function onArrow(by) {
  if (tool) {
    state.cross = moved(state.cross ?? plan.snapped(map.center), by);
    plan.keepInView(state.cross);
    say(state.cross);
  } else if (held() && document.activeElement !== svg) {
    shift(heldCorners(), by);
    plan.keepInView(held());
  } else {
    map.show(moved(map.center, by.map((value) => value * 10)));
  }
  commit();
}

svg.addEventListener("keydown", (event) => {
  const { key } = event;
  const step = plan.step * (event.shiftKey ? 10 : 1);
  if (event.ctrlKey || event.metaKey || event.altKey) {
    if (key !== "z" || event.altKey) return;
    actions.undo();
  } else if (ARROWS[key]) onArrow(ARROWS[key].map((value) => value * step));
  else if (key === "+" || key === "=") actions.zoomIn();
  else if (key === "-") actions.zoomOut();
  else if (key === "Escape") (useTool(null), show("plan"));
  else if (tool && key === " ") addCorner(state.cross, 10 / plan.scale);
  else if (tool && key === "Enter") tool.shape === "point" ? addCorner(state.cross) : actions.finish();
  else if (chosen() && key === "Enter") byId("place-name").focus();
  else if (held() && key === "Enter") axes[0].focus();
  else if (chosen() && (key === "Delete" || key === "Backspace")) {
    state.corner === null ? actions.remove() : actions.removeCorner();
  } else if (state.corner !== null && (key === "Insert" || key === " ")) {
    splitAfter(state.corner);
    commit(`corner-${state.corner}`);
  } else return;
  event.preventDefault();
});

// Signing in again, in another tab, changes the token that this form must send.
function refreshToken() {
  const token = document.cookie.match(/(?:^|; )csrftoken=(\w+)/);
  if (token) form.elements.csrfmiddlewaretoken.value = token[1];
}

let isLeaving = false;
form.addEventListener("submit", (event) => {
  if (refused) return event.preventDefault(), refused.focus();
  actions.finish();
  refreshToken();
  isLeaving = true;
});
byId("cancel").addEventListener("click", () => (isLeaving = true));
window.addEventListener("beforeunload", (event) => {
  const isChanged = written() !== versions[0] || "unsaved" in form.dataset;
  if (isChanged && !isLeaving) event.preventDefault();
});

map.leaflet.on("move zoom resize", () => show());
new ResizeObserver(() => map.leaflet.invalidateSize()).observe(svg);
actions.fit();
show();
send();
