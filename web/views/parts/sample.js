/** Draws a data set from a stored model, to fit or to download. */

import { totalVariance } from "../../plots/covariance-plot.js";
import { segmented } from "../../ui/choice.js";
import { button, fill, h } from "../../ui/dom.js";
import { downloadCsv } from "../../ui/download.js";
import { formatNumber, roundTo } from "../../ui/format.js";
import { errorSlot } from "../../ui/notice.js";
import { numberControl } from "../../ui/number-control.js";
import { checkModel, stretchesOf } from "../model/registry.js";
import { timeStep } from "../model/state.js";

/** @import { Model } from "../../engine/driftfield.js" */
/** @import { ModelViewOptions } from "../model/state.js" */

/** @typedef {{name: string, data: import("../../engine/driftfield.js").Data, truth: Model}} Sample */
/** @typedef {(sample: Sample) => unknown} OnSample */

const designs = {
  stations: { label: "Stations", sites: 30, times: 60, words: "the same 30 places at 60 times" },
  scattered: { label: "Scattered points", sites: 60, times: 30, words: "60 new places at each of 30 times" },
};

/** @param {ModelViewOptions & {onSample?: OnSample}} options */
export function samplePanel(options) {
  const { engine, store, onSample } = options;
  /** @type {keyof typeof designs} */
  let design = "stations";
  const status = h("span", { role: "status" });
  const problem = errorSlot();
  const ids = /** @type {(keyof typeof designs)[]} */ (Object.keys(designs));
  const choice = segmented(
    "Where to sample",
    ids.map((value) => ({ value, label: designs[value].label })),
    choose,
  );

  /** @param {keyof typeof designs} chosen */
  function choose(chosen) {
    design = chosen;
    choice.set(design);
    const { sites, times, words } = designs[design];
    fill(
      status,
      `Draw ${formatNumber(sites * times)} readings from it, ${words}, and see whether a fit finds the truth.`,
    );
  }
  choose(design);

  let busy = false;
  /** @param {OnSample} use */
  const drawThen = (use) => async () => {
    if (busy) return;
    busy = true;
    problem.clear();
    fill(status, "Drawing the sample…");
    await drawSample(options, design).then(use).catch(problem.show);
    busy = false;
    choose(design);
  };

  const noise = h("div", { class: "noise" });
  let reach = 0;
  /** @type {ReturnType<typeof numberControl>} */
  let nugget;
  const destroy = store.watch(({ model }) => {
    const max = roundTo(totalVariance(model) / 2, 1);
    if (max !== reach) {
      nugget = numberControl({
        name: "noise variance (nugget)",
        label: "noise",
        range: { min: 0, max },
        onInput: setNugget,
      });
      fill(noise, nugget.element);
    }
    reach = max;
    nugget.set(model.nugget ?? 0);
  });

  /**
   * @param {number} value
   * @param {boolean} typed
   */
  async function setNugget(value, typed) {
    if (typed) await checkModel(engine, { ...store.get().model, nugget: value }, store.get().dimension);
    store.set({ model: { ...store.get().model, nugget: value } });
  }

  const actions = [
    onSample && button("Sample this field", drawThen(onSample)),
    button("Download as CSV", drawThen(save)),
  ];
  const element = h(
    "div",
    { class: "sample" },
    h("p", {}, h("b", {}, "Put it to the test. "), status),
    h("div", { class: "row" }, choice.element, noise, actions, problem.element),
  );
  return { element, destroy };
}

/**
 * @param {ModelViewOptions} options
 * @param {keyof typeof designs} design
 * @returns {Promise<Sample>}
 */
async function drawSample({ engine, families, store }, design) {
  const { model, dimension, extent, units, seed } = store.get();
  const { sites, times, label } = designs[design];
  const request = {
    model,
    dimension,
    seed,
    design,
    sites,
    times,
    side: 2 * extent.space,
    timeStep: timeStep(extent) / 2,
  };
  const { x, y, z, t, value } = await engine.call("sample", request);
  const names = model.terms.map((term) => families.find(({ id }) => id === term.family)?.name ?? "a mixture");
  const name = `Sample of ${stretchesOf(families, model).length > 0 ? "stretched " : ""}${names.join(" + ")} (${label.toLowerCase()}, seed ${seed})`;
  return { name, data: { x, y, z, t, value, units }, truth: model };
}

/** @param {Sample} sample */
function save({ data }) {
  const columns = /** @type {const} */ (["x", "y", "z", "t", "value"]).filter((name) => data[name]?.length);
  const rows = Array.from(data.t, (_, i) => columns.map((name) => data[name]?.[i] ?? NaN));
  downloadCsv("driftfield-sample", { columns, rows });
}
