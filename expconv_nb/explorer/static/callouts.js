// The answers to a cell's questions, marked on their curves. plots/annotating.py places its labels in the same way.

import { tipOf } from "./curves.js";
import { h, spoken } from "./dom.js";
import { GAIN } from "./frequency.js";
import { dot } from "./scene.js";

/**
 * @typedef {import("./frame.js").Frame} Frame
 * @typedef {{left: number, right: number, top: number, bottom: number}} Box
 */

/** The size of a label: its height, and a little more than the mean width of a character. */
const [LINE, LETTER] = [16, 7.4];
const GAPS = [5, 21, 37, 53, 69];
const SIDES = [[1, -1], [1, 1], [-1, -1], [-1, 1], [0, -1], [0, 1]];
/** From a mark to the nearest edges of its label. */
const SHIFTS = GAPS.flatMap((dx) => GAPS.flatMap((dy) => SIDES.map(([across, down]) => [across * dx, down * dy])));

/**
 * The first choices, which put a scene's callouts in sight. A narrow band would hide behind the modes.
 * @param {import("./scene.js").Scene} scene
 */
export function showing({ callouts, focus: [unknown, view], unknowns }) {
  const traces = unknowns.flatMap(({ views }) => views.flatMap(({ panels }) => panels[0].traces));
  const modes = traces.filter(({ line }) => line.colour.startsWith("mode")).map(({ line }) => line.key);
  const gains = callouts.length > 0 && callouts.every(({ signal }) => signal === "gain");
  return { unknown, view: gains ? "Frequency" : view, hidden: callouts.some(({ band }) => band) ? modes : [] };
}

/**
 * Those that belong on these traces, within these times. A lone signal has no name, so all are its own.
 * @param {Frame} frame
 * @param {import("./scene.js").Trace[]} traces
 * @param {number} first
 * @param {number} last
 */
export function calloutsOn({ callouts, scene, unknown, view }, traces, first, last) {
  return callouts
    .filter(({ unknown: name, signal }) => {
      const among = view.name === "All unknowns" ? scene.unknowns : [unknown];
      const owner = among.find((other) => [name, ""].includes(other.name));
      const curve = owner && (signal === "gain" ? GAIN : spoken(owner.labels[signal] ?? []));
      return traces.some(({ label }) => spoken(label) === curve);
    })
    .map((c) => (c.time !== null && view.frequencies?.logarithmic ? { ...c, time: Math.log10(c.time) } : c))
    .filter(({ time }) => time === null || (time >= first && time <= last));
}

/** @type {(x: number, y: number, across: number, up: number) => Box} */
const around = (x, y, across, up) => ({ left: x - across, right: x + across, top: y - up, bottom: y + up });
/** @type {(a: Box, b: Box) => boolean} */
const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
/** @type {(value: number, low: number, high: number) => number} */
const clamp = (value, low, high) => Math.max(low, Math.min(high, value));

/**
 * What a label would spoil here.
 * @param {Box} box
 * @param {import("./layout.js").Plot} plot
 * @param {Box[]} taken
 * @param {boolean} stems
 */
function cost(box, { x, y, xs, curves, callouts }, taken, stems) {
  const beyond = [x.pixels[0] - box.left, box.right - x.pixels[1] - 10, y.pixels[1] - 3 - box.top, box.bottom - y.pixels[0]];
  const crossed = curves.map(({ trace, ys }) => {
    const main = trace.line.colour === "ink";
    const crosses = ys.some((at, i) => {
      const from = !stems ? ys[Math.max(0, i - 1)] : main ? y.at(0) : at;
      return overlap(box, around(xs[i], (at + from) / 2, 1, Math.abs(at - from) / 2 + 1));
    });
    return crosses ? (main ? 100 : 20) : 0;
  });
  const bands = callouts.map(({ band }) => (band && box.top < y.at(band[0]) && box.bottom > y.at(band[1]) ? 25 : 0));
  const overlaps = taken.filter((other) => overlap(box, other)).length;
  return [...beyond.map((by) => 50 * Math.max(0, by)), ...crossed, ...bands].reduce((a, b) => a + b, 1000 * overlaps);
}

/**
 * @param {Frame} frame
 * @param {import("./layout.js").Plot} plot
 */
export function drawCallouts({ scene, view, weights }, plot) {
  const { x, y, callouts } = plot;
  const [[left, right], [bottom, top]] = [x.pixels, y.pixels];
  const places = callouts.map(({ time, value }) => [time === null ? right : x.at(time), y.at(value)]);
  const taken = places.map(([cx, cy]) => around(cx, cy, 5, 5));
  for (const { time, form } of plot.curves.flatMap(({ trace }) => trace.impulses)) {
    const sign = Math.sign(dot(form, weights));
    if (sign) taken.push(around(x.at(time) + 16, tipOf(y, sign), 24, LINE));
  }
  const base = view.frequencies ? bottom : clamp(y.at(0), top, bottom);
  const shapes = callouts.map(({ time, band }, i) => {
    const [cx, cy] = places[i];
    return h(
      "g",
      {},
      band && h("rect", { x: left, width: right - left, y: y.at(band[1]), height: y.at(band[0]) - y.at(band[1]) }),
      h("path", { d: `M${cx},${cy}${time === null ? `H${left}` : `V${base}`}` }),
      time !== null && h("circle", { cx, cy, r: 4.5 }),
    );
  });
  const stems = scene.discrete && !view.frequencies;
  const guides = places.map(([cx, cy]) => around(cx, (cy + base) / 2, 0, Math.abs(cy - base) / 2));
  const labels = callouts.map(({ label: [text] }, i) => {
    const [[cx, cy], half] = [places[i], (LETTER * text.length) / 2];
    let best = { box: taken[i], dx: 0, distance: 0, price: Infinity };
    for (const [dx, dy] of SHIFTS) {
      const distance = Math.max(GAPS[0], Math.abs(dx)) + Math.abs(dy);
      if (distance >= best.price) continue; // this runs at each move of the crosshair
      const box = around(cx + dx + Math.sign(dx) * half, cy + dy + (Math.sign(dy) * LINE) / 2, half, LINE / 2);
      const price = distance + 12 * guides.filter((g) => overlap(box, g)).length + cost(box, plot, taken, stems);
      if (price < best.price) best = { box, dx, distance, price };
    }
    const { box, dx, distance } = best;
    taken.push(box);
    return h(
      "g",
      {},
      distance > 2 * GAPS[0] && h("line", { x1: cx, y1: cy, x2: cx + dx, y2: clamp(cy, box.top + 4, box.bottom - 2) }),
      h("text", { x: cx + dx, y: box.bottom - 4, "text-anchor": ["end", "middle", "start"][Math.sign(dx) + 1] }, text),
    );
  });
  return h("g", { class: "xc-callouts" }, shapes, labels);
}
