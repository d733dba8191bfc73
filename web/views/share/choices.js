/** What an author chooses in Share: the controls or the panel, the height, the theme, and where a table is published. */

import { segmented } from "../../ui/choice.js";
import { h } from "../../ui/dom.js";
import { field, optionalNumber, selectOf } from "../../ui/fields.js";
import { errorSlot } from "../../ui/notice.js";
import { showsModel } from "../catalogue.js";
import { openingState } from "../model/state.js";
import { controlsOf, dataViews, ownControls, panels } from "./attributes.js";
import { attributeFor } from "./snippets.js";

/** @import { Pairs } from "../link/reader.js" */
/** @import { Shared } from "./snippets.js" */

const themes = [
  { value: "", label: "The host’s" },
  { value: "light", label: "Light" },
  { value: "dark", label: "Dark" },
  { value: "auto", label: "The system’s" },
];

/** The keys of a model's link that are not parameters. */
const notParameters = /^(family|d|extent|lengthUnit|timeUnit|lag|seed|time|nugget)$/;

/**
 * @param {Shared} seen
 * @param {() => void} onChange
 */
export function shareChoices(seen, onChange) {
  const { view, keys, lacksTable } = seen;
  const chosen = new Map([...keys.filter(([key]) => key === "panel"), ...(seen.attributes ?? [])]);
  const problem = errorSlot();

  /** @type {(name: string, text: string) => void} An empty text leaves the attribute out. */
  function choose(name, text) {
    if (text) chosen.set(name, text);
    else chosen.delete(name);
    problem.clear();
    theme.set(chosen.get("theme") ?? "");
    onChange();
  }

  const theme = segmented("Theme", themes, (value) => choose("theme", value));
  theme.set(chosen.get("theme") ?? "");
  const height = optionalNumber("Height in pixels", {
    onChange() {
      try {
        const pixels = height.read();
        if (pixels !== undefined && (pixels < 100 || pixels > 10_000)) throw new Error("The height must be from 100 to 10,000 pixels.");
        choose("height", pixels ? String(Math.round(pixels)) : "");
      } catch (error) {
        problem.show(error);
      }
    },
  });
  const pixels = () => parseFloat(chosen.get("height") ?? "") || undefined;
  height.write(pixels());

  const panel = panels[view] && selectOf(panels[view], { onchange: () => choose("panel", panel?.value ?? "") });
  if (panel) panel.value = chosen.get("panel") ?? panel.options[0].value;
  // The page shows the forecast under the answer, and a figure shows one or the other.
  let shownView = view;
  const either = view === "analysis" && chosen.has("fit") && selectOf([[view, "The answer"], ["forecast", "Its forecast"]]);
  if (either) {
    either.onchange = () => {
      shownView = either.value;
      onChange();
    };
  }
  const part = panel || either;
  const address = h("input", { type: "url", placeholder: "https://…/table.csv", onchange: () => publish(address.value.trim()) });

  /** @param {string} text */
  function publish(text) {
    if (text && !/^https?:\/\/\S/.test(text)) problem.show("The address of a table starts with https://.");
    else choose("data", text);
  }

  const controls = !dataViews.includes(view) && controlTicks(seen, chosen, (text) => choose("controls", text));
  return {
    element: h(
      "div",
      { class: "share-choices" },
      lacksTable && field("Address of your table, once you have published it", address),
      controls,
      h("div", { class: "share-row" }, part && field("Part", part), height.element, h("div", { class: "field" }, h("span", {}, "Theme"), theme.element)),
      problem.element,
    ),
    height: pixels,
    suggestHeight: height.suggest,
    /** @returns {Shared} */
    shared: () => ({ ...seen, view: shownView, keys: keys.filter(([key]) => key !== "panel"), attributes: [...chosen], lacksTable: lacksTable && !chosen.has("data") }),
  };
}

/**
 * A tick for each control that the view can show. It writes the first choice into `chosen`.
 * @param {Shared} seen
 * @param {Map<string, string>} chosen
 * @param {(text: string) => void} onChoose
 */
function controlTicks({ view, keys, isFigure }, chosen, onChoose) {
  const own = ownControls[view] ?? [];
  const parameters = showsModel(view) ? parametersIn(keys).filter((name) => !own.includes(name)) : [];
  const usual = controlsOf(new Map([["view", view], ...chosen]));
  if (!isFigure) chosen.set("controls", asOnThePage(view, usual, parameters).join(" "));
  const shown = controlsOf(new Map([["view", view], ...chosen]));
  const names = [...new Set([...parameters, ...own, ...shown])].filter((name) => name !== "all");
  const boxes = names.map((name) => h("input", { type: "checkbox", checked: shown.includes(name) || shown.includes("all") }));
  const onchange = () => onChoose(names.filter((_, i) => boxes[i].checked).join(" ") || "none");
  const labels = names.map((name, i) => h("label", {}, boxes[i], name.replaceAll("-", " ")));
  return h("fieldset", { onchange }, h("legend", {}, "Controls"), labels);
}

/**
 * The controls that make a figure what its view is on the page: the builder's ingredients, or the parameters of the family shown.
 * @param {string} view
 * @param {string[]} usual Those of a tag that names none.
 * @param {string[]} parameters
 */
function asOnThePage(view, usual, parameters) {
  if (view === "mixture") return ["steps", "base", "wind", "size", "lag"];
  if (view === "varying") return [...usual, "field"];
  if (!showsModel(view)) return usual;
  const own = usual.filter((name) => ownControls[view]?.includes(name));
  const present = usual.filter((name) => parameters.includes(name));
  const takesAll = present.length === 0 || ["contours", "field", "explorer"].includes(view);
  return [...(takesAll ? parameters.filter((name) => name !== "variance") : present), ...own];
}

/**
 * The parameters of the model that some keys hold, as `controls` names them.
 * @param {Pairs} keys None stand for the opening model, whose family the neighbours' figure has too.
 */
function parametersIn(keys) {
  const names = keys.length > 0 ? keys.map(([key]) => key.replace(/^.*\./, "")) : Object.keys(openingState.model.terms[0]);
  return [...new Set(names.filter((name) => !notParameters.test(name)).map(attributeFor))];
}
