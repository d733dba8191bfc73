/** A fitted anisotropy, in words and as an ellipse. */

import { originMark } from "../../../plots/frame.js";
import { linePlot } from "../../../plots/line-plot.js";
import { h } from "../../../ui/dom.js";
import { ellipsePoints } from "../../model/ellipse.js";
import { axisNames } from "../slots.js";
import { seriesThrough } from "./velocity.js";

/** @import { Fit } from "../../../engine/driftfield.js" */
/** @import { Subject } from "../types.js" */

/** @param {Fit} fit */
function stretchesOf({ terms }) {
  return terms.flatMap(({ anisotropy }, i) => (anisotropy ? { ...anisotropy, owner: terms.length > 1 ? `Term ${i + 1}` : "" } : []));
}

/**
 * A paragraph for each stretched term.
 * @param {Subject} subject
 */
export function stretchWords({ fit }) {
  return stretchesOf(fit).map(({ owner, status, text }) => h("p", { class: "lede stretch", "data-status": status }, owner && h("b", {}, `${owner}. `), text));
}

/**
 * Each anisotropy in two dimensions, as an ellipse with the area of the unit circle beside it.
 * @param {Subject} subject
 */
export function stretchPassage({ fit, units }) {
  const stretches = stretchesOf(fit).filter(({ reason }) => reason !== "unidentified");
  if (fit.dimension !== 2 || !stretches.length) return undefined;
  /** @type {(label: string, ratio: number, angle?: number) => import("../../../plots/line-plot.js").Series} */
  const shape = (label, ratio, angle = 0) => seriesThrough(label, ellipsePoints({ major: Math.sqrt(ratio), minor: 1 / Math.sqrt(ratio), angle }));
  const series = stretches.map(({ owner, ratio, angle }) => shape(owner.toLowerCase() || "estimate", ratio, angle));
  series.push({ ...shape("round", 1), style: "dashed" });
  const reach = 1.2 * Math.sqrt(Math.max(...stretches.map(({ ratio }) => ratio)));
  const [x, y] = axisNames(units).map((name) => ({ label: `relative distance, ${name}`, domain: [-reach, reach] }));
  const description = `Ellipses of equal correlation. ${stretches.map(({ text }) => text).join(" ")}`;
  const plot = linePlot({ series, x, y, square: true, description, overlay: (frame, theme) => [originMark(frame, theme)] });
  const ground = units.kmPerUnit ? " Both are drawn as they lie on the ground." : "";
  const caption = `At any one time, all places on an ellipse are equally correlated with its centre. The circle has the same area.${ground}`;
  return { title: "Shape of a pattern", caption, aspect: 1.05, plot };
}
