// Numbers as a book prints them.

/** @param {number} exponent */
export function powerOfTen(exponent) {
  return "10" + [...String(exponent)].map((c) => (c === "-" ? "⁻" : "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(c)])).join("");
}

/**
 * @param {number} value
 * @param {number} digits  Significant digits; a whole part below ten million is never rounded.
 */
export function decimal(value, digits = 4) {
  if (Number.isNaN(value)) return "undefined";
  const sign = value < 0 ? "−" : "";
  const size = Math.abs(value);
  if (size === Infinity) return sign + "∞";
  const [mantissa, exponent] = size
    .toExponential(digits - 1)
    .split("e")
    .map(Number);
  if (exponent >= -3 && exponent < Math.max(7, digits)) {
    return sign + Number(size.toPrecision(Math.max(digits, exponent + 1)));
  }
  return sign + (mantissa === 1 ? "" : `${mantissa}×`) + powerOfTen(exponent);
}

/**
 * @param {[number, number]} value
 * @param {{digits: number, imaginary: string}} scene
 */
export function complex([re, im], { digits, imaginary: unit }) {
  const noise = 1e-13 * Math.hypot(re, im);
  if (!(Math.abs(im) > noise)) return decimal(re, digits);
  const size = decimal(Math.abs(im), digits);
  const imaginary = `${size === "1" ? "" : size}${unit}`;
  if (Math.abs(re) <= noise) return (im < 0 ? "−" : "") + imaginary;
  return `${decimal(re, digits)} ${im < 0 ? "−" : "+"} ${imaginary}`;
}
