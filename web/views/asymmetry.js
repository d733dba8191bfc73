/** The asymmetry K(h, u) − K(−h, u) on a diverging map, beside the covariance that it comes from. */

import { ticks } from "d3-array";
import { contourPlot } from "../plots/contour-plot.js";
import { covarianceSurface, nodesFor, totalVariance } from "../plots/covariance-plot.js";
import { createFigure } from "../plots/figure.js";
import { peakOf } from "../plots/surface.js";
import { formatNumber } from "../ui/format.js";
import { aboutExport } from "./model/describe.js";
import { createEditor } from "./model/editor.js";
import { driftOf, motionRoles } from "./model/registry.js";
import { contourFigure } from "./parts/contour-figure.js";
import { addLagControl } from "./parts/lag-control.js";
import { figurePart, mountWorkbench } from "./parts/workbench.js";

/** @import { ModelState, ModelViewOptions } from "./model/state.js" */

/** Those of the asymmetry and of the covariance, by the model's drift. */
const captions = {
  moving: ["Warm colours mark lags that are more alike than their mirror images.", "Take the arrow’s drift away, and the asymmetry vanishes."],
  still: ["With no drift, it is zero everywhere.", "Drag the dot sideways, and an asymmetry appears."],
  absent: ["This model is symmetric, so it is zero everywhere.", "Choose a family that has a velocity to see an asymmetry."],
};

/**
 * @param {HTMLElement} element
 * @param {ModelViewOptions} options
 */
export function mountAsymmetry(element, options) {
  const { engine, families, store } = options;
  const figure = createFigure({ title: "Asymmetry", about: () => aboutExport(options, { lag: true }) });
  const captionsNow = () => captions[driftOf(families, store.get().model)];
  const stop = store.watch(
    (state) => {
      figure.setCaption(`K(h, u) − K(−h, u). ${captionsNow()[0]}`);
      figure.update((rough) => asymmetryPlot(engine, state, rough));
    },
    ["model", "dimension", "extent", "units", "lag"],
  );
  const caption = () => `K(h, u) itself. ${captionsNow()[1]}`;
  return mountWorkbench(element, {
    figures: {
      Asymmetry: figurePart(figure, stop, addLagControl(figure, store, options.shows)),
      Covariance: contourFigure(options, { caption }),
    },
    controls: [createEditor(options, { usual: (role) => ["family", "dimension", ...motionRoles].includes(role) })],
  });
}

/**
 * The grid is centred on the origin, so the value at −h is the one at the mirrored node.
 * @param {import("../engine/client.js").Client} engine
 * @param {ModelState} state
 * @param {boolean} rough
 */
async function asymmetryPlot(engine, state, rough) {
  const covariance = await covarianceSurface(engine, state, nodesFor(rough));
  const { values, width } = covariance;
  /** @param {number} node */
  const mirror = (node) => (state.dimension > 1 ? values.length - 1 - node : node + width - 1 - 2 * (node % width));
  const difference = new Float64Array(values.length).map((_, node) => values[node] - values[mirror(node)]);
  const surface = { ...covariance, values: difference, name: "K(h, u) − K(−h, u)" };

  const variance = totalVariance(state.model);
  const peak = peakOf(surface);
  const limit = Math.max(peak[2], variance / 20);
  const levels = ticks(-limit, limit, 12).filter((level) => level !== 0 && Math.abs(level) < limit);
  const [x, y, top] = peak.map((value) => formatNumber(value, 2));
  const description =
    peak[2] > 1e-6 * variance
      ? `Map of the asymmetry. It is greatest, ${top}, at (${x}, ${y}), and the opposite at the mirrored lag.`
      : "Map of the asymmetry. It is zero everywhere on this map.";
  return contourPlot(surface, { levels, domain: [-limit, limit], diverging: true, description });
}
