// The roots in the complex plane.

import { clipped, grid, title } from "./axes.js";
import { h } from "./dom.js";
import { same } from "./floats/algebra.js";
import { linked } from "./frame.js";
import { grip } from "./grips.js";
import { rootText } from "./labels.js";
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
  const label = `${rootText(frame.scene, root)}, ${describe(root)}`;
  return h(
    "g",
    {
      ...linked(frame, root.lines, "xc-root"),
      transform: place,
      tabindex: isLoose(frame, root) ? null : 0,
      role: "img",
      "aria-label": label,
    },
    h("circle", { class: "xc-halo", r: 12 }),
    root.driven > 0 && h("path", { d: diamond(root.own ? 11 : 7) }),
    root.own > 0 && h("path", { d: CROSS }),
    count > 1 && h("text", { x: 9, y: -8 }, root.own && root.driven ? `${root.own}+${root.driven}` : `×${count}`),
  );
}

/** @type {(frame: Frame, root: Root) => boolean} A recurrence's own zero roots only count its delays. */
const isLoose = ({ scene, setting, equation }, root) =>
  Boolean(
    equation && root.own && (root.re || root.im || !scene.discrete || setting.roots?.some(([re, im]) => !re && !im)),
  );

/**
 * A pair moves as one, and is a double root on the real axis. A double root that leaves the axis is a pair.
 * @param {Frame} frame
 * @param {Root} held
 * @returns {import("./grips.js").Take}
 */
function takeRoot(frame, held) {
  return () => {
    const { scene, setting, actions } = frame;
    // From here on every root is the decimal that is shown, so the equation is exactly the one written.
    const short = (/** @type {number} */ part) => Number(part.toPrecision(scene.digits));
    const own = scene.roots.filter((root) => isLoose(frame, root) && root.im >= 0);
    const all =
      setting.roots ??
      own.flatMap(({ re, im, own: count }) => Array.from({ length: count }, () => [short(re), short(im)]));
    const place = setting.roots
      ? { re: held.re, im: Math.abs(held.im) }
      : { re: short(held.re), im: short(Math.abs(held.im)) };
    const [one, twin] = all.filter(([re, im]) => same(place, { re, im }));
    const without = (/** @type {number[][]} */ ...gone) => all.filter((root) => !gone.includes(root));
    return (re, im) => {
      const at = [re, Math.abs(im)];
      if (held.im) actions.placeRoots([...without(one), ...(im ? [at] : [at, [re, 0]])]);
      else actions.placeRoots(im && twin ? [...without(one, twin), at] : [...without(one), [re, 0]]);
    };
  };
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
 * The region of convergence, a strip or a ring, with its edges. The unit circle stays, as a guide.
 * @param {import("./scene.js").Scene} scene
 * @param {Scale} x
 * @param {Scale} y
 */
function convergence({ discrete, region }, x, y) {
  const [low, high] = region ?? [];
  const [far, middle] = [2 * (x.pixels[1] + y.pixels[0]), y.at(0)];
  const ring = (/** @type {number} */ r) => `M${x.at(0) - r},${middle}a${r},${r} 0 1 0 ${2 * r},0a${r},${r} 0 1 0 ${-2 * r},0Z`;
  const radius = (/** @type {number} */ size) => x.at(size) - x.at(0);
  const d = discrete
    ? ring(high == null ? far : radius(high)) + ring(radius(low ?? 0))
    : `M${low == null ? -far : x.at(low)},${-far}H${high == null ? far : x.at(high)}V${far}H${low == null ? -far : x.at(low)}Z`;
  return h("g", {}, h("path", { class: "xc-region", d }), discrete && h("path", { class: "xc-unit-circle", d: ring(radius(1)) }));
}

/**
 * Points that the plane must hold, to show some of the region of convergence.
 * @param {import("./scene.js").Scene} scene
 */
function regionCorners({ discrete, region, roots }) {
  if (!region) return [];
  const size = Math.max(...roots.map(({ re, im }) => Math.hypot(re, im)), 0) || 1;
  const [low, high] = region;
  const reach = high ?? low ?? 0;
  const edges = discrete ? [-reach, reach] : [low ?? (high ?? 0) - size / 3, high ?? (low ?? 0) + size / 3];
  return edges.map((re) => ({ re, im: discrete ? reach : 0 }));
}

/**
 * What the marks mean, or the value of the root that is lit.
 * @param {Frame} frame
 * @param {boolean} hasZeros
 */
function caption({ scene, choices, equation }, hasZeros) {
  const lit = scene.roots.filter((root) => root.lines.some((line) => choices.lit.includes(line.key)));
  if (lit.length) return [h("span", { class: "xc-math" }, rootText(scene, lit[0])), h("span", {}, describe(lit[0]))];
  /** @type {(shape: import("./dom.js").Branch, text: string) => import("./dom.js").Branch} */
  const key = (shape, text) => h("span", {}, h("svg", { width: 14, height: 14, viewBox: "-8 -8 16 16" }, shape), text);
  return [
    scene.roots.some((root) => root.own) && key(h("path", { d: CROSS }), equation ? "drag a root" : scene.region ? "pole" : "root"),
    hasZeros && key(h("circle", { class: "xc-ring", r: 4.5 }), "zero"),
    scene.roots.some((root) => root.driven) && key(h("path", { d: diamond(6) }), "input’s"),
    scene.region && key(h("rect", { class: "xc-region", x: -7, y: -7, width: 14, height: 14 }), "converges"),
    !hasZeros && !scene.region && key(h("rect", { class: "xc-stable", x: -7, y: -7, width: 14, height: 14 }), "stable"),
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
  const bend = frame.ranges.steady("knee", knee(scene));
  // With no input, or with several unknowns, the zeros wait for a view of the transfer function.
  const driven = frame.unknown.offered.some((name) => name === "Input" || name === "Responses");
  const wanted = (scene.unknowns.length === 1 && driven) || frame.view.system === "impulse" || scene.region;
  const zeros = (wanted && frame.unknown.transfer?.zeros) || [];
  const { x, y } = planeScales(
    frame,
    [...scene.roots, ...zeros.map(([zero]) => zero), ...regionCorners(scene)],
    [46, width - 28],
    [height - 22, 21],
    bend,
  );
  const rings = zeros.map(([{ re, im }, count]) =>
    h(
      "g",
      {
        class: "xc-root xc-ink xc-transfer-zero",
        transform: `translate(${x.at(re).toFixed(2)} ${y.at(im).toFixed(2)})`,
      },
      h("circle", { class: "xc-ring", r: 5 }),
      count > 1 && h("text", { x: 8, y: -7 }, `×${count}`),
    ),
  );
  const grips = scene.roots
    .filter((root) => isLoose(frame, root))
    .map((root) => {
      const label = `${rootText(scene, root)}, ${describe(root)}. The arrow keys move it.`;
      return grip(frame, x, y, [root.re, root.im], takeRoot(frame, root), {
        ...linked(frame, root.lines, ""),
        onfocus: null,
        "aria-label": label,
      });
    });
  const past = strokes(
    Float64Array.from(trail, (root) => x.at(root.re)),
    Float64Array.from(trail, (root) => y.at(root.im)),
  );
  const picture = h(
    "svg",
    { width, height, role: "group", "aria-label": "The roots in the complex plane" },
    clipped(x, y, [scene.region ? convergence(scene, x, y) : stableRegion(scene.discrete, x, y), h("path", { class: "xc-trail", d: past })]),
    grid(x, y),
    h("g", {}, rings),
    scene.roots.map((root) => drawRoot(frame, root, x, y)),
  );
  return h(
    "div",
    { class: "xc-roots", style: `width:${width}px` },
    h(
      "div",
      { class: "xc-plot" },
      picture,
      title("y", [[bend ? "Im (log scales)" : "Im", ""]], y),
      title("x", [["Re", ""]], { ...x, unit: "" }),
      scene.stability && h("div", { class: "xc-verdict" }, scene.stability),
      grips,
    ),
    h("div", { class: "xc-key" }, caption(frame, zeros.length > 0)),
  );
}
