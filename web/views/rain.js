/** Rain as a censored field: a Gaussian field is cut at a level, and what stands above the cut is what falls. */

import { mean, range } from "d3-array";
import { axesPlot, colourBar } from "../plots/axes-plot.js";
import { totalVariance } from "../plots/covariance-plot.js";
import { createFigure } from "../plots/figure.js";
import { imageMark } from "../plots/image.js";
import { linePlot } from "../plots/line-plot.js";
import { aboutSurface } from "../plots/surface.js";
import { numberControl } from "../ui/number-control.js";
import { levels } from "./link/rain.js";
import { createEditor } from "./model/editor.js";
import { parameterBox } from "./model/parameter-controls.js";
import { fieldSurface, modelFilm } from "./parts/field-figure.js";
import { createFilm } from "./parts/film.js";
import { figurePart, mountWorkbench, wanted } from "./parts/workbench.js";

/** @import { Surface } from "../plots/surface.js" */

/** @typedef {Omit<import("./model/state.js").ModelViewOptions, "store"> & {store: import("../ui/store.js").Store<import("./link/rain.js").RainState>}} RainOptions */

/** The scale of colours ends at a field this many standard deviations above the level. */
const heaviest = 2.5;

/**
 * @param {HTMLElement} element
 * @param {RainOptions} options
 */
export function mountRain(element, options) {
  const { engine, fieldEngine = engine, store } = options;
  const shared = modelFilm(options);
  const about = () => [...shared.about(), `Cut ${store.get().level} standard deviations above the mean.`];
  const section = createFigure({
    title: "The field behind it",
    caption: "Along the dashed line of the map. A gauge reads 0 wherever the field is under the level, however far under.",
    about,
  });
  const film = createFilm({
    ...shared,
    store,
    title: "The rain",
    keys: [...shared.keys, "level"],
    about,
    companion: section.stage,
    async plot(time) {
      const { model, level } = store.get();
      const field = await fieldSurface(fieldEngine, store.get(), time);
      const deviation = Math.sqrt(totalVariance(model));
      const standard = { ...field, values: field.values.map((value) => value / deviation) };
      section.show(sectionPlot(standard, level));
      return rainPlot(standard, level);
    },
  });
  film.figure.setCaption("It rains where the field is above the level. Showers drift, grow and die as the field does.");
  return mountWorkbench(element, {
    figures: { Rain: film.part(), Field: figurePart(section) },
    controls: [...wanted(options, { level: levelControl }), createEditor(options)],
  });
}

/**
 * @param {Surface & {values: Float64Array}} field In standard deviations.
 * @param {number} level
 */
function rainPlot(field, level) {
  const rain = { ...field, name: "excess", values: field.values.map((value) => Math.max(0, value - level)) };
  const domain = [0, heaviest];
  // The lightest rain takes a colour well away from the paper's, so that a shower has an edge.
  const shaded = { ...rain, values: rain.values.map((excess) => excess && 0.15 * heaviest + 0.85 * excess) };
  return axesPlot({
    ...aboutSurface(rain),
    description: `A map of showers, where a random field is above the level ${level}. They cover ${Math.round(100 * Number(mean(rain.values, Math.sign)))}% of it.`,
    bar: colourBar((theme) => (share) => theme.sequential(0.15 + 0.85 * share), domain),
    marks: ({ box }, theme) => [
      imageMark(shaded, { colours: theme.sequential, domain }, box),
      { type: "path", lines: [[box.x, box.y + box.height / 2, box.x + box.width, box.y + box.height / 2]], stroke: theme.ink, dash: [5, 5] },
    ],
  });
}

/**
 * @param {Surface & {values: Float64Array}} field In standard deviations.
 * @param {number} level
 */
function sectionPlot({ values, width, x: axis }, level) {
  const y = values.subarray(values.length / 2, values.length / 2 + width);
  const x = range(width).map((i) => axis.domain[0] + ((axis.domain[1] - axis.domain[0]) * i) / (width - 1));
  return linePlot({
    series: [
      { label: "field", x, y, colour: 2 },
      { label: "level", x: axis.domain, y: [level, level], style: "dashed", colour: 1 },
      { label: "rain", x, y: y.map((value) => Math.max(value, level)), colour: 0 },
    ],
    x: axis,
    y: { label: "standard deviations", domain: [-3.5, 3.5] },
    description: "A section through the field, with the level as a dashed line. The parts above it are shaded as rain.",
    overlay({ at }, theme) {
      const outline = [...at(x[0], level), ...x.flatMap((place, i) => at(place, Math.max(y[i], level))), ...at(x[width - 1], level)];
      return [{ type: "path", lines: [outline], closed: true, fill: theme.series[0], opacity: 0.35 }];
    },
  });
}

/** @param {RainOptions} options */
function levelControl({ store }) {
  const level = numberControl({
    name: "level",
    range: { ...levels, step: 0.05 },
    onInput(value) {
      if (value < levels.min || value > levels.max) throw new Error(`level is ${value}, but must be from ${levels.min} to ${levels.max}`);
      store.set({ level: value });
    },
  });
  const meaning = "Where the field is cut, in standard deviations above its mean. The higher it is, the drier the climate.";
  return { element: parameterBox({ name: "level", meaning }, level.element), destroy: store.watch((state) => level.set(state.level), ["level"]) };
}
