/** The end of a record as a film: the readings, a fitted model's field between them, and its drift. */

import { least, minIndex, range } from "d3-array";
import { axesPlot, colourBar } from "../../../plots/axes-plot.js";
import { createFigure } from "../../../plots/figure.js";
import { imageMark } from "../../../plots/image.js";
import { arrow } from "../../../plots/scene.js";
import { h } from "../../../ui/dom.js";
import { formatNumber, formatQuantity } from "../../../ui/format.js";
import { mapAxes, momentOf, nameOf, placeColumns, timeAxis, timeColumns, valueLabel } from "../coordinates.js";
import { isPrepared } from "../forecast/controls.js";
import { centralOf, createForecaster, placesOf } from "../forecast/forecaster.js";
import { isCentred, valueLayer } from "../forecast/map-plot.js";
import { createPlayer } from "../forecast/player.js";
import { coastMark } from "./coast.js";
import { cornerLabel, readingMarks } from "./marks.js";

/** @import { Client } from "../../../engine/client.js" */
/** @import { DataSet, Fit } from "../../../engine/driftfield.js" */
/** @import { Frame } from "../../../plots/frame.js" */
/** @import { Mark, Plot } from "../../../plots/scene.js" */
/** @import { Forecaster, Stage } from "../forecast/forecaster.js" */
/** @import { Part } from "../types.js" */

const title = "The data in motion";
/** The time steps that the film covers, and the nodes along its side. */
const [stepsShown, side] = [10, 30];
/** More readings than this at one time would hide the field. */
const mostDots = 400;

/**
 * @param {{engine: Client, data: DataSet, fit?: Fit}} subject Without a fit, the map shows the readings alone.
 * @returns {Part}
 */
export function movingMap({ engine, data, fit }) {
  const figure = createFigure({ title });
  const element = h("div", { class: "moving-map", hidden: data.summary.locations < 2 }, figure.element);
  const stopping = new AbortController();
  const drift = fit?.drift?.status === "clear" ? fit.drift : undefined;
  /** @type {((frame: number) => Plot) | undefined} */
  let plotOf;
  let [frame, caption] = [0, ""];
  const player = createPlayer(element, "Time of the readings", (next) => {
    frame = next;
    if (plotOf) figure.show(plotOf(frame));
  });

  /**
   * @param {Forecaster} forecaster
   * @param {Stage & {values?: Float64Array}} film
   */
  function present(forecaster, film) {
    const state = isCentred(data) ? ", as departures from the usual" : isPrepared(data) ? ", as prepared" : "";
    const field = film.values ? ", with the model’s field between them" : "";
    const label = valueLabel(data, data.units.value);
    caption = `${label === "value" ? "The readings" : `Readings of ${label}`}${state}${field}.${drift ? " The arrow points along the drift." : ""}`;
    figure.setCaption(caption);
    plotOf = filmPlots(data, forecaster, film, drift?.velocity);
    player.element.hidden = film.frames < 2;
    player.load(film.times.slice(0, film.frames).map((t) => momentOf(data.units, t)), film.frames - 1);
  }

  async function start() {
    const watch = { signal: stopping.signal };
    const plan = await engine.call("forecastPlan", { data, model: fit?.model ?? { terms: [] }, mean: fit?.mean }, watch);
    const forecaster = createForecaster(engine, data, fit, plan, { origin: plan.times[plan.last], ahead: 0, original: false });
    const { z } = centralOf(placesOf(forecaster.recent, data.sites));
    const stage = await forecaster.stage(side, z, stepsShown);
    if (!stopping.signal.aborted) present(forecaster, stage);
    if (fit) present(forecaster, await forecaster.film(stage, watch));
  }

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
 * @param {Forecaster} forecaster
 * @param {Stage & {values?: Float64Array}} film
 * @param {number[]} [velocity]
 * @returns {(frame: number) => Plot}
 */
function filmPlots(data, { recent, step }, { times, columns, frames, domains, coast, values }, velocity) {
  const { units } = data;
  const onLine = !recent.y;
  const all = range(recent.t.length)
    .filter((i) => recent.t[i] >= times[0] - step / 2)
    .map((i) => ({ x: recent.x[i], y: recent.y?.[i], z: recent.z?.[i], t: recent.t[i], value: recent.value[i] }));
  const layer = valueLayer(Float64Array.from(all, ({ value }) => value), valueLabel(data, units.value), isCentred(data));
  const [x, y] = onLine ? [mapAxes(units, domains)[0], timeAxis(units, domains[1], times.filter((_, i) => i % 4 === 0))] : mapAxes(units, domains);
  const [where, when] = [placeColumns(units, all[0]), timeColumns(units)];

  return (index) => {
    const nearest = all[minIndex(all, ({ t }) => Math.abs(t - times[index]))].t;
    const readings = onLine ? all : all.filter(({ t }) => Math.abs(t - nearest) <= step / 2);
    const dots = readings.map((one) => ({ ...one, y: one.y ?? one.t, reading: one }));
    const size = (values?.length ?? 0) / frames;
    const moment = onLine ? "through time" : `on ${momentOf(units, times[index])}`;
    return axesPlot({
      ...{ x, y, bar: colourBar(layer.colours, layer.domain) },
      description: `Map of the readings ${moment}, coloured from ${formatNumber(layer.domain[0])} to ${formatNumber(layer.domain[1])}.`,
      read(atX, atY, frame) {
        const [left, top] = frame.at(atX, atY);
        const { reading } = least(dots, (dot) => Math.hypot(frame.x.place(dot.x) - left, frame.y.place(dot.y) - top)) ?? dots[0];
        return `${formatQuantity(reading.value, units.value)}\nat ${nameOf(reading, units)}\n${momentOf(units, reading.t)}`;
      },
      table: () => ({
        columns: [...where.columns, ...when.columns, layer.name],
        rows: readings.map((one) => [...where.cellsOf(one), ...when.cellsOf(one.t), one.value]),
      }),
      marks(frame, theme) {
        const shading = { colours: layer.colours(theme), domain: layer.domain };
        return [
          ...(values ? [imageMark({ values: values.subarray(index * size, (index + 1) * size), width: columns }, shading, frame.box)] : []),
          coastMark(coast, frame, theme.ink),
          ...(values && dots.length > (onLine ? 0 : mostDots) ? [] : readingMarks(dots, shading, frame, theme)),
          ...(velocity ? driftArrow([velocity[0], velocity[1] ?? 1], frame, theme) : []),
          ...(onLine ? [] : cornerLabel(momentOf(units, times[index]), frame, theme)),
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
