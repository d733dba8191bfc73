/** The choices of a forecast: what to show, in which units, from when and how far. */

import { extent } from "d3-array";
import { segmented } from "../../../ui/choice.js";
import { h, iconButton } from "../../../ui/dom.js";
import { field, selectOf } from "../../../ui/fields.js";
import { counted } from "../../../ui/words.js";
import { durationOf, momentOf } from "../coordinates.js";

/** @import { DataSet } from "../../../engine/driftfield.js" */
/** @import { Settings } from "./forecaster.js" */

const horizons = [1, 2, 4, 8, 16, 32];

/**
 * @param {DataSet} data
 * @param {number} step
 * @param {boolean} withMaps Only maps show scenarios.
 * @param {(settings: Settings) => void} onChange
 */
export function forecastControls({ t, units, recipe }, step, withMaps, onChange) {
  const [first = 0, last = 0] = extent(t);
  /** @type {Settings} */
  let settings = { origin: last, ahead: 4, original: true };
  let seed = 1;

  /** @param {Partial<Settings>} changes */
  function change(changes) {
    settings = { ...settings, ...changes };
    refresh();
    onChange(settings);
  }

  const views = [{ value: false, label: "Best guess" }, { value: true, label: "One scenario" }];
  const view = segmented("What the map shows", views, (drawn) => change({ seed: drawn ? seed : undefined }));
  const another = iconButton("shuffle", "Another scenario", () => change({ seed: ++seed }));
  const scales = [{ value: true, label: recipe?.unit ? `In ${recipe.unit}` : "Original units" }, { value: false, label: "As modelled" }];
  const scale = segmented("Units", scales, (original) => change({ original }));

  const ahead = selectOf(
    horizons.map((count) => [String(count), units.time ? durationOf(units, count * step) : counted(count, "step")]),
    { onchange: () => change({ ahead: Number(ahead.value) }) },
  );
  const originOf = () => last + back.valueAsNumber * step;
  const moment = h("output", { "aria-live": "off" });
  const back = h("input", {
    ...{ type: "range", min: -Math.floor((last - first) / (step || 1)), max: 0, value: 0, "aria-label": "Forecast from" },
    oninput: refresh,
    onchange: () => change({ origin: originOf() }),
  });

  function refresh() {
    view.set(settings.seed !== undefined);
    scale.set(settings.original);
    another.hidden = settings.seed === undefined;
    ahead.value = String(settings.ahead);
    back.ariaValueText = moment.textContent = momentOf(units, originOf());
  }
  refresh();

  const isPrepared = recipe?.steps.some(({ kind }) => kind !== "select");
  return {
    settings,
    main: h("div", { class: "row" }, withMaps && [view.element, another], isPrepared && scale.element),
    more:
      step > 0 &&
      h(
        "details",
        { class: "options" },
        h("summary", {}, "Look further ahead, or forecast the past"),
        h(
          "div",
          { class: "fields" },
          field("Look ahead", ahead),
          h("div", { class: "field origin" }, h("span", {}, "Forecast from"), h("div", { class: "player" }, h("div", { class: "slider" }, back), moment)),
        ),
        h("p", { class: "hint" }, "Readings after that moment are withheld from the forecast, and drawn beside it. The fit has seen them."),
      ),
  };
}
