/** The choices of a forecast: what to show, in which units, from when and how far. */

import { segmented } from "../../../ui/choice.js";
import { h } from "../../../ui/dom.js";
import { field, numberBox, selectOf } from "../../../ui/fields.js";
import { roundTo } from "../../../ui/format.js";
import { errorSlot } from "../../../ui/notice.js";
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
 * The value that a reading passes if it is not censored: 0 where the censored ones read 0, as dry days do, and else the limit.
 * @param {Pick<DataSet, "recipe">} data
 */
export function censoredUpTo({ recipe }) {
  const step = recipe?.steps.find(({ kind }) => kind === "censor");
  return step && (step.floor ? recipe?.options.censorAt : 0);
}

/**
 * @param {DataSet} data
 * @param {Plan} plan
 * @param {Settings} first
 * @param {boolean} withMaps Only maps show scenarios.
 * @param {() => Promise<number>} typical A value from which to start a threshold.
 * @param {(settings: Settings) => void} onChange
 */
export function forecastControls({ units, recipe }, { step, months, times, last }, first, withMaps, typical, onChange) {
  let settings = first;
  const seed = first.seed ?? 1;
  let threshold = first.threshold ?? censoredUpTo({ recipe });

  /** @param {Partial<Settings>} changes */
  function change(changes) {
    settings = { ...settings, ...changes };
    refresh();
    onChange(settings);
  }

  const views = [{ value: "guess", label: "Best guess" }, ...(withMaps ? [{ value: "scenarios", label: "Scenarios" }] : []), { value: "chance", label: "Chance" }];
  const view = segmented("What the forecast shows", views, async (chosen) => {
    if (chosen === "chance") change({ seed: undefined, threshold: (threshold ??= roundTo(await typical().catch(() => 0), 2)), original: true });
    else change({ seed: chosen === "scenarios" ? seed : undefined, threshold: undefined });
  });
  const [level, problem] = [numberBox("Threshold"), errorSlot()];
  const passing = h("label", { class: "threshold" }, "of more than", level.element, recipe?.unit ?? units.value);
  level.element.addEventListener("change", () => {
    try {
      change({ threshold: (threshold = level.read()) });
    } catch (error) {
      problem.show(error);
    }
  });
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
    const isChance = settings.threshold !== undefined;
    view.set(settings.seed !== undefined ? "scenarios" : isChance ? "chance" : "guess");
    [passing.hidden, scale.element.hidden, level.element.value] = [!isChance, isChance, String(settings.threshold ?? "")];
    level.element.ariaInvalid = null;
    problem.clear();
    scale.set(settings.original);
    ahead.value = String(settings.ahead);
    back.ariaValueText = moment.textContent = momentOf(units, originOf());
  }
  refresh();

  const seen = recipe?.holdOutAfter === undefined ? "them" : `only those up to ${momentOf(units, recipe.holdOutAfter)}`;
  return {
    main: h("div", { class: "row" }, view.element, passing, isPrepared({ recipe }) && scale.element, problem.element),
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
