// The explorer's state, and when to redraw it.

import { showing } from "./callouts.js";
import { h, patch } from "./dom.js";
import { frequencyView } from "./frequency.js";
import { drawPicture } from "./picture.js";
import { Ranges } from "./ranges.js";
import { combine, weigh } from "./scene.js";
import { holding } from "./sliders.js";
import { Sources } from "./sources.js";

/**
 * @typedef {import("./scene.js").Scene} Scene
 * @typedef {import("./scene.js").Setting} Setting
 * @typedef {import("./frame.js").Choices} Choices
 * @typedef {import("./sources.js").Request} Request
 * @typedef {{ask: (request: Request) => void, tell: (setting: Setting) => void}} Kernel
 */

const REST_MILLISECONDS = 450;
const EASE_MILLISECONDS = 70;
const LONGEST_TRAIL = 600;
const FURTHEST_ZOOM = 2 ** 30;
const ONLY_IN_A_NOTEBOOK = "Only a notebook can solve the problem for other values of this.";
const NOT_IN_A_PAGE =
  "This page cannot draw that truly: it needs the exact solver, in a notebook.\nTry other values, or press Reset.";

export class Explorer {
  /** @type {Choices} */
  choices = {
    unknown: "",
    view: "",
    system: "",
    matrix: false,
    hidden: [],
    lit: [],
    cursor: null,
    chart: 0,
    closeUp: false,
    time: null,
  };
  /** @type {Setting} */
  setting = { values: {}, roots: null };
  zoom = 1;
  /** @type {import("./scene.js").Root[]} */
  trail = [];
  ranges = new Ranges();
  width = 0;
  root = document.createElement("div");
  tree = h("div", {});
  listeners = new AbortController();
  pressed = false;
  queued = false;
  /** Whether `shown` is yet to be found again. */
  outdated = false;
  /** Whether it is the scene of an earlier setting, for want of a better. */
  stale = false;
  timer = 0;

  /** @type {import("./frame.js").Actions} */
  actions = {
    set: (values) => {
      const { problem, parameters } = this.sources;
      const left = problem && "left_parameters" in problem ? problem.left_parameters : [];
      // A parameter of the left side takes the roots back from the reader.
      const movesRoots = parameters.some(({ key, whole }) => key in values && (whole || left.includes(key)));
      this.change({ values: { ...this.setting.values, ...values }, roots: movesRoots ? null : this.setting.roots });
    },
    placeRoots: (roots) => {
      this.choices = { ...this.choices, lit: [], matrix: this.choices.matrix || !this.setting.roots };
      this.change({ ...this.setting, roots });
    },
    reset: () => {
      [this.zoom, this.spans] = [1, this.sources.first.scene.spans];
      this.change({ values: {}, roots: null });
    },
    stretch: (factor) => {
      if (Math.abs(Math.log2(this.zoom * factor)) > Math.log2(FURTHEST_ZOOM)) return;
      this.zoom *= factor;
      this.spans = Object.fromEntries(Object.entries(this.spans).map(([key, span]) => [key, factor * span]));
      this.choose({ closeUp: false });
    },
    hold: (held) => {
      this.ranges.frozen = held;
      this.choose({ lit: [], cursor: null });
    },
    startAt: (values) => {
      const setting = { ...this.setting, values: { ...this.setting.values, ...values } };
      const scene = this.find(setting);
      if (!scene) return null;
      const { view, weights } = this.open(scene, setting);
      return view.across && [view.across, view.panels[0].traces[0]].map((trace) => combine(trace, weights, 1)[0]);
    },
  };

  /**
   * @param {Element} parent
   * @param {import("./sources.js").Opening} opening
   * @param {Kernel} [kernel]
   */
  constructor(parent, opening, kernel) {
    this.sources = new Sources(opening);
    this.kernel = kernel;
    this.shown = opening.scene;
    this.spans = opening.scene.spans;
    this.sliders = this.typedSliders;
    Object.assign(this.choices, showing(opening.scene));
    parent.append(this.root);
    // Drawing changes the height, which must not happen inside the observer's own callback.
    this.observer = new ResizeObserver(() => requestAnimationFrame(() => this.resize()));
    this.observer.observe(this.root);
    const options = { capture: true, signal: this.listeners.signal };
    this.root.addEventListener("pointerdown", () => this.press(true), options);
    for (const type of ["pointerup", "pointercancel"]) window.addEventListener(type, () => this.press(false), options);
    this.resize();
    // Where floats can't move the conditions, their exact responses are fetched before the kernel gets busy.
    const { linear, sliders } = opening.scene;
    if (!linear && sliders.some(({ key, high }) => !this.find({ values: { [key]: high }, roots: null }))) {
      kernel?.ask(this.request);
    }
  }

  get typedSliders() {
    return [...this.sources.parameters, ...this.sources.first.scene.sliders];
  }

  /** @returns {Request} */
  get request() {
    const { parameters, first } = this.sources;
    const { values, roots } = this.setting;
    const moved = parameters.filter(({ key, value }) => key in values && values[key] !== value);
    const unknown = first.scene.unknowns.find(({ name }) => name === this.choices.unknown) ?? first.scene.unknowns[0];
    return {
      parameters: Object.fromEntries(moved.map(({ key }) => [key, values[key]])),
      roots,
      zoom: this.zoom,
      unknown: unknown.name,
      view: unknown.offered.includes(this.choices.view) ? this.choices.view : unknown.offered[0],
      spans: this.spans,
      dragging: this.timer !== 0,
    };
  }

  resize() {
    if (this.root.clientWidth === this.width || this.root.clientWidth < 120) return;
    this.width = this.root.clientWidth;
    this.redraw();
  }

  /** @param {Setting} setting  From the reader. */
  change(setting) {
    this.follow(setting);
    this.kernel?.tell(setting);
  }

  /** @param {Setting} setting  From the reader, from Python, or from another view of the same widget. */
  follow(setting) {
    if (!Object.keys(setting.values).length) this.sliders = this.typedSliders;
    this.trail = [...this.trail, ...this.shown.roots].slice(-LONGEST_TRAIL);
    [this.setting, this.outdated] = [setting, true];
    this.moved();
  }

  /** @param {import("./sources.js").Answer} answer */
  receive(answer) {
    this.sources.receive(answer, this.request);
    this.outdated = true;
    this.redraw();
    if (!this.timer) queueMicrotask(() => this.refit());
  }

  /** @param {Partial<Choices>} change */
  choose(change) {
    const opens = "view" in change || "unknown" in change || "closeUp" in change;
    if (opens) this.ranges = new Ranges();
    this.outdated ||= opens || "matrix" in change;
    this.choices = { ...this.choices, ...change };
    this.redraw();
    if (opens || "hidden" in change) queueMicrotask(() => this.rest());
  }

  /** @param {boolean} pressed */
  press(pressed) {
    this.pressed = pressed;
    if (!pressed && this.timer) this.moved();
  }

  moved() {
    this.ranges.rest(false);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.pressed || this.rest(), REST_MILLISECONDS);
    this.redraw();
  }

  /** The sliders have stopped, so the exact scene is worth asking for, and the axes may move. */
  rest() {
    clearTimeout(this.timer);
    [this.timer, this.trail] = [0, []];
    if (this.sources.exact(this.request, this.setting)?.request.dragging ?? true) this.kernel?.ask(this.request);
    this.refit();
  }

  refit() {
    this.ranges.rest(true);
    const instant = matchMedia("(prefers-reduced-motion: reduce)").matches;
    /** @param {number} before */
    const ease = (before) => {
      const now = performance.now();
      const share = instant ? 1 : 1 - Math.exp((before - now) / EASE_MILLISECONDS);
      if (this.ranges.ease(share)) requestAnimationFrame(() => ease(now));
      this.redraw();
    };
    ease(performance.now());
  }

  /** Draw once for all the changes of this event, and still within its frame. */
  redraw() {
    if (this.queued || !this.width) return;
    this.queued = true;
    queueMicrotask(() => {
      this.queued = false;
      this.draw();
    });
  }

  /** @type {(setting: Setting) => Setting} A free constant that has not been moved keeps its first value. */
  withConstants({ values, roots }) {
    const constants = this.sliders.filter(({ kind }) => kind === "constant").map(({ key, value }) => [key, value]);
    return { values: { ...Object.fromEntries(constants), ...values }, roots };
  }

  /** @param {Setting} setting */
  find(setting) {
    const { sources, request } = this;
    return (
      sources.exact(request, setting)?.scene ??
      sources.floats(request, this.withConstants(setting), this.choices.matrix)
    );
  }

  /**
   * What the reader has open, in a scene.
   * @param {Scene} scene
   * @param {Setting} setting
   */
  open(scene, setting) {
    const { request } = this;
    const drawn = scene.unknowns.filter(({ views }) => views.length);
    const unknown = drawn.find(({ name }) => name === request.unknown) ?? drawn[0];
    const found = unknown.views.find(({ name }) => name === request.view) ?? unknown.views[0];
    const { transfer, labels } = unknown;
    const view = request.view === "Frequency" && transfer ? frequencyView(scene, transfer, labels.transfer) : found;
    return { unknown, view, weights: weigh(scene, this.withConstants(setting).values) };
  }

  /** With no scene for this setting, the kernel is asked at once, and its latest stands in meanwhile. */
  update() {
    const { sources, request } = this;
    const scene = this.find(this.setting);
    [this.outdated, this.stale] = [false, !scene];
    if (!scene && !sources.error(request)) this.kernel?.ask(request);
    this.shown = scene ?? (sources.problem && sources.isLive(request) ? this.shown : sources.latest.scene);
    if (scene && scene === sources.exact(request, this.setting)?.scene && !this.timer) this.spans = scene.spans;
  }

  /** Why the picture is out of date, unless the kernel's answer is on its way. */
  get message() {
    if (!this.stale) return "";
    const [{ request }, error] = [this, this.sources.error(this.request)];
    const values = Object.entries(request.parameters)
      .map(([key, value]) => `${key} = ${value}`)
      .join(", ");
    return error ? (values && `With ${values}:\n`) + error : this.kernel ? "" : NOT_IN_A_PAGE;
  }

  /** @returns {import("./sliders.js").Row[]} */
  get rows() {
    const { problem } = this.sources;
    return this.sliders.map((typed, i) => {
      const { key, kind } = typed;
      const current = kind === "condition" ? this.shown.sliders.find((other) => other.key === key) : typed;
      const value = this.setting.values[key] ?? (current ?? typed).value;
      this.sliders[i] = holding(typed, value);
      const named = problem && "conditions" in problem ? problem.conditions.find((other) => other.key === key) : null;
      const live =
        this.kernel ||
        !this.sources.parameters.some((other) => other.key === key) ||
        (problem && key in problem.parameters);
      const fixed = !current ? "The problem has no such condition at present." : live ? "" : ONLY_IN_A_NOTEBOOK;
      return { slider: { ...this.sliders[i], label: (named ?? current ?? typed).label }, value, fixed };
    });
  }

  draw() {
    if (this.outdated) this.update();
    const { shown: scene, setting, choices, ranges, actions, width, message, stale, trail, request, rows } = this;
    const { problem, first } = this.sources;
    const equation = problem && "right_side" in problem && problem.right_side ? problem : null;
    const typed = !setting.roots && this.typedSliders.every(({ key, value }) => (setting.values[key] ?? value) === value);
    const frame = {
      scene,
      ...this.open(scene, setting),
      setting,
      equation,
      callouts: typed && !stale ? first.scene.callouts : [],
      choices,
      ranges,
      actions,
      choose: this.choose.bind(this),
    };
    const offered = first.scene.unknowns.find(({ name }) => name === request.unknown)?.offered ?? [];
    const [stretches, hasSystems] = [Boolean(this.kernel ?? problem), first.scene.unknowns.some((u) => u.systems.length)];
    const tree = drawPicture(frame, { width, message, stale, trail, rows, offered, request, stretches, hasSystems });
    patch(this.root, this.tree, tree);
    this.tree = tree;
  }

  close() {
    this.listeners.abort();
    this.observer.disconnect();
    clearTimeout(this.timer);
    this.root.remove();
  }
}
