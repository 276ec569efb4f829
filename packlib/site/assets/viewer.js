// A 3D packing that can be turned and taken apart. Without it, the page shows the still drawing.
// It paints as packlib/draw/solid.py does: in parallel projection, from the back to the front.
"use strict";

const START = { turn: 52, tilt: 26 };
const MOST_SORTED = 1500; // boxes whose order is found pair by pair
const LIGHT = [0.8, 0.91, 1];
const AXES = [0, 1, 2];

const viewer = document.querySelector("#viewer");
const canvas = viewer.querySelector("canvas");
const form = viewer.querySelector("form");
const controls = form.elements;
const scene = JSON.parse(viewer.querySelector("script").textContent);
const pen = canvas.getContext("2d");
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

let view = { ...START };
let boxes = []; // of the chosen bin
let floors = []; // the heights that its boxes stand at; each begins a layer
let frame = 0;

function chooseBin() {
  boxes = scene.bins[controls.bin?.selectedIndex ?? 0].boxes.map(([type, ...corners]) => ({
    type,
    low: corners.slice(0, 3),
    high: corners.slice(3),
  }));
  floors = [...new Set(boxes.map((box) => box.low[2]))].sort((a, b) => a - b);
  controls.layers.max = floors.length;
  controls.layers.value = floors.length;
}

// Each box moves away from the middle of the floor in proportion to its distance, so none collide.
function spread(box, apart) {
  const shift = AXES.map((axis) =>
    axis < 2
      ? (0.5 * apart * (box.low[axis] + box.high[axis] - scene.sides[axis])) / 2
      : 1.2 * apart * box.low[axis],
  );
  const moved = (corner) => corner.map((place, axis) => place + shift[axis]);
  return { type: box.type, low: moved(box.low), high: moved(box.high) };
}

function range({ low, high }, direction) {
  const ends = AXES.map((axis) => [low[axis] * direction[axis], high[axis] * direction[axis]]);
  return [Math.min, Math.max].map((pick) => ends.reduce((sum, pair) => sum + pick(...pair), 0));
}

// Of two boxes whose outlines overlap, the one wholly farther on some axis is behind.
function backToFront(shown, eye) {
  const depths = new Map(shown.map((box) => [box, range(box, eye)[0]]));
  shown.sort((a, b) => depths.get(a) - depths.get(b));
  if (shown.length > MOST_SORTED) return shown;
  const across = [[0, -eye[2], eye[1]], [eye[2], 0, -eye[0]], [-eye[1], eye[0], 0]];
  const outlines = shown.map((box) => across.map((direction) => range(box, direction)));
  const slack = 1e-9 * Math.max(...scene.sides);
  const overlap = (a, b) =>
    a.every(([least, most], k) => most > b[k][0] + slack && b[k][1] > least + slack);
  const isBehind = (a, b) =>
    AXES.some((k) => (eye[k] > 0 ? a.high[k] <= b.low[k] + slack : b.high[k] <= a.low[k] + slack));
  const seen = new Set();
  const order = [];
  function visit(at) {
    seen.add(at);
    shown.forEach((other, i) => {
      if (!seen.has(i) && overlap(outlines[i], outlines[at]) && isBehind(other, shown[at])) visit(i);
    });
    order.push(shown[at]);
  }
  shown.forEach((_, at) => seen.has(at) || visit(at));
  return order;
}

function face({ low, high }, axis, isFarEnd) {
  const [u, v] = AXES.filter((other) => other !== axis);
  return [[low, low], [high, low], [high, high], [low, high]].map(([first, second]) => {
    const corner = [];
    [corner[axis], corner[u], corner[v]] = [(isFarEnd ? high : low)[axis], first[u], second[v]];
    return corner;
  });
}

function shaded(colour, share) {
  const channels = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16) * share);
  return `rgb(${channels.map(Math.round)})`;
}

// The scale holds while the packing turns, so that it does not seem to breathe.
function camera(whole, width, height) {
  const [turn, tilt] = [view.turn, view.tilt].map((degrees) => (degrees * Math.PI) / 180);
  const { sin, cos } = Math;
  const right = [-sin(turn), cos(turn), 0];
  const down = [cos(turn) * sin(tilt), sin(turn) * sin(tilt), -cos(tilt)];
  const size = AXES.map((axis) => whole.high[axis] - whole.low[axis]);
  const middle = AXES.map((axis) => whole.low[axis] + size[axis] / 2);
  const floor = Math.hypot(size[0], size[1]);
  const scale = 0.92 * Math.min(width / floor, height / (floor * sin(tilt) + size[2] * cos(tilt)));
  return {
    eye: [cos(turn) * cos(tilt), sin(turn) * cos(tilt), sin(tilt)],
    onPage: (point) => [
      width / 2 + scale * (dot(point, right) - dot(middle, right)),
      height / 2 + scale * (dot(point, down) - dot(middle, down)),
    ],
  };
}

function polygon(points, fill, stroke) {
  pen.beginPath();
  for (const point of points) pen.lineTo(...point);
  pen.closePath();
  [pen.fillStyle, pen.strokeStyle] = [fill, stroke];
  pen.fill();
  pen.stroke();
}

// On the roomiest of the faces, if it fits there.
function label(text, faces) {
  const rooms = faces.map(([a, b, , d]) => {
    const [u, v] = [b, d].map((end) => [end[0] - a[0], end[1] - a[1]]);
    return Math.abs(u[0] * v[1] - u[1] * v[0]) / Math.max(Math.hypot(...u), Math.hypot(...v), 1);
  });
  const room = Math.max(...rooms);
  const size = Math.min(13, room * 0.7, (room * 1.4) / text.length);
  if (size < 7) return;
  const [a, , c] = faces[rooms.indexOf(room)];
  pen.font = `600 ${size}px system-ui, sans-serif`;
  pen.fillStyle = "#151c25";
  pen.fillText(text, (a[0] + c[0]) / 2, (a[1] + c[1]) / 2);
}

function paint() {
  const { clientWidth: width, clientHeight: height } = canvas;
  [canvas.width, canvas.height] = [width, height].map((side) => side * devicePixelRatio);
  pen.scale(devicePixelRatio, devicePixelRatio);
  Object.assign(pen, { lineJoin: "round", textAlign: "center", textBaseline: "middle" });
  const [apart, layers] = [controls.apart.value / 100, Number(controls.layers.value)];
  const all = boxes.map((box) => spread(box, apart));
  const whole = { low: [0, 0, 0], high: [...scene.sides] };
  for (const box of all) {
    whole.low = whole.low.map((place, axis) => Math.min(place, box.low[axis]));
    whole.high = whole.high.map((place, axis) => Math.max(place, box.high[axis]));
  }
  const { eye, onPage } = camera(whole, width, height);
  const theme = (name) => getComputedStyle(canvas).getPropertyValue(name);
  const container = { low: [0, 0, 0], high: scene.sides };
  const wall = (axis, isNear) => face(container, axis, eye[axis] > 0 === isNear).map(onPage);
  for (const axis of AXES) polygon(wall(axis, false), theme("--void"), theme("--hatch"));

  const shown = all.filter((_, at) => boxes[at].low[2] <= floors[layers - 1]);
  pen.lineWidth = boxes.length > 400 ? 0.4 : 0.8;
  for (const box of backToFront(shown, eye)) {
    const [colour, name] = scene.types[box.type];
    const faces = AXES.map((axis) => face(box, axis, eye[axis] > 0).map(onPage));
    faces.forEach((points, axis) => polygon(points, shaded(colour, LIGHT[axis]), "#151c25"));
    label(name, faces);
  }
  if (!apart) for (const axis of AXES) polygon(wall(axis, true), "transparent", "#8894a280");
  form.querySelector("output").textContent =
    `${shown.length} of ${boxes.length} boxes, ${layers} of ${floors.length} layers, ` +
    `seen from ${Math.round(view.turn)}°. Drag to turn.`;
}

function repaint() {
  cancelAnimationFrame(frame);
  frame = requestAnimationFrame(paint);
}

function turnBy(turn, tilt) {
  view.turn = (((view.turn + turn) % 360) + 360) % 360;
  view.tilt = Math.min(Math.max(view.tilt + tilt, 2), 88);
  repaint();
}

let grip = null;
canvas.addEventListener("pointerdown", (event) => {
  grip = event;
  canvas.setPointerCapture(event.pointerId);
});
canvas.addEventListener("pointermove", (event) => {
  if (!canvas.hasPointerCapture(event.pointerId)) return;
  turnBy((grip.clientX - event.clientX) / 2, (event.clientY - grip.clientY) / 2);
  grip = event;
});
canvas.addEventListener("keydown", (event) => {
  const steps = { ArrowLeft: [15, 0], ArrowRight: [-15, 0], ArrowUp: [0, -8], ArrowDown: [0, 8] };
  if (!(event.key in steps) || event.altKey || event.metaKey) return;
  event.preventDefault();
  turnBy(...steps[event.key]);
});
controls.left.addEventListener("click", () => turnBy(30, 0));
controls.right.addEventListener("click", () => turnBy(-30, 0));
form.addEventListener("input", (event) => {
  if (event.target === controls.bin) chooseBin();
  repaint();
});
form.addEventListener("reset", (event) => {
  event.preventDefault();
  view = { ...START };
  controls.apart.value = 0;
  chooseBin();
  repaint();
});
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", repaint);
new ResizeObserver(repaint).observe(canvas);

chooseBin();
viewer.hidden = false;
document.querySelector(".drawing").hidden = true;
