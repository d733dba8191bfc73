/** The controls of a model: its terms, their families and their parameters, all from the registry. */

import { menu, segmented } from "../../ui/choice.js";
import { fill, h, quietButton } from "../../ui/dom.js";
import { changeDimension, changeFamily, forget } from "./memory.js";
import { parameterList } from "./parameter-controls.js";
import { checkModel, entryOf, motionRoles, parameterOf, parametersOf, patchTerm, sizeRoles, termOf, valueOf, valuesIn } from "./registry.js";
import { modelOn, openingState } from "./state.js";

/** @import { Model, Parameter } from "../../engine/driftfield.js" */
/** @import { ModelState, ModelViewOptions, Side } from "./state.js" */

/**
 * @param {ModelViewOptions} options
 * @param {object} [scope]
 * @param {Side} [scope.side]
 * @param {(role: string) => boolean} [scope.usual] The view's own pick among the parameters' roles, "family", "dimension" and "terms".
 */
export function createEditor(options, { side = "model", usual = () => true } = {}) {
  const { engine, families, store, shows = usual } = options;
  const isShown = (/** @type {Parameter} */ { name, role }) => options.shows?.(name) ?? usual(role);
  let selected = 0;
  const current = () => modelOn(options, side);
  const commit = (/** @type {Model} */ model) => store.set({ [side]: model });

  const familyMenu = menu("Family", families, (id) => changeFamily(options, side, selected, id));
  const dimensions = segmented(
    "Dimensions of space",
    [1, 2, 3].map((value) => ({ value, label: `${value}D` })),
    (dimension) => changeDimension(options, dimension),
  );
  // An embedded figure goes back to what its author set.
  const opening = options.shows ? store.get() : openingState;
  const reset = quietButton("Reset", () => {
    forget(store);
    store.set(side === "other" && !options.shows ? { other: null } : { ...opening, time: store.get().time });
  }, { class: "button quiet reset" });
  const [tabs, termActions] = ["terms", "row"].map((name) => h("div", { class: name }));
  const choices = [shows("family") && familyMenu, shows("dimension") && dimensions.element];
  const hasControls = choices.some(Boolean) || families.some((family) => parametersOf(family).some(isShown));
  const head = h("div", { class: "editor-head" }, choices);
  const list = parameterList(
    (patch) => checkModel(engine, patchTerm(current(), selected, patch), store.get().dimension),
    (patch) => commit(patchTerm(current(), selected, patch)),
    // A figure that has picked its controls by name has no reason to hide one.
    { unfolded: options.shows?.("all") === false },
  );
  list.element.className = "parameters";

  /** @param {Model["terms"]} terms */
  function setTerms(terms) {
    selected = terms.length - 1;
    commit({ ...current(), terms });
    familyMenu.focus();
  }

  /** @param {ModelState} state */
  function render(state) {
    const { terms } = current();
    selected = Math.min(selected, terms.length - 1);
    const family = entryOf(families, terms[selected].family);
    const shown = parametersOf(family, state.dimension).filter(isShown).sort((a, b) => rank(a) - rank(b));
    if (!list.show([selected, terms.map((term) => term.family)], shown, valuesIn(terms[selected]), state)) return;
    familyMenu.value = family.id;
    dimensions.set(state.dimension);

    const names = terms.map((_, value) => ({ value, label: `Term ${value + 1}` }));
    const termChoice = segmented("Term of the sum", names, (index) => {
      selected = index;
      render(store.get());
      tabs.querySelectorAll("button")[index].focus();
    });
    termChoice.set(selected);
    fill(tabs, terms.length > 1 && hasControls && termChoice.element);

    const sized = { [String(parameterOf(families, terms[selected], "variance")?.name)]: valueOf(families, terms[0], "variance") };
    const add = () => setTerms([...current().terms, termOf(family, store.get(), sized)]);
    const remove = () => {
      forget(store);
      setTerms(current().terms.toSpliced(selected, 1));
    };
    fill(termActions, quietButton("Add a term", add), terms.length > 1 && quietButton("Remove this term", remove));
  }

  const actions = [shows("terms") && termActions, (options.shows?.("reset") ?? true) && reset];
  return {
    element: h("div", { class: "editor" }, tabs, head, list.element, actions.some(Boolean) && h("div", { class: "row" }, actions)),
    destroy: store.watch(render),
  };
}

/**
 * Motion comes first, being the point of these models, and the variance and the anisotropy last.
 * @param {Parameter} parameter
 */
function rank({ role }) {
  const first = [...motionRoles, ...sizeRoles];
  return first.includes(role) ? first.indexOf(role) : first.length + 1 + ["variance", "anisotropy"].indexOf(role);
}
