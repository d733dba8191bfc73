/** The paper's contour figures, with every panel computed by the engine. */

import { covarianceSurface } from "../plots/covariance-plot.js";
import { createFigure } from "../plots/figure.js";
import { panelPlot } from "../plots/panel-plot.js";
import { menu, segmented } from "../ui/choice.js";
import { button, fill, h } from "../ui/dom.js";
import { entryOf } from "./model/registry.js";
import { panelsOf, paperFigures } from "./paper-figures.js";

/** @import { Client } from "../engine/client.js" */

const outlook = { dimension: 1, extent: { space: 2, time: 2 } };

/**
 * @param {HTMLElement} element
 * @param {object} options
 * @param {Client} options.engine
 * @param {import("../ui/store.js").Store<{figure: string}>} options.store
 * @param {(model: import("../engine/driftfield.js").Model, about: typeof outlook) => void} [options.explore]
 * @param {import("./model/state.js").Shows} [options.shows]
 * @returns {import("./model/state.js").Handle}
 */
export function mountPaper(element, { engine, store, explore, shows }) {
  /** @type {import("../plots/figure.js").Figure | undefined} */
  let figure;
  const choices = paperFigures.map(({ id, name }) => ({ value: id, label: name }));
  const choice = segmented("Figure of the paper", choices, (id) => store.set({ figure: id }));
  const body = h("div");
  const root = h("div", { class: "view paper" }, shows?.("figure") !== false && choice.element, body);

  const stop = store.watch((state) => {
    const preset = entryOf(paperFigures, state.figure);
    choice.set(preset.id);
    figure?.destroy();
    figure = createFigure({
      title: `${preset.name} contours`,
      caption: preset.caption,
      about: () => [preset.caption],
      aspect: preset.rows.length === 3 ? 1.03 : 1.45,
      printWidth: 720,
    });
    figure.update(() => figurePlot(engine, preset));

    const panels = panelsOf(preset);
    const picker = menu(
      "Panel",
      panels.map(({ label }) => ({ id: label, name: label })),
      () => {},
    );
    const open = button("Open in the explorer", () => explore?.(panels[picker.selectedIndex].model, outlook));
    fill(body, figure.element, explore && h("div", { class: "row" }, picker, open));
  });

  element.append(root);
  return {
    destroy() {
      stop();
      figure?.destroy();
      root.remove();
    },
  };
}

/**
 * @param {Client} engine
 * @param {import("./paper-figures.js").PaperFigure} preset
 */
async function figurePlot(engine, preset) {
  const surfaces = await Promise.all(
    panelsOf(preset).map(({ model }) => covarianceSurface(engine, { ...outlook, model }, 161)),
  );
  const [rows, columns] = [preset.rows, preset.columns].map((lines) => lines.map(({ label }) => label));
  return panelPlot(surfaces, {
    rows,
    columns,
    levels: [0.2, 0.4, 0.6, 0.8],
    domain: [0, 1],
    description: `${surfaces.length} contour plots. Columns: ${columns.join("; ")}. Rows: ${rows.join("; ")}. ${preset.caption}`,
  });
}
