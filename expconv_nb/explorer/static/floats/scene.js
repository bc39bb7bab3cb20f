// The scene for any setting, found in floats. It takes its names and labels from an exact one.

import { plain } from "../labels.js";
import { combine, weigh } from "../scene.js";
import { complex, Declined, insist, same, upTo } from "./algebra.js";
import { convolve, Solved, Values } from "./problem.js";
import { root, rootsOf } from "./roots.js";
import { tidy } from "./sequences.js";
import { derivative, total } from "./signals.js";
import { form, growth, MAIN, partLine, Spectrum, timeAxis, Tracer } from "./traces.js";
import { convolved, solution } from "./vandermonde.js";

/**
 * @typedef {import("./problem.js").Problem} Problem
 * @typedef {import("./signals.js").Signal} Signal
 * @typedef {import("./vandermonde.js").System} System
 * @typedef {import("../scene.js").Scene} Scene
 * @typedef {import("../scene.js").Setting} Setting
 * @typedef {import("../scene.js").Unknown} Unknown
 * @typedef {import("../scene.js").View} View
 * @typedef {import("../scene.js").Trace} Trace
 * @typedef {object} Wanted
 * @property {Unknown} unknown
 * @property {string} view
 * @property {Record<string, number>} spans
 * @property {number} zoom
 * @property {boolean} systems  Whether V·A = B is open.
 * @property {import("../scene.js").Axis} [axis]  In place of one that suits the signals.
 */

/**
 * @param {Problem} problem
 * @param {Scene} exact
 * @param {Setting} setting  With a value for each free constant.
 * @param {Wanted} wanted
 * @returns {Scene | null} Null, where it might be wrong.
 */
export function floatScene(problem, exact, setting, wanted) {
  try {
    const values = new Values(problem, setting.values);
    insist(problem.assumed.every(([earlier, later]) => values.of(earlier) < values.of(later)));
    return "signals" in problem
      ? ofConvolution(convolve(problem, values), exact, wanted)
      : ofEquations(new Solved(problem, values, setting), exact, setting, wanted);
  } catch (error) {
    if (error instanceof Declined) return null;
    throw error;
  }
}

/**
 * Whether floats would draw another curve than an exact scene has, for the same setting.
 * @param {Problem} problem
 * @param {Scene} exact
 * @param {Setting} setting
 */
export function contradicts(problem, exact, setting) {
  const unknown = exact.unknowns.find(({ views }) => views.length) ?? exact.unknowns[0];
  const [{ name, axis, panels }] = unknown.views;
  // Values that differ from each other would also show two conditions or constants that changed places.
  const moved = exact.linear ? exact.sliders.map(({ key, value, step }, i) => [key, value + (9 + 7 * i) * step]) : [];
  const values = { ...setting.values, ...Object.fromEntries(moved) };
  const scene = floatScene(
    problem,
    exact,
    { ...setting, values },
    { unknown, view: name, spans: exact.spans, zoom: 1, systems: false, axis },
  );
  const [ours] = scene?.unknowns.find((other) => other.name === unknown.name)?.views ?? [];
  if (!ours) return false;
  // The first panel of "Responses" is as much a solution as the last.
  return (name === "Responses" ? [0, -1] : [-1]).some((place) => {
    const [a, b] = [panels, ours.panels].map((all, i) =>
      combine(all.slice(place)[0].traces[0], i ? [1] : weigh(exact, values), axis.times.length),
    );
    const height = a.reduce((most, value) => Math.max(most, Math.abs(value) || 0), 0);
    return a.some((value, i) => Math.abs(value - b[i]) > 2e-3 * height + 1e-300 && height > 0);
  });
}

/** @type {(exact: Scene, spectrum: Spectrum) => Scene} */
const withRoots = (exact, spectrum) => ({ ...exact, roots: spectrum.marks, digits: spectrum.digits, linear: false });
/** @type {(scene: Scene, unknown: Unknown) => Scene} */
const withUnknown = (scene, unknown) => ({
  ...scene,
  unknowns: scene.unknowns.map((other) => (other.name === unknown.name ? unknown : other)),
});
/** @type {(label: import("../scene.js").Label, traces: Trace[], marks?: import("../scene.js").Spot[]) => import("../scene.js").Panel} */
const panel = (label, traces, marks = []) => ({ label, traces, marks, part: "" });

/**
 * @param {ReturnType<typeof convolve>} convolution
 * @param {Scene} exact
 * @param {Wanted} wanted
 */
function ofConvolution({ systems, result, held, flipped, start }, exact, wanted) {
  const [{ discrete }, { unknown, view: name }] = [exact, wanted];
  const { labels } = unknown;
  const all = systems.flatMap(({ roots }) => roots).sort((a, b) => b.count - a.count);
  const spectrum = new Spectrum(
    discrete,
    all.filter((r) => all.find((other) => same(other, r)) === r),
  );
  const scene = withRoots(exact, spectrum);
  const span = wanted.spans.solution - (name === "Modes" ? 0 : start);
  const tracer = new Tracer(scene, spectrum, wanted.axis ?? timeAxis([result, held, flipped], start, span, discrete));
  const main = tracer.trace(result, MAIN, labels.total);
  const signals = () => [
    tracer.trace(held, partLine("held", 0), labels.held, true),
    tracer.trace(flipped, partLine("flipped", 1), labels.flipped, true),
  ];
  const panels =
    name === "Modes"
      ? [panel(main.label, [main, ...tracer.modes(result, start)])]
      : [panel([], signals()), panel(main.label, [main])];
  const view = {
    name,
    axis: tracer.axis,
    panels,
    formula: tracer.formula(result, main.label, start),
    system: "",
    across: null,
    flow: null,
  };
  return withUnknown(scene, {
    ...unknown,
    views: [view],
    systems: wanted.systems ? spectrum.systems({ convolution: systems }) : [],
  });
}

/**
 * @param {Solved} solved
 * @param {Scene} exact
 * @param {Setting} setting
 * @param {Wanted} wanted
 */
function ofEquations(solved, exact, setting, wanted) {
  const { problem, values, typedRoots } = solved;
  const index = problem.unknowns.indexOf(wanted.unknown.name);
  const augmented = problem.unknowns.flatMap((_, i) => solved.augmented(i)).map(({ roots }) => roots);
  const spectrum = new Spectrum(problem.discrete, typedRoots, augmented, solved.roots);
  const sliders = exact.sliders.map((slider) => {
    const condition = problem.conditions.find(({ key }) => key === slider.key);
    return condition ? { ...slider, value: values.of(condition.value) } : slider;
  });
  const scene = { ...withRoots(exact, spectrum), sliders, stability: stability(solved) };
  const kernels = solved.kernels(index);
  /** @type {(name: string, axis?: import("../scene.js").Axis) => View} */
  const viewOf = (name, axis = wanted.axis) =>
    ["Impulse", "Step"].includes(name)
      ? fromRest(kernels, scene, spectrum, { ...wanted, view: name, axis })
      : ofSolution(solved, scene, spectrum, setting, { ...wanted, view: name, axis });
  const start = problem.discrete ? problem.shown_from : solved.start;
  const view = wanted.view === "Responses" ? responses(viewOf, wanted.unknown, start) : viewOf(wanted.view);
  const kinds = { impulse: kernels, zero_input: [solved.free(index)], augmented: solved.augmented(index) };
  const transfer = {
    numerators: kernels.map(({ numerator }) => form(...numerator)),
    delays: kernels.map(({ delay }) => delay),
    zeros: zeros(kernels, problem.discrete),
  };
  return withUnknown(scene, {
    ...wanted.unknown,
    views: [view],
    systems: wanted.systems ? spectrum.systems(kinds) : [],
    transfer,
  });
}

/**
 * To an impulse and to a step; and to the conditions, unless they are given later.
 * @param {(name: string, axis?: import("../scene.js").Axis) => View} viewOf
 * @param {Unknown} unknown
 * @param {number} start  Of the solution.
 * @returns {View}
 */
function responses(viewOf, { offered }, start) {
  const impulse = viewOf("Impulse");
  const names = offered.includes("Zero input") && start <= impulse.axis.times[0] ? ["Step", "Zero input"] : ["Step"];
  const views = [impulse, ...names.map((name) => viewOf(name, impulse.axis))];
  const panels = views.map(({ panels: [{ label, traces }] }) => panel(label, traces.slice(0, 1)));
  return { ...impulse, name: "Responses", panels };
}

/** @param {Solved} solved */
function stability({ typedRoots, problem }) {
  const worst = Math.max(...typedRoots.map((r) => growth(r, problem.discrete)));
  if (worst !== 0) return worst < 0 ? "stable" : "unstable";
  const repeated = typedRoots.some((r) => r.count > 1 && growth(r, problem.discrete) === 0);
  return !repeated ? "marginal" : problem.unknowns.length === 1 ? "unstable" : ""; // a system may yet be marginal
}

/**
 * The transfer function's zeros, less those that cancel. Delays in continuous time give it no end of them.
 * @param {System[]} kernels
 * @param {boolean} discrete
 * @returns {import("../scene.js").Transfer["zeros"]}
 */
function zeros(kernels, discrete) {
  const [{ numerator, roots, delay }] = kernels;
  const top = numerator.slice(0, numerator.map(Boolean).lastIndexOf(true) + 1);
  if (kernels.length > 1 || !top.length) return [];
  try {
    const found = rootsOf(top, discrete);
    const atZero = (found.find((r) => same(r, complex(0)))?.count ?? 0) + (discrete ? 1 - delay : 0);
    return [...found.filter((r) => !same(r, complex(0))), root(complex(0), atZero)]
      .map((r) => /** @type {[typeof r, number]} */ ([r, r.count - (roots.find((pole) => same(pole, r))?.count ?? 0)]))
      .filter(([, count]) => count > 0);
  } catch (error) {
    if (error instanceof Declined) return [];
    throw error;
  }
}

/**
 * The impulse or the step response.
 * @param {System[]} kernels
 * @param {Scene} scene
 * @param {Spectrum} spectrum
 * @param {Wanted} wanted
 * @returns {View}
 */
function fromRest(kernels, scene, spectrum, { unknown, view: name, spans, axis }) {
  const { discrete } = scene;
  const step = { roots: [root(complex(Number(discrete)))], numerator: [1], delay: 0 };
  const signal = total(
    kernels.map((kernel) => solution(name === "Step" ? convolved(kernel, step, discrete) : kernel, discrete)),
  );
  const order = kernels[0].roots.reduce((count, r) => count + r.count, 0);
  const start = Math.min(
    0,
    ...kernels.map(({ delay, numerator }) => delay + Number(discrete) * (order - numerator.length)),
  );
  const tracer = new Tracer(scene, spectrum, axis ?? timeAxis([signal], start, spans.kernel, discrete));
  const label = unknown.labels[name.toLowerCase()];
  const panels = [panel(label, [tracer.trace(signal, MAIN, label), ...tracer.modes(signal, start)])];
  return {
    name,
    axis: tracer.axis,
    panels,
    formula: tracer.formula(signal, label, start),
    system: "impulse",
    across: null,
    flow: null,
  };
}

/**
 * @param {Solved} solved
 * @param {Scene} scene
 * @param {Spectrum} spectrum
 * @param {Setting} setting
 * @param {Wanted} wanted
 * @returns {View}
 */
function ofSolution(solved, scene, spectrum, setting, { unknown, view: name, spans, zoom, axis }) {
  const { problem, values } = solved;
  const [{ discrete }, { labels }, index] = [problem, unknown, problem.unknowns.indexOf(unknown.name)];
  const causes = (/** @type {number} */ i) => [solution(solved.free(i), discrete), solved.zeroState(i)];
  const [free, forced] = causes(index);
  const start = discrete ? problem.shown_from : solved.start;
  const signal = discrete ? tidy(total([free, forced]), start, 0) : total([free, forced]);
  const movingEnd =
    solved.last > start && problem.conditions.some(({ terms }) => terms.some(({ point }) => typeof point !== "number"));
  const span = movingEnd ? zoom * (solved.last - start) : spans.solution;
  const tracer = new Tracer(scene, spectrum, axis ?? timeAxis([signal], start, span, discrete));
  const main = tracer.trace(signal, MAIN, labels.total);
  // A sequence with past values is written from 0, as books do.
  const written = discrete ? Math.max(0, start) : start;
  const system =
    free.waves.every(({ weight }) => !weight.re && !weight.im) && forced.waves.length ? "augmented" : "zero_input";
  const view = {
    name,
    axis: tracer.axis,
    formula: tracer.formula(signal, labels.total, written),
    system,
    across: null,
    flow: null,
  };
  /** @type {(parts: Record<string, Signal>) => View} */
  const split = (parts) => {
    const traces = Object.entries(parts).map(([key, part], place) =>
      tracer.trace(part, partLine(key, place), plain(key), true),
    );
    return { ...view, panels: [panel(main.label, [main, ...traces])] };
  };
  /** @type {(i: number) => Trace} */
  const ofUnknown = (i) => {
    const label = scene.unknowns.find((other) => other.name === problem.unknowns[i])?.labels.total;
    insist(label);
    return i === index ? main : tracer.trace(total(causes(i)), MAIN, label);
  };

  if (name === "All unknowns") {
    const others = [...problem.unknowns.keys()].filter((i) => i !== index);
    return {
      ...view,
      panels: [
        panel(
          [],
          [main, ...others.map((i, place) => ({ ...ofUnknown(i), line: partLine(`unknown-${place}`, place) }))],
        ),
      ],
    };
  }
  if (name === "Zero input + state") {
    return split({ "zero input": free, "zero state": forced });
  }
  if (name === "Transient + steady") {
    const part = (/** @type {boolean} */ decays) =>
      signal.waves.filter((wave) => growth(wave.root, discrete) < 0 === decays);
    return split({
      transient: { waves: part(true), impulses: signal.impulses },
      "steady state": { waves: part(false), impulses: [] },
    });
  }
  if (name === "Input") {
    const from = problem.at_rest ? 0 : problem.input ? start : solved.firsts[solved.driven];
    const input = tracer.trace(
      values.signal(problem.input ?? problem.forcings[solved.driven], from),
      partLine("input", 0),
      labels.input,
    );
    return { ...view, panels: [panel(labels.input, [input]), panel(main.label, [main])], system: "augmented" };
  }
  if (name === "Phase plane") {
    const ahead = {
      waves: signal.waves.map((wave) => ({ ...wave, delay: wave.delay - 1 })),
      impulses: signal.impulses.map((kick) => ({ ...kick, at: kick.at - 1 })),
    };
    const [across, up] =
      problem.unknowns.length === 2
        ? upTo(2).map(ofUnknown)
        : [main, tracer.trace(discrete ? ahead : derivative(signal), MAIN, labels.next)];
    return {
      ...view,
      panels: [panel(up.label, [{ ...up, label: plain("trajectory"), impulses: [] }])],
      across,
      flow: flow(solved),
    };
  }
  const marks = problem.conditions
    .filter(({ terms }) => terms.length === 1 && terms[0].unknown === index && !terms[0].order && terms[0].weight === 1)
    .map(({ key, terms, value }) => ({
      time: values.of(terms[0].point),
      form: form(setting.values[key] ?? values.of(value)),
      label: [],
    }));
  return { ...view, panels: [panel(main.label, [main, ...tracer.modes(signal, written)], marks)] };
}

/**
 * The matrix that moves the points of the phase plane, row by row.
 * @param {Solved} solved
 */
function flow({ problem, matrix }) {
  if (problem.forcings.some(({ waves, impulses }) => waves.length + impulses.length)) return null;
  if (`${problem.depths}` === "2") return form(0, 1, ...upTo(2).map((k) => -matrix[0][0][k] / matrix[0][0][2]));
  if (`${problem.depths}` !== "1,1") return null;
  const [[p, q, r, s], [a, b, c, d]] = upTo(2).map((k) => matrix.flat().map((entry) => entry[k] ?? 0));
  return form(b * r - d * p, b * s - d * q, c * p - a * r, c * q - a * s).map((entry) => entry / (a * d - b * c));
}
