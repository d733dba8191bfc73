/** The asymmetry K(h, u) − K(−h, u) on a diverging map, beside the covariance that it comes from. */

import { ticks } from "d3-array";
import { contourPlot } from "../plots/contour-plot.js";
import { covarianceSurface, nodesFor, totalVariance } from "../plots/covariance-plot.js";
import { createFigure } from "../plots/figure.js";
import { peakOf } from "../plots/surface.js";
import { formatNumber } from "../ui/format.js";
import { createEditor } from "./model/editor.js";
import { motionRoles } from "./model/registry.js";
import { contourFigure } from "./parts/contour-figure.js";
import { addLagControl } from "./parts/lag-control.js";
import { figurePart, mountWorkbench } from "./parts/workbench.js";

/** @import { ModelState, ModelViewOptions } from "./model/state.js" */

/**
 * @param {HTMLElement} element
 * @param {ModelViewOptions} options
 */
export function mountAsymmetry(element, options) {
  const { engine, store } = options;
  const figure = createFigure({
    title: "Asymmetry",
    caption: "K(h, u) − K(−h, u). Warm colours mark lags that are more alike than their mirror images.",
  });
  const stop = store.watch(
    (state) => figure.update((rough) => asymmetryPlot(engine, state, rough)),
    ["model", "dimension", "extent", "units", "lag"],
  );
  const caption = () => "K(h, u) itself. Drag the arrow to the centre, and the asymmetry vanishes.";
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
