// Short pieces of mathematics that the browser words for itself.

import { complex, decimal } from "./numbers.js";

/**
 * @typedef {import("./scene.js").Label} Label
 * @typedef {import("./scene.js").Scene} Scene
 * @typedef {{re: number, im: number}} Complex
 */

const THIN = "\u2009";

/** @type {(text: string) => Label} */
export const plain = (text) => (text ? [[text, ""]] : []);
/** @type {(text: string) => Label} */
export const italic = (text) => [[text, "i"]];
/** @type {(label: Label, where: string) => Label} As a "sup" or a "sub". */
const shifted = (label, where) =>
  label.map(([text, style]) => [text.replaceAll(" ", ""), where + (style.endsWith("i") ? " i" : "")]);
/** @type {(label: Label, brackets?: string) => Label} */
export const wrapped = (label, brackets = "()") => [...plain(brackets[0]), ...label, ...plain(brackets[1])];
/** @type {(labels: Label[]) => Label} */
const product = (labels) =>
  labels
    .filter(({ length }) => length)
    .flatMap((label, i) => [...plain(i ? (/^\d/.test(label[0][0]) ? "·" : THIN) : ""), ...label]);
/** @type {(base: Label, exponent: number) => Label} */
export const power = (base, exponent) =>
  exponent === 0 ? [] : exponent === 1 ? base : [...base, ...shifted(plain(decimal(exponent)), "sup")];

/** @type {(exponent: Label) => Label} */
export const exponential = (exponent) => [...italic("e"), ...shifted(exponent, "sup")];

/** @type {(scene: Scene, delay: number) => Label} The time since `delay`. */
export const elapsed = ({ variable, digits }, delay) =>
  delay ? [...variable, ...plain(` ${delay > 0 ? "−" : "+"} ${decimal(Math.abs(delay), digits)}`)] : variable;

/** @type {(scene: Scene, factor: number, delay: number) => Label} A multiple of the time since `delay`. */
export const multiple = (scene, factor, delay) => {
  const front = decimal(factor, scene.digits).replace(/^(−?)1$/, "$1");
  return [...plain(front), ...(delay && front ? wrapped(elapsed(scene, delay)) : elapsed(scene, delay))];
};

/** @type {(scene: Scene, root: Complex) => number} */
export const frequencyOf = ({ discrete }, { re, im }) => Math.abs(discrete ? Math.atan2(im, re) : im);

/**
 * A power of the time since `delay`, and the root's exponential.
 * @param {Scene} scene
 * @param {{root: Complex, power: number, delay: number}} wave
 * @returns {Label[]}
 */
function envelope(scene, wave) {
  const { root, delay } = wave;
  const age = elapsed(scene, delay);
  const front = power(delay ? wrapped(age) : age, wave.power);
  if (!scene.discrete) return [front, root.re ? exponential(multiple(scene, root.re, delay)) : []];
  const base = decimal(root.im ? Math.hypot(root.re, root.im) : root.re, scene.digits);
  return [front, base === "1" ? [] : [...plain(/^\d+$/.test(base) ? base : `(${base})`), ...shifted(age, "sup")]];
}

/**
 * What one coefficient of the formula multiplies.
 * @param {Scene} scene
 * @param {{root: Complex, power: number, delay: number}} wave
 * @param {"cos" | "sin"} name
 * @param {boolean} switched  Whether it is zero before its delay.
 */
export function waveLabel(scene, wave, name, switched) {
  const turning = wave.root.im
    ? [...plain(name), ...wrapped(multiple(scene, frequencyOf(scene, wave.root), wave.delay))]
    : [];
  const step = switched ? [...plain("step"), ...wrapped(elapsed(scene, wave.delay), scene.discrete ? "[]" : "()")] : [];
  return product([...envelope(scene, wave), turning, step]);
}

/** @type {(scene: Scene, root: Complex, degree: number, switched: boolean) => Label} A mode's shape, for the legend. */
export const modeLabel = (scene, root, degree, switched) => {
  const angle = [...multiple(scene, frequencyOf(scene, root), 0), ...plain(" + "), ...italic("φ")];
  const label = product([
    ...envelope(scene, { root, power: degree, delay: 0 }),
    root.im ? [...plain("cos"), ...wrapped(angle)] : [],
  ]);
  return label.length ? label : plain(switched ? "steps" : "constant");
};

/** @type {(order: number) => Label} */
const primes = (order) => (order < 4 ? plain(["", "′", "″", "‴"][order]) : [[`(${order})`, "sup"]]);

/** @type {(scene: Scene, at: number, order: number) => Label} */
export const impulseLabel = (scene, at, order) => [
  ...plain("δ"),
  ...primes(order),
  ...wrapped(elapsed(scene, at), scene.discrete ? "[]" : "()"),
];

/** @type {(letter: Label, order: number, argument: Label, bracket: string) => Label} As in y′(0), y[n − 1] or aₙ. */
export const reference = (letter, order, argument, bracket) => [
  ...letter,
  ...primes(order),
  ...(!argument.length
    ? []
    : bracket === "_"
      ? shifted(argument, "sub")
      : wrapped(argument, bracket === "[" ? "[]" : "()")),
];

/** @type {(terms: [number, Label][], digits: number) => Label} A sum of multiples. */
export const combination = (terms, digits) => {
  const label = terms
    .filter(([factor]) => factor)
    .flatMap(([factor, rest], i) => {
      const [sign, size] = [
        i ? (factor < 0 ? " − " : " + ") : factor < 0 ? "−" : "",
        decimal(Math.abs(factor), digits),
      ];
      return [...plain(sign + (size === "1" && rest.length ? "" : size)), ...rest];
    });
  return label.length ? label : plain("0");
};

/** @type {(scene: Scene, root: Complex) => string} A root, together with its conjugate if that is one too. */
export const rootText = (scene, { re, im }) =>
  im && scene.roots.some((other) => other.im === -im)
    ? complex([re, -Math.abs(im)], scene).replace(/−(?=[^−]*$)/, "±")
    : complex([re, im], scene);
