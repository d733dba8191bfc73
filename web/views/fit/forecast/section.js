/** The forecast, and then how good such forecasts are. */

import { fill, h } from "../../../ui/dom.js";
import { failure } from "../../../ui/notice.js";
import { summaryOf } from "../export/summary.js";
import { outlook } from "./outlook.js";
import { validation } from "./validation.js";

/** @import { Context, FitEntry, OpenData, Part } from "../types.js" */

const panels = ["map", "series", "validation"];

/**
 * @param {Context} context
 * @param {{panel?: string}} [options] The one figure to show.
 * @returns {Part}
 */
export function forecastSection({ engine, workspace, embedded }, { panel } = {}) {
  if (panel && !panels.includes(panel)) throw new Error(`the forecast has no panel “${panel}”: the choices are ${panels.join(", ")}`);
  const { data: { data, name }, fit: { fit } } = /** @type {{fit: FitEntry, data: OpenData}} */ (workspace.state.get());
  const element = h("section", { class: "forecast" });
  /** @type {Part[]} */
  const parts = [];
  let destroyed = false;

  async function start() {
    const plan = await engine.call("forecastPlan", { data, model: fit.model, mean: fit.mean });
    if (destroyed) return;
    const subject = { engine, data, fit, name, plan };
    // One site says nothing of the field around it, so a map would be invented.
    const maps = panel !== "series" && data.summary.locations > 1;
    if (panel !== "validation") parts.push(outlook(subject, { maps, series: panel !== "map" || !maps }));
    if (panel === "validation" || !embedded) {
      const scores = validation(subject);
      parts.push(scores);
      if (embedded) scores.run();
    }
    fill(element, parts.map((part) => part.element));
  }
  const started = start().catch((error) => fill(element, failure("There is no forecast", error)));

  return {
    element,
    summary: () => started.then(() => summaryOf(parts)),
    destroy() {
      destroyed = true;
      parts.splice(0).forEach((part) => part.destroy());
    },
  };
}
