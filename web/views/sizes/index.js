/** How the speed and the lifetime of a model's patterns depend on their size. A model B, if there is one, is drawn too. */

import { fill, h, quietButton } from "../../ui/dom.js";
import { aboutExport } from "../model/describe.js";
import { createEditor } from "../model/editor.js";
import { changeFamily } from "../model/memory.js";
import { entryOf, parameterOf, sizeRoles } from "../model/registry.js";
import { mountWorkbench } from "../parts/workbench.js";
import { lifetimePlot, sizeFigures, speedPlot } from "./plots.js";

/** @import { ModelViewOptions } from "../model/state.js" */

/**
 * @param {HTMLElement} element
 * @param {ModelViewOptions} options
 */
export function mountSizes(element, options) {
  const { families, store, shows = () => true } = options;
  const figures = sizeFigures(() => aboutExport(options, { sides: store.get().other ? ["model", "other"] : ["model"] }));
  const words = h("div", { class: "sizes-words", role: "status" });
  const hasSizes = (/** @type {string} */ family) => parameterOf(families, { family }, "still-size");
  const cascade = /** @type {(typeof families)[number]} */ (families.find(({ id }) => hasSizes(id)));
  const offer = quietButton(`Let them differ, with ${cascade.name}`, () => changeFamily(options, "model", 0, cascade.id));

  async function describe() {
    const curves = await curvesOf(options);
    const lines = curves.map(({ label, text }) => h("p", {}, h("b", {}, `${label}. `), text));
    const isCascade = store.get().model.terms.some((term) => hasSizes(term.family));
    fill(words, lines, !isCascade && shows("family") && offer);
    if (curves.length > 0) return curves;
    throw new Error(`This family does not tell the sizes of its patterns apart. Choose ${cascade.name}, or a special case of it such as L-Matérn.`);
  }

  const stop = store.watch(() => {
    /** @type {ReturnType<typeof describe> | undefined} */
    let curves;
    figures.Speed.update(async () => speedPlot(await (curves ??= describe())));
    figures.Lifetime.update(async () => lifetimePlot(await (curves ??= describe())));
  }, ["model", "other", "dimension", "units"]);
  const usual = (/** @type {string} */ role) => ["family", "velocity", "range", "smoothness", ...sizeRoles].includes(role);
  return mountWorkbench(element, {
    figures,
    controls: [createEditor(options, { usual })],
    notes: [{ element: words }],
    stops: [stop],
  });
}

/**
 * One curve for each term that has one.
 * @param {ModelViewOptions} options
 */
async function curvesOf({ engine, families, store }) {
  const { model, other, dimension, units } = store.get();
  const models = other ? [model, other] : [model];
  const results = await Promise.all(models.map((one) => engine.call("patterns", { model: one, dimension, units })));
  const curves = results.flatMap(({ terms }, side) =>
    terms.flatMap(({ bySize, pace, drift, text }, i) => {
      const { name } = entryOf(families, models[side].terms[i].family);
      const where = `${other ? `${"AB"[side]}, ` : ""}term ${i + 1}`;
      return bySize ? { label: name, where, patterns: bySize, drift: pace < 0.999 ? drift : undefined, text } : [];
    }),
  );
  return curves.map((curve) => (curves.some((twin) => twin !== curve && twin.label === curve.label) ? { ...curve, label: `${curve.label} (${curve.where})` } : curve));
}
