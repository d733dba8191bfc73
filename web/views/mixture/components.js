/** The controls of one of the mixture's two laws, which may have a second part. */

import { segmented } from "../../ui/choice.js";
import { fill, h, quietButton } from "../../ui/dom.js";
import { numberControl } from "../../ui/number-control.js";
import { parameterList } from "../model/parameter-controls.js";
import { checkModel } from "../model/registry.js";
import { additions, modelOf, recipeOf, withShare } from "./recipe.js";

/** @import { Component } from "./recipe.js" */

/**
 * @param {import("../model/state.js").ModelViewOptions} options
 * @param {object} kind
 * @param {"laws" | "winds"} kind.key
 * @param {string} kind.noun
 * @param {(part: Component) => import("../../engine/driftfield.js").Parameter[]} kind.parametersOf
 * @param {(part: Component) => import("../../ui/dom.js").Child} [kind.head] Shown above a part's parameters.
 */
export function componentEditor({ engine, store }, { key, noun, parametersOf, head }) {
  let selected = 0;
  const parts = () => recipeOf(store.get().model)[key];
  const modelWith = (/** @type {Component[]} */ next) => modelOf({ ...recipeOf(store.get().model), [key]: next });
  const commit = (/** @type {Component[]} */ next) => store.set({ model: modelWith(next) });

  const patched = (/** @type {object} */ patch) => parts().with(selected, { ...parts()[selected], ...patch });
  const list = parameterList(
    (patch) => checkModel(engine, modelWith(patched(patch)), store.get().dimension),
    (patch) => commit(patched(patch)),
  );

  const tabs = segmented(
    `Which ${noun}`,
    [0, 1].map((value) => ({ value, label: `${noun} ${value + 1}` })),
    (index) => {
      selected = index;
      render();
    },
  );
  const share = numberControl({
    name: `share of ${noun} 2`,
    label: "share of 2",
    range: { min: 0.05, max: 0.95 },
    onInput(value) {
      if (!(value > 0 && value < 1)) throw new Error(`The share is ${value}, but must lie between 0 and 1.`);
      commit(withShare(parts(), value));
    },
  });
  const toggle = quietButton("", addOrRemove);
  function addOrRemove() {
    const [first, second] = parts();
    const kept = selected === 0 ? second : first;
    selected = second ? 0 : 1;
    commit(second ? [{ ...kept, weight: 1 }] : withShare([first, additions[key]], 0.5));
  }

  const top = h("div", { class: "editor-head" });
  function render() {
    const all = parts();
    selected = Math.min(selected, all.length - 1);
    const parameters = parametersOf(all[selected]);
    // A wind that does not depend on size leaves those values out.
    const zeros = Object.fromEntries(parameters.map(({ name }) => [name, 0]));
    list.show([selected, all[selected].law, parameters.length], parameters, { ...zeros, ...all[selected] }, store.get());
    const heading = head?.(all[selected]);
    if (top.firstChild !== heading) fill(top, heading);
    tabs.set(selected);
    if (all.length > 1) share.set(all[1].weight);
    tabs.element.hidden = share.element.hidden = all.length === 1;
    toggle.textContent = all.length > 1 ? `Remove ${noun} ${selected + 1}` : `Add a second ${noun}`;
  }

  return {
    element: h("div", { class: "editor" }, tabs.element, share.element, top, list.element, h("div", { class: "row" }, toggle)),
    /** @param {(part: Component) => Component} make Gives the new selected part from the old. */
    replace: (make) => commit(parts().with(selected, make(parts()[selected]))),
    destroy: store.watch(render, ["model"]),
  };
}
