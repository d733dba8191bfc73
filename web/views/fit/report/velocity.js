/** Each velocity with its 95% confidence ellipse. */

import { range } from "d3-array";
import { createFigure } from "../../../plots/figure.js";
import { originMark, squareDomains } from "../../../plots/frame.js";
import { linePlot } from "../../../plots/line-plot.js";
import { withUnit } from "../../../ui/format.js";
import { degree } from "../../model/ellipse.js";
import { axisNames, unitOf } from "../slots.js";
import { findings, inBrief } from "./drift.js";

/** @import { Series } from "../../../plots/line-plot.js" */
/** @import { Drift, Part, Subject } from "../types.js" */

/**
 * @param {Subject} subject
 * @returns {Part | undefined} Nothing if no term has an ellipse.
 */
export function velocityFigure(subject) {
  const passage = velocityPassage(subject);
  if (!passage) return undefined;
  const figure = createFigure(passage);
  figure.show(passage.plot);
  return figure;
}

/** @param {Subject} subject */
export function velocityPassage({ fit, units, truth }) {
  const regions = findings(fit).flatMap((finding) => {
    const centre = fit.model.terms[finding.term].velocity;
    const label = fit.terms.length > 1 ? `term ${finding.term + 1}` : "estimate";
    return finding.ellipse ? [{ finding, label, centre, ...outline(finding.ellipse, centre) }] : [];
  });
  if (!regions.length) return undefined;

  /** @type {Series[]} */
  const series = regions.map(({ label, x, y }) => ({ label, x, y }));
  const known = truth?.terms.flatMap(({ velocity }) => (velocity ? [velocity] : [])) ?? [];
  if (known.length) series.push({ label: "truth", x: known.map(([x]) => x), y: known.map(([, y]) => y), style: "dots" });
  const columns = /** @type {const} */ (["x", "y"]).map((axis) => [0, ...series.flatMap((one) => Array.from(one[axis]))]);
  const unit = unitOf({ length: 1, time: -1 }, units);
  const [x, y] = squareDomains(columns, units.kmPerUnit, 1.3).map((domain, axis) => ({
    domain,
    label: withUnit(`velocity, ${axisNames(units)[axis]}`, unit),
  }));

  /** @type {import("../../../plots/contour-plot.js").Overlay} */
  const overlay = (frame, theme) => [
    originMark(frame, theme),
    ...regions.map(({ centre }, i) => ({
      type: /** @type {const} */ ("path"),
      lines: [[frame.x.place(0), frame.y.place(0), frame.x.place(centre[0]), frame.y.place(centre[1])]],
      stroke: theme.series[i % theme.series.length],
      dash: [2, 3],
    })),
  ];
  const caption = "An ellipse holds the velocities that the data allows, at 95% confidence. The axes cross at standing still.";
  const description = `Confidence ellipses of the velocity. ${regions.map(({ label, finding }) => `${label}: ${inBrief(finding)}.`).join(" ")}`;
  const plot = linePlot({ series, x, y, square: true, description, overlay });
  return { title: "Velocity and its uncertainty", caption, aspect: 1.05, plot };
}

/**
 * @param {NonNullable<Drift["ellipse"]>} ellipse
 * @param {number[]} centre
 */
function outline({ major, minor, angle }, centre) {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const points = range(0, 361, 5).map((turn) => [major * Math.cos(turn * degree), minor * Math.sin(turn * degree)]);
  return {
    x: points.map(([along, across]) => centre[0] + along * cos - across * sin),
    y: points.map(([along, across]) => centre[1] + along * sin + across * cos),
  };
}
