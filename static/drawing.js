// Drawing and dragging places. The server judges each drawing, and stores it only on Save.
import { Plan, apart, meters } from "./plan.js";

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
  none: "Choose what to draw, or drag a place or its corners. Drag the ground to see more of it.",
  outline: "Drag a rectangle, or click each corner and then the first one again.",
  line: "Click each corner, and then Finish.",
  point: "Click where people are.",
};
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

const opened = JSON.parse(form.elements.drawing.value);
const state = { sketches: opened.sketches, selected: null, corner: null, draft: [], cross: null, marks: [] };
const plan = new Plan(svg, dataOf("antennas"), dataOf("contours").filter(({ surface }) => surface === "ground"));
const versions = [JSON.stringify(state.sketches)];
let tool = null;
let isDrawingPlan = false;

const chosen = () => state.sketches[state.selected];
const moved = (point, by) => [point[0] + by[0], point[1] + by[1]];
const canFinish = () => tool && state.draft.length >= LEAST_CORNERS[tool.shape];
const canLoseCorner = () => state.corner !== null && chosen().corners.length > LEAST_CORNERS[chosen().shape];

function show(focusId = svg.contains(document.activeElement) && document.activeElement.id) {
  isDrawingPlan = true; // replacing the shapes moves the focus, which is no choice of the user's
  svg.replaceChildren(plan.draw(state));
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
  show();
}

function send() {
  form.elements.drawing.value = JSON.stringify({ origin: opened.origin, sketches: state.sketches });
  state.marks = [];
  results.setAttribute("aria-busy", true);
  clearTimeout(timer);
  timer = setTimeout(ask, 200);
}

function commit(focusId) {
  const now = JSON.stringify(state.sketches);
  if (now !== versions.at(-1)) versions.push(now);
  if (now !== JSON.stringify(JSON.parse(form.elements.drawing.value).sketches)) send();
  show(focusId);
}

function select(index, corner = null) {
  Object.assign(state, { selected: index, corner });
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

function addCorner(point) {
  const isNear = (corner) => corner && apart(corner, point) * plan.scale < 10;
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
    state.sketches = JSON.parse(versions.at(-1));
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
  zoomIn: () => (plan.zoom(1.5), show()),
  zoomOut: () => (plan.zoom(1 / 1.5), show()),
  fit: () => (plan.fit(state.sketches.flatMap((each) => each.corners)), show()),
};

form.addEventListener("click", ({ target: { dataset } }) => {
  if (dataset.do) actions[dataset.do]();
  if (!dataset.tool) return;
  useTool(tool === TOOLS[dataset.tool] ? null : TOOLS[dataset.tool]);
  if (tool) state.cross = plan.snapped(plan.center);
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

// A mouse, a pen and a finger all arrive as pointers. Two fingers pinch.
const pointers = new Map();
let drag = null;

function spotOf({ clientX, clientY }) {
  const { left, top } = svg.getBoundingClientRect();
  return [clientX - left - svg.clientLeft, clientY - top - svg.clientTop];
}

function cancelDrag() {
  if (drag?.corners) state.sketches = JSON.parse(versions.at(-1));
  if (drag?.isRectangle) state.draft = [];
  if (drag) state.corner = null;
  drag = null;
  show();
}

svg.addEventListener("pointerdown", (event) => {
  if (event.button) return;
  event.preventDefault();
  const spot = spotOf(event);
  const { place, corner, after } = event.target.closest("[data-place]")?.dataset ?? {};
  svg.setPointerCapture(event.pointerId);
  svg.focus({ preventScroll: true }); // which also ends the typing in a box
  pointers.set(event.pointerId, spot);
  if (pointers.size > 1) return cancelDrag();
  drag = { spot, from: plan.pointAt(spot), slack: event.pointerType === "mouse" ? 4 : 10 };
  if (tool || place === undefined) return;
  select(Number(place), corner === undefined ? null : Number(corner));
  if (after !== undefined) splitAfter(Number(after));
  drag.corners = structuredClone(chosen().corners);
  show();
});

svg.addEventListener("pointermove", (event) => {
  const spot = spotOf(event);
  const point = plan.pointAt(spot);
  if (pointers.size === 2 && pointers.has(event.pointerId)) {
    const [, other] = [...pointers].find(([id]) => id !== event.pointerId);
    plan.zoom(apart(spot, other) / (apart(pointers.get(event.pointerId), other) || 1), other);
    pointers.set(event.pointerId, spot);
    return show();
  }
  if (pointers.has(event.pointerId)) pointers.set(event.pointerId, spot);
  say(plan.snapped(point));
  if (drag && apart(spot, drag.spot) > drag.slack) drag.hasMoved = true;
  if (drag?.hasMoved) follow(spot, point);
  else if (tool) state.cross = plan.snapped(point);
  if (tool || drag?.hasMoved) show();
});

function follow(spot, point) {
  if (drag.corners) {
    const by = plan.snapped([point[0] - drag.from[0], point[1] - drag.from[1]]);
    shift(drag.corners, by);
  } else if (tool?.shape === "outline" && (drag.isRectangle || !state.draft.length)) {
    const [a, b] = [plan.snapped(drag.from), plan.snapped(point)];
    Object.assign(state, { draft: [a, [b[0], a[1]], b, [a[0], b[1]]], cross: a });
    drag.isRectangle = true;
    say(b, `${meters(Math.abs(b[0] - a[0]))} by ${meters(Math.abs(b[1] - a[1]))}. `);
  } else {
    plan.hold(drag.from, spot);
  }
}

// Moves the selected corner, or else the whole place. A closed line stays closed.
function shift(corners, by) {
  const held = corners[state.corner];
  chosen().corners = corners.map((each) => (!held || !apart(each, held) ? moved(each, by) : each));
  say(chosen().corners[state.corner ?? 0]);
}

svg.addEventListener("pointerup", (event) => {
  pointers.delete(event.pointerId);
  const ended = drag;
  drag = null;
  if (!ended) return;
  if (ended.corners) return commit(state.corner === null ? `place-${state.selected}` : `corner-${state.corner}`);
  if (ended.isRectangle) {
    const [a, b, c] = state.draft;
    if (apart(a, b) && apart(b, c)) return actions.finish();
    state.draft = [];
  } else if (!ended.hasMoved) {
    if (tool) return addCorner((state.cross = plan.snapped(ended.from)));
    select(null);
  }
  show();
});

svg.addEventListener("pointercancel", (event) => {
  pointers.delete(event.pointerId);
  cancelDrag();
});

// The wheel scrolls the page until the plan has been clicked.
svg.addEventListener("wheel", (event) => {
  if (!svg.contains(document.activeElement) && !event.ctrlKey) return;
  event.preventDefault();
  plan.zoom(event.deltaY < 0 ? 1.15 : 1 / 1.15, spotOf(event));
  show();
}, { passive: false });

form.addEventListener("focusin", ({ target }) => {
  const { place, corner } = target.dataset;
  if (isDrawingPlan || tool || place === undefined) return;
  select(Number(place), corner === undefined ? null : Number(corner));
  plan.keepInView(chosen().corners[state.corner ?? 0]);
  say(chosen().corners[state.corner ?? 0]);
  show();
});

function onArrow(by) {
  if (tool) {
    state.cross = moved(state.cross ?? plan.snapped(plan.center), by);
    plan.keepInView(state.cross);
    say(state.cross);
  } else if (chosen() && document.activeElement !== svg) {
    shift(chosen().corners, by);
    plan.keepInView(chosen().corners[state.corner ?? 0]);
  } else {
    plan.center = moved(plan.center, by.map((value) => value * 10));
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
  else if (tool && key === " ") addCorner(state.cross);
  else if (tool && key === "Enter") tool.shape === "point" ? addCorner(state.cross) : actions.finish();
  else if (chosen() && key === "Enter") byId("place-name").focus();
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
form.addEventListener("submit", () => {
  actions.finish();
  refreshToken();
  isLeaving = true;
});
byId("cancel").addEventListener("click", () => (isLeaving = true));
window.addEventListener("beforeunload", (event) => {
  const isChanged = JSON.stringify(state.sketches) !== versions[0] || "unsaved" in form.dataset;
  if (isChanged && !isLeaving) event.preventDefault();
});

form.hidden = false;
new ResizeObserver(() => show()).observe(svg);
actions.fit();
send();
