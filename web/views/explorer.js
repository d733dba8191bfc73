/** A model's contours, a field that has them, or both, with every one of its controls. */

import { createEditor } from "./model/editor.js";
import { aboutModel } from "./parts/about.js";
import { behaviourList } from "./parts/behaviour.js";
import { contourFigure } from "./parts/contour-figure.js";
import { fieldFigure } from "./parts/field-figure.js";
import { samplePanel } from "./parts/model-sample.js";
import { mountWorkbench, wanted } from "./parts/workbench.js";

/** @typedef {import("./model/state.js").ModelViewOptions & {onSample?: import("./parts/sample.js").OnSample}} Options */

/**
 * @param {(options: Options) => Record<string, import("./parts/workbench.js").Part>} figuresFor
 * @returns {(element: HTMLElement, options: Options) => import("./model/state.js").Handle}
 */
const viewOf = (figuresFor) => (element, options) =>
  mountWorkbench(element, {
    figures: figuresFor(options),
    controls: [createEditor(options)],
    notes: wanted(options, { formula: aboutModel, behaviour: behaviourList, sample: samplePanel }),
  });

export const mountContours = viewOf((options) => ({ Covariance: contourFigure(options, { zoom: true }) }));

export const mountField = viewOf((options) => ({ Field: fieldFigure(options, { title: "A random field", opening: "One draw." }) }));

export const mountExplorer = viewOf((options) => ({
  Covariance: contourFigure(options, { zoom: true }),
  Field: fieldFigure(options, { title: "A field that has it", opening: "One random draw, in a wider window." }),
}));
