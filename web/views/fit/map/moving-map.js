/** The end of a record as a film: the readings, a fitted model's field between them, and its drift. */

import { least, minIndex, range } from "d3-array";
import { axesPlot, colourBar } from "../../../plots/axes-plot.js";
import { createFigure } from "../../../plots/figure.js";
import { imageMark } from "../../../plots/image.js";
import { arrow } from "../../../plots/scene.js";
import { h } from "../../../ui/dom.js";
import { formatNumber, formatQuantity } from "../../../ui/format.js";
import { isTimeless, mapAxes, momentOf, nameOf, placeColumns, timeAxis, timeColumns, valueLabel } from "../coordinates.js";
import { isPrepared } from "../forecast/controls.js";
import { centralOf, createForecaster, placesOf } from "../forecast/forecaster.js";
import { scaleOf, valueLayer } from "../forecast/map-plot.js";
import { createPlayer } from "../forecast/player.js";
import { pointsAt } from "../forecast/points.js";
import { flowingTerm } from "../slots.js";
import { arrowMarks, arrowPlaces, arrowTime } from "../velocity/arrows.js";
import { cellsOf } from "./cells.js";
import { coastMark } from "./coast.js";
import { cornerLabel, readingMarks } from "./marks.js";

/** @import { Client } from "../../../engine/client.js" */
/** @import { DataSet, Fit } from "../../../engine/driftfield.js" */
/** @import { Frame } from "../../../plots/frame.js" */
/** @import { Mark, Plot } from "../../../plots/scene.js" */
/** @import { Stage } from "../forecast/forecaster.js" */
/** @import { Part } from "../types.js" */
/** @import { Cells } from "./cells.js" */

/**
 * @typedef {object} Layers What is drawn on a stage, as far as it is known.
 * @property {Cells} [cells] Those of gridded data, which need no field between them.
 * @property {Float64Array} [values] The model's field.
 * @property {number[]} [velocity] One for the whole map.
 * @property {Parameters<typeof arrowMarks>[0]} [flow] Or else one for each place and time.
 */

/** The time steps that the film covers: of stations, which get frames between the steps, and of a grid. */
const stepsShown = { stations: 10, grid: 35 };
/** The nodes along the field's side. */
const side = 30;
/** More readings than this at one time would hide the field. */
const mostDots = 400;

/**
 * @param {{engine: Client, data: DataSet, fit?: Fit}} subject Without a fit, the map shows the readings alone.
 * @returns {Part}
 */
export function movingMap({ engine, data, fit }) {
  const title = data.summary.times > 1 ? "The data in motion" : "The data";
  const figure = createFigure({ title });
  const element = h("div", { class: "moving-map", hidden: data.summary.locations < 2 }, figure.element);
  const stopping = new AbortController();
  // Rain is known by its amounts and its dry land, and neither shows on the scale of a model.
  const original = Boolean(data.recorded);
  const shown = original ? { ...data, value: data.recorded ?? data.value, units: { ...data.units, value: data.recipe?.unit } } : data;
  const scale = scaleOf(data, original);
  /** @type {((frame: number) => Plot) | undefined} */
  let plotOf;
  let [frame, caption] = [0, ""];
  const player = createPlayer(element, "Time of the readings", (next) => {
    frame = next;
    if (plotOf) figure.show(plotOf(frame));
  });

  /**
   * @param {Stage} stage
   * @param {number} step
   * @param {Layers} layers
   */
  function present(stage, step, layers) {
    if (stopping.signal.aborted) return;
    const label = valueLabel(shown, shown.units.value);
    const state = scale === "departure" ? ", as departures from the usual" : isPrepared(data) && !original ? ", as prepared" : "";
    const field = layers.values ? ", with the model’s field between them" : "";
    const arrows = layers.flow ? " The arrows show the velocity, and fade where it is uncertain." : layers.velocity ? " The arrow points along the drift." : "";
    caption = `${label === "value" ? "The readings" : `Readings of ${label}`}${state}${field}.${arrows}`;
    figure.setCaption(caption);
    plotOf = filmPlots(shown, scale, step, stage, layers);
    player.element.hidden = stage.frames < 2;
    player.load(stage.times.slice(0, stage.frames).map((t) => momentOf(data.units, t)), stage.frames - 1, Boolean(layers.cells));
  }

  async function start() {
    const watch = { signal: stopping.signal };
    const [plan, cells] = await Promise.all([engine.call("forecastPlan", { data, model: fit?.model ?? { terms: [] }, mean: fit?.mean }, watch), cellsOf(engine, data)]);
    const forecaster = createForecaster({ engine, data, fit, plan, cells }, { origin: plan.times[plan.last], ahead: 0, original });
    const { z } = centralOf(placesOf(forecaster.recent, data.sites));
    const stage = await forecaster.stage(side, z, cells ? stepsShown.grid : stepsShown.stations);
    const term = data.y?.length ? flowingTerm(fit) : undefined;
    /** @type {Layers} */
    const layers = { cells, velocity: term === undefined && fit?.drift?.status === "clear" ? fit.drift.velocity : undefined };
    present(stage, plan.step, layers);
    if (term !== undefined) {
      const grid = arrowPlaces(data, z);
      const places = grid.places.filter(({ x, y = 0 }) => !cells || cells.cellAt([x, y]) >= 0);
      const velocities = await engine.call("velocity", { fit, term, at: pointsAt({ data, model: fit?.model }, places, stage.times), units: data.units }, watch);
      layers.flow = { places, velocities, time: arrowTime(velocities, grid.spacing, data.units) };
      present(stage, plan.step, layers);
    }
    if (fit && !cells) present(stage, plan.step, { ...layers, values: (await forecaster.film(stage, watch)).values });
  }

  player.element.hidden = data.summary.times < 2;
  figure.footer.append(player.element);
  const started = element.hidden ? undefined : start().catch((error) => stopping.signal.aborted || figure.fail(error));
  return {
    element,
    async summary() {
      await started;
      return plotOf ? [{ title, plots: [{ title, caption, plot: plotOf(frame) }] }] : [];
    },
    destroy() {
      stopping.abort();
      [player, figure].forEach((one) => one.destroy());
    },
  };
}

/**
 * On a line there is one picture, of position against time.
 * @param {DataSet} data
 * @param {import("../forecast/map-plot.js").Scale} scale
 * @param {number} step
 * @param {Stage} stage
 * @param {Layers} layers
 * @returns {(frame: number) => Plot}
 */
function filmPlots(data, scale, step, { times, columns, frames, domains, coast }, { cells, values, velocity, flow }) {
  const { units, t, value } = data;
  const onLine = !data.y?.length;
  const all = range(t.length).filter((row) => t[row] >= times[0] - step / 2);
  const layer = valueLayer(Float64Array.from(all, (row) => value[row]), valueLabel(data, units.value), scale);
  const [x, y] = onLine ? [mapAxes(units, domains)[0], timeAxis(units, domains[1], times.filter((_, i) => i % 4 === 0))] : mapAxes(units, domains);
  const placeAt = (/** @type {number} */ row) => ({ x: data.x[row], y: data.y?.[row], z: data.z?.[row] });
  const [where, when] = [placeColumns(units, placeAt(0)), timeColumns(units)];
  const isDated = !isTimeless(data);
  /** @type {number[][]} */
  const rowsOf = [];

  /** @param {number} time */
  function rowsAround(time) {
    const nearest = t[all[minIndex(all, (row) => Math.abs(t[row] - time))]];
    return all.filter((row) => Math.abs(t[row] - nearest) <= step / 2);
  }

  return (index) => {
    const rows = onLine ? all : (rowsOf[index] ??= rowsAround(times[index]));
    const dots = rows.map((row) => ({ x: data.x[row], y: data.y?.[row] ?? t[row], value: value[row], row }));
    const size = (values?.length ?? 0) / frames;
    const moment = !isDated ? "" : onLine ? " through time" : ` on ${momentOf(units, times[index])}`;
    return axesPlot({
      ...{ x, y, bar: colourBar(layer.colours, layer.domain) },
      description: `Map of the readings${moment}, coloured from ${formatNumber(layer.domain[0])} to ${formatNumber(layer.domain[1])}.`,
      read(atX, atY, frame) {
        const [left, top] = frame.at(atX, atY);
        const { row } = least(dots, (dot) => Math.hypot(frame.x.place(dot.x) - left, frame.y.place(dot.y) - top)) ?? dots[0];
        return `${formatQuantity(value[row], units.value)}\nat ${nameOf(placeAt(row), units)}${isDated ? `\n${momentOf(units, t[row])}` : ""}`;
      },
      table: () => ({
        columns: [...where.columns, ...when.columns, layer.name],
        rows: rows.map((row) => [...where.cellsOf(placeAt(row)), ...when.cellsOf(t[row]), value[row]]),
      }),
      marks(frame, theme) {
        const shading = { colours: layer.colours(theme), domain: layer.domain };
        return [
          ...(cells ? [cells.mark(cells.gather(data, value, rows), shading, frame)] : []),
          ...(values ? [imageMark({ values: values.subarray(index * size, (index + 1) * size), width: columns }, shading, frame.box)] : []),
          coastMark(coast, frame, theme.ink),
          ...(cells || (values && dots.length > (onLine ? 0 : mostDots)) ? [] : readingMarks(dots, shading, frame, theme)),
          ...(velocity ? driftArrow([velocity[0], velocity[1] ?? 1], frame, theme) : []),
          ...(flow ? arrowMarks(flow, index, frame, { stroke: theme.ink, halo: theme.paper, width: 1.3 }) : []),
          ...(onLine || !isDated ? [] : cornerLabel(momentOf(units, times[index]), frame, theme)),
        ];
      },
    });
  };
}

/**
 * An arrow through the middle of a map.
 * @param {number[]} direction In the units of the axes.
 * @param {Frame} frame
 * @param {import("../../../plots/colour.js").Theme} theme
 * @returns {Mark[]}
 */
function driftArrow(direction, { box, x, y }, theme) {
  const [right, up] = [x, y].map(({ domain: [low, high] }, axis) => direction[axis] / (high - low));
  const gain = (0.16 * box.width) / (Math.hypot(right, up) || 1);
  const [middleX, middleY] = [box.x + box.width / 2, box.y + box.height / 2];
  const line = [-gain, gain].flatMap((reach) => [middleX + reach * right, middleY - reach * up]);
  return arrow(line, { stroke: theme.ink, halo: theme.paper, width: 2.5 });
}
