/** Predictions on a regular grid, by box and dates, as files for a GIS. */

import { createFigure } from "../../../plots/figure.js";
import { button, fill, h } from "../../../ui/dom.js";
import { fileName } from "../../../ui/download.js";
import { filePicker, optionalNumber } from "../../../ui/fields.js";
import { noticeBoxes } from "../../../ui/notice.js";
import { counted } from "../../../ui/words.js";
import { isTimeless, momentOf, valueLabel } from "../coordinates.js";
import { mapPlot, scaleOf, spreadLayer, valueLayer } from "../forecast/map-plot.js";
import { createPlayer } from "../forecast/player.js";
import { windsOf } from "../slots.js";
import { createTask } from "../task.js";
import { regionFields } from "./fields.js";
import { rasterButtons } from "./rasters.js";
import { countsFor, gridStage } from "./stage.js";

/** @import { ResultOf } from "../../../engine/driftfield.js" */
/** @import { Forecast } from "../forecast/forecaster.js" */
/** @import { Part } from "../types.js" */

const [usualCells, mostCells, mostSteps] = [60, 500, 366];

/**
 * @param {Forecast} subject
 * @param {() => number | undefined} threshold That of the forecast on screen, whose chance joins the map.
 * @returns {Part}
 */
export function mapPanel(subject, threshold) {
  const { engine, data, fit, name, plan } = subject;
  const { units } = data;
  const region = regionFields(data, plan, mostSteps);
  const cells = optionalNumber("Cells a side", { placeholder: subject.cells ? "the data’s" : String(usualCells) });
  const [task, saving] = [createTask(), createTask()];
  const covariates = covariateRasters(subject);
  const figures = ["The map", "Its uncertainty"].map((title) => createFigure({ title }));
  const screen = h("div", { class: "maps" }, figures.map(({ element }) => element));
  /** @type {ResultOf<"map">} */
  let raster;
  /** @type {(frame: number) => void} */
  let draw = () => {};
  const player = createPlayer(screen, "Time of the map", (frame) => draw(frame), { waits: true });
  screen.append(player.element);
  const notes = h("div", { class: "notes" });
  const files = rasterButtons({ engine, task: saving, stem: `${fileName(name)}-map` }, ["netcdf", "geotiff", "csv"], () => raster);
  const result = h("div", { hidden: true }, screen, h("div", { class: "row" }, files), saving.element, notes);

  function gridAsked() {
    const { box, isWhole, times } = region.read();
    const count = cells.read();
    if (count !== undefined && !(Number.isInteger(count) && count >= 2 && count <= mostCells)) throw new Error(`Cells a side must be a whole number from 2 to ${mostCells}, not ${count}`);
    if (isWhole && !count && subject.cells) return { times };
    const [x, y] = countsFor(box, units, count ?? usualCells).map((along, axis) => [...box[axis], along]);
    return { x, y, times };
  }

  /** @param {import("../task.js").Watch} watch */
  async function make(watch) {
    const level = threshold();
    const rasters = covariates.read();
    const held = Object.entries(plan.unknown).filter(([covariate]) => !rasters?.[covariate]);
    const request = { data, model: fit.model, mean: fit.mean, ...gridAsked(), thresholds: level === undefined ? undefined : [level], rasters, covariates: Object.fromEntries(held) };
    const made = await engine.call("map", request, watch);
    const stage = await gridStage(units, made);
    const [reading, sd] = ["reading", "sd"].flatMap((wanted) => made.layers.filter((layer) => layer.name === wanted));
    const layers = [valueLayer(reading.values, "prediction", scaleOf(data, true)), spreadLayer(sd.values, "standard deviation")];
    const moments = stage.times.map((t) => momentOf(units, t));
    const view = { units, label: valueLabel(data, reading.unit), unit: reading.unit };
    raster = made;
    draw = (frame) => layers.forEach((layer, i) => figures[i].show(mapPlot(stage, layer, { ...view, frame, moment: isTimeless(data) ? undefined : moments[frame] })));
    figures[0].setCaption(`The expected value of ${view.label}, on ${made.x.length} × ${made.y.length} cells${plan.step ? ` at ${counted(stage.frames, "time")}` : ""}.`);
    figures[1].setCaption("The standard deviation of a new reading.");
    fill(notes, h("p", { class: "hint" }, `Each file has the coordinate system, the units and these layers: ${made.layers.map((layer) => layer.name).join(", ")}.`), noticeBoxes([...(held.length ? plan.notices : []), ...made.notices]));
    [result.hidden, player.element.hidden] = [false, stage.frames < 2];
    player.load(moments, 0, true);
  }

  const go = button("Make the map", () => task.run("Making the map", make));
  return {
    element: h("div", {}, covariates.element, h("div", { class: "fields" }, region.elements, cells.element, go), task.element, result),
    destroy() {
      [task, saving, covariates.task].forEach((one) => one.cancel());
      [player, ...figures].forEach((one) => one.destroy());
    },
  };
}

/**
 * For each covariate that the fit or its recipe uses, a raster to take it from.
 * @param {Forecast} subject
 */
function covariateRasters({ engine, data, fit }) {
  const used = [...(data.recipe?.options?.regress ?? []), ...(fit.mean.coefficients ?? []).map(({ name }) => name), ...windsOf(fit.model)];
  const names = [...new Set(used)].filter((name) => data.covariates?.[name]);
  /** @type {Map<string, ResultOf<"readRaster">>} */
  const rasters = new Map();
  const task = createTask();
  const rows = names.map((name) => {
    const absent = `The map needs ${name} at every cell. A NetCDF or GeoTIFF file can give it, in the units of your table.`;
    const status = h("span", { class: "hint", role: "status" }, absent);
    const picker = filePicker(`Raster of ${name}`, {}, ([file]) =>
      task.run(`Reading “${file.name}”`, async (watch) => {
        const bytes = await file.arrayBuffer();
        // A file of several variables is asked for the one with this name.
        const raster = await engine.call("readRaster", { bytes, value: name }, watch).catch(() => engine.call("readRaster", { bytes }, watch));
        rasters.set(name, raster);
        fill(status, `${name} comes from “${file.name}”: ${raster.layers[0].name}, on ${raster.x.length} × ${raster.y.length} cells.`);
      }),
    );
    return h("div", { class: "row raster" }, button(`Take ${name} from a raster`, () => picker.click()), picker, status);
  });
  return { element: h("div", {}, rows, task.element), task, read: () => (rasters.size ? Object.fromEntries(rasters) : undefined) };
}
