/** The choices of a forecast: what to show, in which units, from when and how far. */

import { segmented } from "../../../ui/choice.js";
import { h, iconButton } from "../../../ui/dom.js";
import { field, selectOf } from "../../../ui/fields.js";
import { counted } from "../../../ui/words.js";
import { momentOf, spanOf } from "../coordinates.js";

/** @import { DataSet } from "../../../engine/driftfield.js" */
/** @import { Plan, Settings } from "./forecaster.js" */

export const horizons = [1, 2, 4, 8, 16, 32];

/**
 * Whether a recipe has changed the values, and not just chosen rows.
 * @param {Pick<DataSet, "recipe">} data
 */
export function isPrepared({ recipe }) {
  return Boolean(recipe?.steps.some(({ kind }) => !["select", "without", "holdOut"].includes(kind)));
}

/**
 * @param {DataSet} data
 * @param {Plan} plan
 * @param {Settings} first
 * @param {boolean} withMaps Only maps show scenarios.
 * @param {(settings: Settings) => void} onChange
 */
export function forecastControls({ units, recipe }, { step, months, times, last }, first, withMaps, onChange) {
  let settings = first;
  let seed = first.seed ?? 1;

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
    [...new Set([...horizons, first.ahead])]
      .sort((a, b) => a - b)
      .map((count) => [String(count), units.time ? spanOf(units, count * step, count * months) : counted(count, "step")]),
    { onchange: () => change({ ahead: Number(ahead.value) }) },
  );
  const originOf = () => times[last + back.valueAsNumber];
  const moment = h("output", { "aria-live": "off" });
  const back = h("input", {
    ...{ type: "range", min: -last, max: 0, value: times.indexOf(first.origin) - last, "aria-label": "Forecast from" },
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

  const seen = recipe?.holdOutAfter === undefined ? "them" : `only those up to ${momentOf(units, recipe.holdOutAfter)}`;
  return {
    main: h("div", { class: "row" }, withMaps && [view.element, another], isPrepared({ recipe }) && scale.element),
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
        h("p", { class: "hint" }, `Readings after that moment are withheld from the forecast, and drawn beside it. The fit has seen ${seen}.`),
      ),
  };
}
