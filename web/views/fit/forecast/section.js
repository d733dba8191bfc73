/** The forecast, and then how good such forecasts are. The fit keeps what is chosen and found here. */

import { fill, h } from "../../../ui/dom.js";
import { failure } from "../../../ui/notice.js";
import { summaryOf } from "../export/summary.js";
import { cellsOf } from "../map/cells.js";
import { dimensionOf } from "../slots.js";
import { readChoices, writeChoices } from "./choices.js";
import { outlook } from "./outlook.js";
import { validation } from "./validation.js";

/** @import { Context, FitEntry, OpenData, Part } from "../types.js" */
/** @import { Choices } from "./choices.js" */
/** @import { Plan } from "./forecaster.js" */

const panels = ["forecast", "map", "series", "validation"];

/**
 * @param {Context} context
 * @param {Choices & {panel?: string}} [options] The one part to show, and what to start from in place of the fit's own choices.
 * @returns {Part & {settings: () => Choices}}
 */
export function forecastSection({ engine, workspace, embedded }, { panel, ...asked } = {}) {
  if (panel && !panels.includes(panel)) throw new Error(`the forecast has no panel “${panel}”: the choices are ${panels.join(", ")}`);
  const { data: { data, name }, fit: { fit, id } } = /** @type {{fit: FitEntry, data: OpenData}} */ (workspace.state.get());
  const element = h("section", { class: "forecast" });
  /** @type {Part[]} */
  const parts = [];
  /** @type {Choices} */
  let chosen = {};
  let destroyed = false;

  /** @param {Plan} plan */
  function firstChoices(plan) {
    if (Object.values(asked).some(Boolean)) return readChoices(asked, data, plan);
    try {
      return readChoices(workspace.detailsOf(id)?.forecast ?? {}, data, plan);
    } catch {
      return readChoices({}, data, plan); // an imported workspace may hold anything
    }
  }

  async function start() {
    const [plan, cells] = await Promise.all([engine.call("forecastPlan", { data, model: fit.model, mean: fit.mean }), cellsOf(engine, data)]);
    if (destroyed) return;
    const subject = { engine, data, fit, name, plan, cells };
    if (panel !== "validation") {
      // One site says nothing of the field around it, so a map would be invented.
      const maps = panel !== "series" && data.summary.locations > 1;
      const first = firstChoices(plan);
      chosen = writeChoices(first, data, plan);
      parts.push(
        outlook(subject, { maps, series: panel !== "map" || !maps, regions: maps && !embedded && dimensionOf(data) === 2 }, first, (next) => {
          chosen = writeChoices(next, data, plan);
          workspace.annotate(id, { forecast: chosen });
        }),
      );
    }
    if (panel === "validation" || (!panel && !embedded)) {
      const scores = validation(subject, workspace.detailsOf(id)?.validation, (found) => workspace.annotate(id, { validation: found }), firstChoices(plan).settings.threshold);
      parts.push(scores);
      if (embedded) scores.run();
    }
    fill(element, panel === "forecast" && !embedded && h("h3", {}, plan.step ? "The forecast" : "Between the sites"), parts.map((part) => part.element));
  }
  const started = start().catch((error) => fill(element, failure("There is no forecast", error)));

  return {
    element,
    settings: () => chosen,
    summary: () => started.then(() => summaryOf(parts)),
    destroy() {
      destroyed = true;
      parts.splice(0).forEach((part) => part.destroy());
    },
  };
}
