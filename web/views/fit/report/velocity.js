/** Each velocity with its 95% confidence ellipse. */

import { originMark, squareDomains } from "../../../plots/frame.js";
import { linePlot } from "../../../plots/line-plot.js";
import { withUnit } from "../../../ui/format.js";
import { ellipsePoints } from "../../model/ellipse.js";
import { axisNames, driftsOf, flowingTerm, unitOf } from "../slots.js";

/** @import { Series } from "../../../plots/line-plot.js" */
/** @import { Subject } from "../types.js" */

/** @param {Subject} subject */
export function velocityPassage({ families, fit, units, truth }) {
  const regions = fit.terms.flatMap(({ drift, winds }, term) =>
    (winds ?? (drift ? [drift] : [])).flatMap(({ velocity: centre, ellipse, text }, wind) => {
      const label = [fit.terms.length > 1 && `term ${term + 1}`, winds && `wind ${wind + 1}`].filter(Boolean).join(", ") || "estimate";
      return ellipse ? { label, centre, text, points: ellipsePoints(ellipse, centre) } : [];
    }),
  );
  if (!regions.length) return undefined;

  /** @type {Series[]} */
  const series = regions.map(({ label, points }) => seriesThrough(label, points));
  const known = truth ? driftsOf(families, fit, truth) : [];
  if (known.length) series.push({ ...seriesThrough("truth", known), style: "dots" });
  const columns = /** @type {const} */ (["x", "y"]).map((axis) => [0, ...series.flatMap((one) => Array.from(one[axis]))]);
  const unit = unitOf({ length: 1, time: -1 }, units);
  const [x, y] = squareDomains(columns, units.kmPerUnit, 1.3).map((domain, axis) => ({
    domain,
    label: withUnit(`velocity, ${axisNames(units)[axis]}`, unit),
  }));

  /** @type {import("../../../plots/frame.js").Overlay} */
  const overlay = (frame, theme) => [
    originMark(frame, theme),
    ...regions.map(({ centre }, i) => ({
      type: /** @type {const} */ ("path"),
      lines: [[frame.x.place(0), frame.y.place(0), frame.x.place(centre[0]), frame.y.place(centre[1])]],
      stroke: theme.series[i % theme.series.length],
      dash: [2, 3],
    })),
  ];
  const caption = `An ellipse holds the ${flowingTerm(fit) === undefined ? "" : "mean "}velocities that the data allows, at 95% confidence. The axes cross at standing still.`;
  const description = `Confidence ellipses of the velocity. ${regions.map(({ label, text }) => `${label}: ${text}.`).join(" ")}`;
  const plot = linePlot({ series, x, y, square: true, description, overlay });
  return { title: "Velocity and its uncertainty", caption, aspect: 1.05, plot };
}

/**
 * @param {string} label
 * @param {number[][]} points
 * @returns {Series}
 */
export function seriesThrough(label, points) {
  return { label, x: points.map(([x]) => x), y: points.map(([, y]) => y) };
}
