/** The forecast itself: maps of the prediction and its uncertainty that run past the data, and one place's series. */

import { least, mean, minIndex } from "d3-array";
import { createFigure } from "../../../plots/figure.js";
import { button, fill, h, quietButton } from "../../../ui/dom.js";
import { downloadCsv, fileName } from "../../../ui/download.js";
import { field, optionsOf, selectOf } from "../../../ui/fields.js";
import { formatNumber, withUnit } from "../../../ui/format.js";
import { noticeBoxes, noticesOf } from "../../../ui/notice.js";
import { leadOf, momentOf, nameOf } from "../coordinates.js";
import { createTask } from "../task.js";
import { forecastControls } from "./controls.js";
import { createForecaster, placesOf } from "./forecaster.js";
import { layersOf, mapPlot } from "./map-plot.js";
import { createPlayer } from "./player.js";
import { forecastWords, seriesPlot } from "./series-plot.js";
import { predictionTable } from "./tables.js";

/** @import { DataSet, Fit } from "../../../engine/driftfield.js" */
/** @import { Client } from "../../../engine/client.js" */
/** @import { Part } from "../types.js" */
/** @import { Film, Place, Plan, Settings } from "./forecaster.js" */

const titles = ["Prediction", "Uncertainty"];
/** The nodes along a map's side: first for a sketch, then for the film. */
const sides = [12, 40];
/** More places than this are too many for a menu, and for dots on a map. */
const mostStations = 1000;
/** The pixels within which a pick goes to a station. */
const snap = 12;

/**
 * @param {{engine: Client, data: DataSet, fit: Fit, name: string, plan: Plan}} subject
 * @param {{maps: boolean, series: boolean}} shown
 * @returns {Part}
 */
export function outlook({ engine, data, fit, name, plan }, shown) {
  const { units } = data;
  const [task, saving] = [createTask({ cancellable: false }), createTask()];
  const controls = forecastControls(data, plan.step, shown.maps, start);
  let forecaster = createForecaster(engine, data, fit, plan, controls.settings);
  const stations = data.summary.locations <= mostStations ? placesOf(data, data.sites) : [];
  let place = centralOf(placesOf(forecaster.recent, data.sites));
  /** @type {{film: Film, layers: import("./map-plot.js").Layer[], origin: number} | undefined} */
  let showing;
  /** @type {import("./series-plot.js").PlaceSeries | undefined} */
  let series;
  /** @type {Promise<unknown> | undefined} */
  let drawn;
  let [settings, frame, destroyed] = [controls.settings, 0, false];

  const maps = titles.map((title) => createFigure({ title, onPick }));
  const curve = createFigure({ title: "One place through time", aspect: 3.2, printWidth: 640 });
  const screen = h("div", { class: "maps", hidden: !shown.maps }, maps.map((map) => map.element));
  const player = createPlayer(screen, (next) => {
    frame = next;
    draw();
  });
  const [lede, notes] = [h("p", { class: "lede", role: "status" }), h("div", { class: "notes" })];
  const menu = selectOf([], { onchange: () => choose(stations[Number(menu.value)] ?? place) });

  /** Stations keep their dots. Of scattered data, a map shows what was read around its time. */
  function dotsAt(/** @type {number} */ time) {
    if (stations.length) return stations;
    const { x, y, t } = forecaster.recent;
    const dots = [...t.keys()].filter((i) => Math.abs(t[i] - time) <= plan.step / 2).map((i) => ({ x: x[i], y: y?.[i] }));
    return dots.length <= mostStations ? dots : [];
  }

  function mapPlots(index = frame) {
    if (!showing) return [];
    const { film, layers, origin } = showing;
    const view = { frame: index, origin, units, place, dots: dotsAt(film.times[index]) };
    return layers.map((layer) => mapPlot(film, layer, view));
  }

  function draw() {
    mapPlots().forEach((plot, i) => maps[i].show(plot));
    const cursor = showing && showing.film.frames > 1 ? showing.film.times[frame] : undefined;
    if (series && shown.series && plan.step) curve.show(seriesPlot(series, units, cursor));
  }

  /** @type {import("../../../plots/readout.js").OnPick} */
  function onPick([left, top], { x, y }) {
    const distance = (/** @type {Place} */ at) => Math.hypot(x.place(at.x) - left, at.y === undefined ? 0 : y.place(at.y) - top);
    const nearest = least(stations, distance);
    if (nearest && distance(nearest) <= snap) choose(nearest);
    else choose({ x: x.invert(left), y: place.y === undefined ? undefined : y.invert(top), z: place.z });
  }

  /** @param {Place} next */
  function choose(next) {
    const climbs = next.z !== place.z;
    place = next;
    draw();
    if (climbs) start(settings);
    else follow();
  }

  async function follow() {
    const [asked, from] = [place, forecaster];
    const index = stations.findIndex(({ x, y, z }) => x === place.x && y === place.y && z === place.z);
    fill(menu, index < 0 && optionsOf([["-1", nameOf(place)]]), optionsOf(stations.map((one, i) => [String(i), nameOf(one)])));
    menu.value = String(index);
    try {
      const found = await from.series(asked);
      if (destroyed || asked !== place || from !== forecaster) return;
      series = { ...found, place, origin: from.origin, step: plan.step };
      fill(lede, forecastWords(series, units));
      draw();
    } catch (error) {
      curve.fail(error);
    }
  }

  /** @param {Film} film */
  function present(film) {
    const { origin, restores } = forecaster;
    const isScenario = settings.seed !== undefined;
    showing = { film, origin, layers: layersOf(film, isScenario ? "scenario" : "prediction", !restores) };
    const height = place.z === undefined ? "" : ` At z = ${formatNumber(place.z)}.`;
    const what = isScenario ? "One draw of the field that agrees with the readings" : "The expected value";
    maps[0].setCaption(`${withUnit(what, film.reading.unit)}.${height} Press a place for its forecast.`);
    maps[1].setCaption(`${withUnit("The standard deviation of a new reading", film.reading.unit)}.`);
    fill(notes, noticeBoxes(noticesOf(plan, film)));
    player.element.hidden = film.frames < 2;
    const times = film.times.slice(0, film.frames);
    player.load(times.map((t) => leadOf(units, t - origin)), stillOf(film, origin));
  }

  /** The frame one step ahead. */
  const stillOf = (/** @type {Film} */ { times, frames }, /** @type {number} */ origin) =>
    minIndex(times.slice(0, frames), (t) => Math.abs(t - origin - plan.step));

  /** @param {Settings} next */
  function start(next) {
    if (next !== settings) [settings, forecaster] = [next, createForecaster(engine, data, fit, plan, next)];
    task.cancel();
    drawn = Promise.all([follow(), shown.maps && task.run("Drawing the maps", drawMaps)]);
  }

  /** @param {import("../task.js").Watch} watch */
  async function drawMaps(watch) {
    for (const side of showing ? sides.slice(1) : sides) present(await forecaster.film(side, place.z, watch));
  }

  /** @param {import("../task.js").Watch} watch */
  async function stationTable(watch) {
    return predictionTable(stations, await forecaster.next(stations, watch), units);
  }
  const downloads = [
    stations.length > 0 && plan.step > 0 &&
      button("Download the stations’ forecasts", () => saving.run("Forecasting", async (watch) => downloadCsv(`${fileName(name)}-forecast`, await stationTable(watch)))),
    shown.maps && quietButton("Download every map", () => showing && downloadCsv(`${fileName(name)}-maps`, predictionTable(showing.film.places, showing.film, units))),
  ];

  screen.append(player.element);
  curve.element.hidden = !shown.series || !plan.step;
  if (stations.length > 1) curve.tools.prepend(field("Place", menu));
  start(settings);
  return {
    element: h("div", { class: "outlook" }, lede, h("div", { class: "toolbar" }, controls.main, task.element), screen, curve.element, notes, controls.more,
      h("div", { class: "row" }, downloads), saving.element),
    async summary() {
      await drawn;
      const plots = showing ? mapPlots(stillOf(showing.film, showing.origin)) : [];
      const pictures = plots.map((plot, i) => ({ title: titles[i], caption: plot.description, plot }));
      if (!series) return [];
      const title = `${nameOf(series.place)}, forecast from ${momentOf(units, series.origin)}`;
      const curves = plan.step ? [{ title, plot: seriesPlot(series, units), aspect: 2 }] : [];
      return [{ title: "Forecast", paragraphs: [forecastWords(series, units), ...noticesOf(plan, showing?.film).map(({ text }) => text)], plots: [...pictures, ...curves] }];
    },
    destroy() {
      destroyed = true;
      [task, saving].forEach((one) => one.cancel());
      [player, curve, ...maps].forEach((one) => one.destroy());
    },
  };
}

/**
 * The place nearest the middle of them all.
 * @param {Place[]} places
 */
function centralOf(places) {
  const [x = 0, y = 0] = [mean(places, (place) => place.x), mean(places, (place) => place.y)];
  return places[minIndex(places, (place) => Math.hypot(place.x - x, (place.y ?? 0) - y))];
}
