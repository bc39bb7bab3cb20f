// The roots in the complex plane.

import { clipped, grid, title } from "./axes.js";
import { h, spoken, typeset } from "./dom.js";
import { linked } from "./frame.js";
import { strokes } from "./paths.js";
import { knee, planeScales } from "./plane.js";

/**
 * @typedef {import("./frame.js").Frame} Frame
 * @typedef {import("./scene.js").Root} Root
 * @typedef {import("./axes.js").Scale} Scale
 */

const CROSS = "M-4.5,-4.5L4.5,4.5M-4.5,4.5L4.5,-4.5";

/** @param {Root} root */
function describe({ own, driven }) {
  const times = (/** @type {number} */ count) => (count > 1 ? ` ×${count}` : "");
  if (own && driven) return `resonance: multiplicity ${own} + ${driven}`;
  return own ? `root${times(own)}` : `input’s root${times(driven)}`;
}

/**
 * @param {Frame} frame
 * @param {Root} root
 * @param {Scale} x
 * @param {Scale} y
 */
function drawRoot(frame, root, x, y) {
  const count = root.own + root.driven;
  const place = `translate(${x.at(root.re).toFixed(2)} ${y.at(root.im).toFixed(2)})`;
  const label = `${spoken(root.label)}, ${describe(root)}`;
  return h(
    "g",
    { ...linked(frame, root.pens, "xc-root"), transform: place, tabindex: 0, role: "img", "aria-label": label },
    h("circle", { class: "xc-halo", r: 12 }),
    root.driven > 0 && h("path", { d: diamond(root.own ? 11 : 7) }),
    root.own > 0 && h("path", { d: CROSS }),
    count > 1 && h("text", { x: 9, y: -8 }, root.own && root.driven ? `${root.own}+${root.driven}` : `×${count}`),
  );
}

/**
 * The input's roots are diamonds, since a circle would be read as a transfer function's zero.
 * @param {number} r
 */
function diamond(r) {
  return `M${-r},0L0,${-r}L${r},0L0,${r}Z`;
}

/**
 * @param {boolean} discrete
 * @param {Scale} x
 * @param {Scale} y
 */
function stableRegion(discrete, x, y) {
  const [[left], [bottom, top]] = [x.pixels, y.pixels];
  return discrete
    ? h("circle", { class: "xc-stable", cx: x.at(0), cy: y.at(0), r: x.at(1) - x.at(0) })
    : h("rect", { class: "xc-stable", x: left - 9, y: top - 2, width: x.at(0) - left + 9, height: bottom - top + 4 });
}

/**
 * What the marks mean, or the value of the root that is lit.
 * @param {Frame} frame
 */
function caption({ scene, choices }) {
  const lit = scene.roots.filter((root) => root.pens.some((pen) => choices.lit.includes(pen.key)));
  if (lit.length) return [typeset(lit[0].label), h("span", {}, describe(lit[0]))];
  /** @type {(shape: import("./dom.js").Branch, text: string) => import("./dom.js").Branch} */
  const key = (shape, text) => h("span", {}, h("svg", { width: 14, height: 14, viewBox: "-8 -8 16 16" }, shape), text);
  return [
    scene.roots.some((root) => root.own) && key(h("path", { d: CROSS }), "root"),
    scene.roots.some((root) => root.driven) && key(h("path", { d: diamond(6) }), "input’s"),
    key(h("rect", { class: "xc-stable", x: -7, y: -7, width: 14, height: 14 }), "stable region"),
  ];
}

/**
 * @param {Frame} frame
 * @param {number} width
 * @param {number} height
 * @param {Root[]} trail  Where the roots have been while a parameter moved.
 */
export function drawRoots(frame, width, height, trail) {
  const { scene } = frame;
  const bend = knee(scene);
  const { x, y } = planeScales(frame, [46, width - 14], [height - 38, 24], bend);
  const past = strokes(
    Float64Array.from(trail, (root) => x.at(root.re)),
    Float64Array.from(trail, (root) => y.at(root.im)),
  );
  const picture = h(
    "svg",
    { width, height, role: "group", "aria-label": "The roots in the complex plane" },
    clipped(x, y, [stableRegion(scene.discrete, x, y), h("path", { class: "xc-trail", d: past })]),
    grid(x, y),
    scene.roots.map((root) => drawRoot(frame, root, x, y)),
  );
  return h(
    "div",
    { class: "xc-roots", style: `width:${width}px` },
    h(
      "div",
      { class: "xc-plot" },
      picture,
      title("y", [["Im", ""]], y),
      title("x", [[bend ? "Re (both axes logarithmic)" : "Re", ""]], x),
      scene.stability && h("div", { class: "xc-verdict" }, scene.stability),
    ),
    h("div", { class: "xc-key" }, caption(frame)),
  );
}
