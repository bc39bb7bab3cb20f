// The explorer on a page of its own, with no kernel.

import { Explorer } from "./explorer.js";
import { unpack } from "./scene.js";

/**
 * @param {Element} parent
 * @param {string} opening
 */
export function page(parent, opening) {
  const dark = matchMedia("(prefers-color-scheme: dark)");
  const paint = () => document.documentElement.setAttribute("theme", dark.matches ? "dark" : "light");
  dark.addEventListener("change", paint);
  paint();
  new Explorer(parent, unpack(opening));
}
