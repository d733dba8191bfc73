/** How the likelihood is computed: the method, the mean and REML. */

import { fill, h } from "../../../ui/dom.js";
import { field, numberBox, selectOf } from "../../../ui/fields.js";

/** @import { Method } from "../../../engine/driftfield.js" */
/** @import { Recipe } from "../types.js" */

/** @type {Record<string, [label: string, hint: string]>} */
const methods = {
  auto: ["Automatic", "The method and its size are chosen to suit the data, and reported with the fit."],
  exact: ["Exact", "No approximation. It suits a few thousand observations, or stations with no gaps."],
  window: ["Window of lags", "Each time step is conditioned on the steps before it. It needs every site at every step."],
  vecchia: ["Vecchia", "Each observation is conditioned on some neighbours. It takes any layout; more is closer and slower."],
  same: ["Same as the fit shown", "The very same neighbours or lags, so that the two log-likelihoods compare strictly."],
};

/** @param {() => Method | undefined} shownMethod That of the fit on screen. */
export function methodOptions(shownMethod) {
  const kind = selectOf(Object.entries(methods).map(([id, [label]]) => [id, label]));
  const [lags, neighbours, known] = [numberBox("Lags", "13"), numberBox("Neighbours", "30"), numberBox("Known mean", "0")];
  const ordering = selectOf([["", "Automatic"], ["maximin", "Maximin"], ["tiles", "In tiles"], ["time", "By time"], ["given", "As in the file"]]);
  const mean = selectOf([["constant", "Estimate a constant"], ["covariates", "Estimate with covariates"], ["known", "Known"]]);
  /** @type {HTMLInputElement[]} */
  let ticks = [];
  const covariates = h("fieldset", { class: "covariates" });
  const reml = h("input", { type: "checkbox" });
  const hint = h("p", { class: "hint" });

  /** @type {[HTMLElement, () => boolean][]} Each field, and when it applies. */
  const fields = [
    [field("Method", kind), () => true],
    [field("Lags", lags.element), () => kind.value === "window"],
    [field("Neighbours", neighbours.element), () => kind.value === "vecchia"],
    [field("Ordering", ordering), () => kind.value === "vecchia"],
    [field("Mean", mean), () => true],
    [field("Known mean", known.element), () => mean.value === "known"],
    [h("label", { class: "check" }, reml, "Restricted likelihood (REML)"), () => mean.value !== "known"],
    [covariates, () => mean.value === "covariates"],
  ];
  const [ofMethod, ofMean] = [fields.slice(0, 4), fields.slice(4)].map((some) => h("div", { class: "fields" }, some.map(([one]) => one)));
  const element = h("div", { onchange: refresh }, ofMethod, hint, ofMean);

  function refresh() {
    const same = kind.options[kind.length - 1];
    same.disabled = !shownMethod();
    if (same.disabled && same.selected) kind.value = "auto";
    for (const [one, applies] of fields) one.hidden = !applies();
    hint.textContent = methods[kind.value][1];
  }

  /** @returns {Method | undefined} */
  function method() {
    switch (kind.value) {
      case "same":
        return shownMethod();
      case "window":
        return { kind: "window", lags: count(lags) };
      case "vecchia":
        return { kind: "vecchia", neighbors: count(neighbours), ordering: /** @type {Extract<Method, {kind: "vecchia"}>["ordering"] | ""} */ (ordering.value) || undefined };
      default:
        return { kind: kind.value === "exact" ? "exact" : "auto" };
    }
  }

  /** @returns {Recipe["mean"]} */
  function meanForm() {
    if (mean.value !== "covariates") return mean.value === "known" ? known.read() : "constant";
    const names = ticks.filter((tick) => tick.checked).map((tick) => tick.value);
    if (!names.length) throw new Error("No covariate is ticked: tick one, or estimate a constant mean");
    return { covariates: names };
  }

  refresh();
  return {
    element,
    refresh,
    /** @returns {Omit<Recipe, "terms">} */
    read: () => ({ method: method(), mean: meanForm(), reml: mean.value !== "known" && reml.checked }),
    /** The choices that are not the defaults, in a few words. */
    changes: () => [
      kind.value !== "auto" && methods[kind.value][0],
      mean.value === "covariates" && "covariates",
      mean.value === "known" ? "known mean" : reml.checked && "REML",
    ],
    /** @param {[name: string, label: string][]} choices The covariates on offer. */
    reset(choices) {
      [kind.value, mean.value, reml.checked] = ["auto", "constant", false];
      ticks = choices.map(([value]) => h("input", { type: "checkbox", value }));
      const labels = choices.map(([, label], i) => h("label", { class: "check" }, ticks[i], label));
      fill(covariates, h("legend", {}, "The mean is a constant plus a multiple of each of"), labels);
      refresh();
    },
  };
}

/** @param {ReturnType<typeof numberBox>} box */
function count(box) {
  const value = box.read();
  if (Number.isInteger(value) && value >= 1) return value;
  throw new Error(`${box.element.ariaLabel} must be a whole number, 1 or more, not ${value}`);
}
