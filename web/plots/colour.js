/** The plots' colours. Lightness in CIELAB changes at a constant rate along each colour map. */

import { hcl } from "d3-color";

/** @typedef {(t: number) => string} ColourMap From a number in [0, 1] to a colour. */
/**
 * @typedef {object} Theme
 * @property {string} paper
 * @property {string} ink
 * @property {string} muted
 * @property {string} rule
 * @property {string} accent
 * @property {string[]} series
 * @property {ColourMap} sequential From nothing, which is near the paper's colour, to much.
 * @property {ColourMap} warm The same in other hues, for a chance beside a value.
 * @property {ColourMap} pale One that stays near the paper's colour, so that marks show on it.
 * @property {ColourMap} diverging Blue below the middle and red above it.
 */

/**
 * A map with lightness and hue linear in t, and chroma along a parabola through three values.
 * @param {[number, number]} lightness
 * @param {[number, number]} hue
 * @param {[number, number, number]} chroma At the start, the middle and the end.
 * @returns {ColourMap}
 */
function ramp([l0, l1], [h0, h1], [c0, cMiddle, c1]) {
  return (t) => {
    const chroma = c0 + (c1 - c0) * t + 4 * t * (1 - t) * (cMiddle - (c0 + c1) / 2);
    return hcl(h0 + (h1 - h0) * t, chroma, l0 + (l1 - l0) * t).formatHex();
  };
}

/**
 * @param {ColourMap} below
 * @param {ColourMap} above
 * @returns {ColourMap}
 */
function mirror(below, above) {
  return (t) => (t < 0.5 ? below(1 - 2 * t) : above(2 * t - 1));
}

/** @type {Theme} */
export const light = {
  paper: "#ffffff",
  ink: "#1d232b",
  muted: "#59636e",
  rule: "#e1e3e4",
  accent: "#c2410c",
  series: ["#17638a", "#c2410c", "#a48bc9", "#4d8a3c", "#9a7400"],
  sequential: ramp([97, 19], [118, 292], [5, 28, 30]),
  warm: ramp([97, 24], [95, -25], [6, 58, 42]),
  pale: ramp([98, 68], [160, 255], [2, 16, 28]),
  diverging: mirror(ramp([97, 27], [228, 274], [0, 26, 36]), ramp([97, 27], [70, 32], [0, 36, 52])),
};

/** @type {Theme} */
export const dark = {
  paper: "#14181d",
  ink: "#e6e8ea",
  muted: "#a0a9b3",
  rule: "#2e353d",
  accent: "#ff9359",
  series: ["#6cb8e0", "#ff9359", "#8f6fc0", "#8fcb7c", "#e2c25a"],
  sequential: ramp([11, 93], [292, 118], [9, 28, 28]),
  warm: ramp([11, 90], [-45, 90], [8, 52, 42]),
  pale: ramp([10, 42], [280, 215], [4, 18, 24]),
  diverging: mirror(ramp([11, 84], [275, 225], [0, 25, 30]), ramp([11, 84], [28, 74], [0, 33, 40])),
};

/**
 * The theme that suits an element: dark where its text is pale.
 * @param {Element} element
 */
export function themeOf(element) {
  return isPale(getComputedStyle(element).color) ? dark : light;
}

/** @param {string} colour */
function isPale(colour) {
  return hcl(colour).l > 55;
}

/**
 * A text colour that can be read on a background.
 * @param {string} background
 */
export function inkOn(background) {
  return isPale(background) ? light.ink : light.paper;
}
