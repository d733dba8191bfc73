/** Choosing a model and fitting it. */

import { menu } from "../../../ui/choice.js";
import { button, fill, h, quietButton } from "../../../ui/dom.js";
import { inWords } from "../../../ui/words.js";
import { entryOf, parameterOf, valuesIn } from "../../model/registry.js";
import { keepInFamily, originalOf } from "../data/family.js";
import { choiceOf, covariatesOf, dimensionOf, mixture, modelName, nugget } from "../slots.js";
import { createTask } from "../task.js";
import { methodOptions } from "./method-options.js";
import { parameterOptions } from "./parameter-options.js";
import { mixtureOptions, velocityOptions } from "./qualifiers.js";
import { recipeOfFit } from "./recipe.js";

/** @import { Family, Preparation } from "../../../engine/driftfield.js" */
/** @import { Context, OpenData, Recipe } from "../types.js" */

/** @typedef {ReturnType<typeof choiceOf>} Choice */
/** @typedef {Choice & {options: ReturnType<typeof parameterOptions>}} ChosenTerm */

const [usualFamily, usualLaw] = ["l-matern", "gamma"];
const aboutStretch = "A stretched term lets patterns be longer in one direction than in another (geometric anisotropy).";
const aboutFlow = "The data decide how much the velocity varies, and it stays constant if they show no change.";

/**
 * @param {Context} context
 * @param {string[]} [offered] The families to start with, where nothing has been fitted.
 */
export function modelSection(context, offered = [usualFamily]) {
  const { engine, families, laws, workspace } = context;
  const entries = [...families, mixture];
  /** @type {OpenData | undefined} */
  let open;
  /** @type {ChosenTerm[]} */
  let terms = [];
  /** @type {{box: HTMLInputElement, label: HTMLElement}[]} Each term's tick for “stretched”. */
  let ticks = [];
  /** @type {ReturnType<typeof parameterOptions>} */
  let noise;
  /** @type {OpenData | undefined} The data of the fit that is running. */
  let fitting;

  const shownFit = () => workspace.state.get().fit?.fit;
  const task = createTask({ queued: true });
  const method = methodOptions(() => shownFit()?.method);
  const [sum, holds] = [h("div", { class: "row sum" }), h("div", { class: "all-holds" })];
  const [about, changes] = [h("p", { class: "hint" }), h("span", { class: "hint" })];
  const start = button("", () => fitting ?? fit(readRecipe), { class: "button primary start" });
  const options = h(
    "details",
    { class: "options", onchange: showChanges },
    h("summary", {}, "Method, mean and fixed parameters ", changes),
    method.element,
    holds,
  );
  const element = h("section", { class: "model" }, h("div", { class: "chooser" }, sum, start), about, options, task.element);
  element.addEventListener("task", () => element.classList.toggle("fitting", Boolean(element.querySelector(".task:not([hidden])"))));

  /**
   * @param {import("../slots.js").Quantity[]} parameters
   * @param {(name: string) => unknown} suggest
   */
  function optionsFor(parameters, suggest) {
    return parameterOptions(parameters, { dimension: open ? dimensionOf(open.data) : 2, units: open?.data.units ?? {}, suggest });
  }

  /**
   * A stretch needs a family that varies smoothly over space, and at least two directions.
   * @param {string} family
   */
  function canStretch(family) {
    return Boolean(open && dimensionOf(open.data) > 1 && (family === mixture.id || parameterOf(families, { family }, "anisotropy")));
  }

  /**
   * Patterns in a wind that varies must deform, which needs a spread.
   * @param {string} family
   */
  function canFlow(family) {
    return Boolean(open && open.data.summary.times > 1 && parameterOf(families, { family }, "spread"));
  }

  /** @param {number} i */
  function qualifiers(i) {
    const suffix = terms.length > 1 ? ` of term ${i + 1}` : "";
    /** @param {Partial<Choice>} change */
    function choose(change) {
      Object.assign(terms[i], change);
      showTerms();
    }
    if (terms[i].family === mixture.id) return mixtureOptions(terms[i], { suffix, laws }, choose);
    if (!open || !canFlow(terms[i].family)) return undefined;
    return velocityOptions(terms[i].flow, { suffix, covariates: Object.keys(open.data.covariates ?? {}), dimension: dimensionOf(open.data) }, (flow) => choose({ flow }));
  }

  /** @param {Choice} choice */
  function termOf({ family, anisotropic, flow, scale, winds = 1 }) {
    /** @param {string} name */
    const suggest = (name) => {
      const fitted = shownFit()?.model.terms.filter((one) => one.family === family) ?? [];
      const place = terms.filter((one) => one.family === family).indexOf(term);
      return fitted[place] && valuesIn(fitted[place])[name];
    };
    /** @type {ChosenTerm} */
    const term = {
      family,
      anisotropic: canStretch(family) ? anisotropic : undefined,
      flow: canFlow(family) ? flow : undefined,
      ...(family === mixture.id && { scale: laws.some(({ id }) => id === scale) ? scale : usualLaw, winds: Math.min(winds, mixture.mostWinds) }),
      options: optionsFor(entryOf(entries, family).parameters, suggest),
    };
    return term;
  }

  /** @param {Choice[]} choices Starts afresh with these terms. */
  function reset(choices) {
    noise = optionsFor([nugget], () => shownFit()?.model.nugget);
    noise.setTitle("Noise");
    method.reset(open ? covariatesOf(open.data) : []);
    setTerms(choices.map(termOf));
  }

  /**
   * @param {ChosenTerm[]} next
   * @param {number} [focus] The term whose menu takes the focus.
   */
  function setTerms(next, focus) {
    terms = next;
    const menus = terms.map(({ family }, i) => {
      const select = menu(`Family of term ${i + 1}`, entries, (id) => {
        setTerms(terms.with(i, termOf({ ...terms[i], family: id })), i);
      });
      select.value = family;
      return select;
    });
    ticks = terms.map((_, i) => {
      const box = h("input", { type: "checkbox", "aria-label": terms.length > 1 && `Term ${i + 1} stretched` });
      box.addEventListener("change", () => {
        terms[i].anisotropic = box.checked || undefined;
        showTerms();
      });
      return { box, label: h("label", { class: "check", title: aboutStretch }, box, "stretched") };
    });
    const addends = menus.map((select, i) => {
      const remove = button("×", () => setTerms(terms.toSpliced(i, 1), 0), { class: "button square", "aria-label": `Remove term ${i + 1}` });
      return h("span", { class: "addend" }, select, qualifiers(i), ticks[i].label, terms.length > 1 && remove);
    });
    fill(sum, addends, quietButton("Add a term", () => setTerms([...terms, termOf({ family: usualFamily })], terms.length)));
    showTerms();
    if (focus !== undefined) menus[focus].focus();
  }

  function showTerms() {
    const chosen = terms.map(({ family }) => entryOf(entries, family));
    terms.forEach((term, i) => term.options.setTitle(terms.length > 1 ? `Term ${i + 1}: ${chosen[i].name}` : chosen[i].name));
    ticks.forEach(({ box, label }, i) => ([box.checked, label.hidden] = [Boolean(terms[i].anisotropic), !canStretch(terms[i].family)]));
    const distinct = [...new Set(chosen)];
    fill(about, distinct.map(({ name, summary }) => (distinct.length > 1 ? `${name}: ${summary}` : summary)).join(" "), terms.some((term) => term.anisotropic) && ` ${aboutStretch}`, terms.some((term) => typeof term.flow === "string") && ` ${aboutFlow}`);
    fill(holds, terms.map((term) => term.options.element), noise.element);
    fill(start, terms.length > 1 ? `Fit these ${terms.length} terms` : `Fit ${modelName(families, [{ family: terms[0].family, anisotropic: terms[0].anisotropic }])}`);
    showChanges();
  }

  function showChanges() {
    const all = [...method.changes(), ...terms.flatMap((term) => term.options.changes()), ...noise.changes()];
    fill(changes, [...new Set(all)].filter(Boolean).join(", "));
  }

  /** @returns {Recipe} */
  function readRecipe() {
    const { fixed, start: first } = noise.read();
    const held = /** @type {Recipe["nugget"]} */ ({ fixed: fixed?.nugget, start: first?.nugget });
    return { terms: terms.map(({ options: own, ...choice }) => ({ ...choice, ...own.read() })), nugget: held, ...method.read() };
  }

  /**
   * Fits the open data. The fit is saved with it even if other data has been opened meanwhile.
   * @param {() => Recipe} recipeOf
   * @param {{name?: string, amendment?: Preparation, isRival?: boolean}} [options]
   *   An amendment to the data's recipe makes a data set of its own. A rival is opened only if it beats the open fit.
   * @returns {Promise<string | undefined>} Its id, unless it failed or was cancelled.
   */
  async function fit(recipeOf, { name, amendment, isRival } = {}) {
    const holder = isRival && workspace.state.get().fit;
    const target = open;
    if (!target) return;
    const run = (fitting = { ...target });
    start.ariaDisabled = "true";
    return task.run(`Fitting ${name ?? modelName(families, terms)}`, async (watch) => {
      try {
        const recipe = recipeOf();
        const original = amendment && (await originalOf(context, target, watch.signal));
        const data = original ? await engine.call("prepare", { data: original.data, ...original.options, ...amendment }, watch) : target.data;
        const result = await engine.call("fit", { data, ...recipe }, watch);
        const dataSet = original ? await keepInFamily(context, original.root, data) : target.id;
        const id = await workspace.addFit({ name: name ?? nameOf(families, recipe), dataSet, fit: result, details: { request: recipe } });
        const pair = holder ? [holder.fit, result].map((one) => ({ name: "", data: "", fit: one })) : undefined;
        const loses = pair && (await engine.call("rank", { fits: pair })).tables[0].places[0].index === 0;
        if (open?.id === target.id && !loses) await workspace.open(id);
        return id;
      } finally {
        if (fitting === run) [fitting, start.ariaDisabled] = [undefined, null];
      }
    });
  }

  /** @type {string | undefined} The fit whose families the menus last took. */
  let followed;
  const stop = workspace.state.watch(({ data, dataSets, fit: shown }) => {
    const isNew = data?.id !== open?.id;
    open = data;
    element.hidden = !data;
    if (fitting && !dataSets.some(({ id }) => id === fitting?.id) && fitting.id !== data?.id) task.cancel();
    // A velocity that was let vary may have stayed constant, which the model does not show.
    const known = shown?.details?.request?.terms ?? (shown?.fit.model ?? data?.details?.truth ?? data?.details?.wind)?.terms ?? offered.map((family) => ({ family }));
    const choices = known.map((term) => (entries.some(({ id }) => id === term.family) ? choiceOf(families, term) : { family: usualFamily }));
    const [theirs, ours] = [choices, terms].map((some) => String(some.map((term) => modelName(families, [term])).sort()));
    const isOtherModel = shown && shown.id !== followed && theirs !== ours;
    followed = shown?.id;
    if (data && isNew) {
      reset(choices);
      task.clear();
    } else if (data && isOtherModel && !fitting) {
      setTerms(choices.map(termOf));
    }
    method.refresh();
  });

  return {
    element,
    /**
     * Sets the model to a sum of terms and fits it, with every option at its default.
     * @param {Choice[]} choices
     */
    fitChoices(choices) {
      reset(choices);
      return fit(readRecipe);
    },
    /**
     * Fits a recipe, and leaves the controls as they are.
     * @param {Recipe} recipe
     */
    fitRecipe: (recipe) => fit(() => recipe, { name: nameOf(families, recipe) }),
    /** @param {Recipe} recipe */
    fitRival: (recipe) => fit(() => recipe, { name: nameOf(families, recipe), isRival: true }),
    /**
     * Fits the open fit's model again, to data that are prepared a little differently.
     * @param {Preparation} amendment
     */
    async refit(amendment) {
      const entry = workspace.state.get().fit;
      if (!entry) return undefined;
      const recipe = entry.details?.request ?? { ...recipeOfFit(families, entry.fit), method: undefined };
      return fit(() => recipe, { name: nameOf(families, recipe), amendment });
    },
    destroy() {
      stop();
      task.cancel();
    },
  };
}

/**
 * "L-Matérn, smoothness fixed, REML".
 * @param {Family[]} families
 * @param {Recipe} recipe
 */
function nameOf(families, { terms, nugget: noise, mean, reml }) {
  const notes = terms.flatMap((term) =>
    Object.entries(term.fixed ?? {}).map(([name, value]) => {
      const isStill = (term.winds || name === parameterOf(families, term, "velocity")?.name) && ![value].flat().some(Boolean);
      return isStill ? "no drift" : `${inWords(name)} fixed`;
    }),
  );
  if (noise?.fixed !== undefined) notes.push("nugget fixed");
  const trend = typeof mean === "object" && `mean on ${mean.covariates.join(" + ")}`;
  return [modelName(families, terms), ...new Set(notes), trend, reml && "REML"].filter(Boolean).join(", ");
}
