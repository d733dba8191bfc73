/** The forecast itself: maps of the prediction and its uncertainty that run past the data, and one place's next steps. */

import { least, minIndex } from "d3-array";
import { createFigure } from "../../../plots/figure.js";
import { button, fill, h, quietButton } from "../../../ui/dom.js";
import { downloadCsv, fileName } from "../../../ui/download.js";
import { field, optionsOf, selectOf } from "../../../ui/fields.js";
import { formatNumber } from "../../../ui/format.js";
import { noticeBoxes, noticesOf } from "../../../ui/notice.js";
import { watchNear } from "../../../ui/schedule.js";
import { isTimeless, leadOf, momentOf, nameOf, valueLabel } from "../coordinates.js";
import { regionSection } from "../region/section.js";
import { windsOf } from "../slots.js";
import { createTask } from "../task.js";
import { forecastControls } from "./controls.js";
import { centralOf, createForecaster, placesOf } from "./forecaster.js";
import { layersOf, mapPlot, scaleOf } from "./map-plot.js";
import { createPlayer } from "./player.js";
import { forecastWords, seriesPlot } from "./series-plot.js";
import { chanceWords, predictionTable, stepsAhead, stepsTable } from "./tables.js";

/** @import { DataSet } from "../../../engine/driftfield.js" */
/** @import { Part } from "../types.js" */
/** @import { Chosen } from "./choices.js" */
/** @import { Film, Forecast, Place, Settings } from "./forecaster.js" */

const titles = ["Prediction", "Uncertainty", "Chance"];
/** The nodes along a map's side. */
const sides = { sketch: 12, film: 40 };
/** More places than this are too many for a menu, and for dots on a map. */
const mostStations = 1000;
/** The pixels within which a pick goes to a station. */
const snap = 12;
/** Every map leaves the stations and every forecast leaves the record, so here these are no cause for alarm. */
const routine = ["site-cycles", "site-means", "site-scales", "regressor", "covariate"].map((what) => `${what}-interpolated`).concat("time-scales-extrapolated");

/**
 * @param {Forecast} subject
 * @param {{maps: boolean, series: boolean, regions: boolean}} shown
 * @param {Chosen} first
 * @param {(chosen: Chosen) => void} onChoice
 * @returns {Part}
 */
export function outlook(subject, shown, first, onChoice) {
  const { data, fit, name, plan, cells } = subject;
  const { units } = data;
  const [task, saving] = [createTask({ cancellable: false }), createTask()];
  const controls = forecastControls(data, plan, first.settings, shown.maps, typical, (next) => {
    start(next);
    tell();
  });
  let forecaster = createForecaster(subject, first.settings);
  const stations = !cells && data.summary.locations <= mostStations ? placesOf(data, data.sites) : [];
  let picked = first.place && (stations.find((one) => isAt(one, first.place)) ?? first.place);
  let place = picked ?? centralOf(placesOf(forecaster.recent, data.sites));
  /** @type {{film: Film, layers: import("./map-plot.js").Layer[], origin: number, named: DataSet} | undefined} */
  let showing;
  /** @type {import("./series-plot.js").PlaceSeries & {named: DataSet} | undefined} */
  let series;
  /** @type {Promise<unknown> | undefined} */
  let drawn;
  let [settings, frame, destroyed] = [first.settings, 0, false];
  /** The maps stay a sketch until they come near the screen. */
  let isWanted = false;
  let member = first.member ?? 0;
  const tell = () => onChoice({ settings, place: picked, member });

  const maps = titles.map((title) => createFigure({ title, onPick }));
  const curve = createFigure({ title: "One place through time", aspect: 2.2, printWidth: 640 });
  const screen = h("div", { class: "maps", hidden: !shown.maps }, maps.map((map) => map.element));
  const player = createPlayer(screen, "Time of the maps", (next) => {
    frame = next;
    draw();
  }, { onPlay: () => members.pause() });
  const members = createPlayer(screen, "Scenario", (next) => {
    member = next;
    draw();
  }, { waits: true, onPlay: player.pause });
  for (const event of ["change", "click"]) members.element.addEventListener(event, tell);
  members.element.hidden = maps[2].element.hidden = true;
  const [lede, notes] = [h("p", { class: "lede", role: "status" }), h("div", { class: "notes" })];
  const table = h("div");
  const menu = selectOf([], { onchange: () => choose(stations[Number(menu.value)] ?? place) });

  /** What is expected at the chosen place, in the original units. */
  async function typical() {
    const { reading, steps } = await createForecaster(subject, { ...settings, original: true }).series(place);
    return reading.mean[steps[0] ?? 0];
  }

  /** Stations keep their dots. Of scattered data, a map shows what was read around its time. */
  function dotsAt(/** @type {number} */ time) {
    if (stations.length || cells) return stations;
    const { x, y, t } = forecaster.recent;
    const dots = [...t.keys()].filter((i) => Math.abs(t[i] - time) <= plan.step / 2).map((i) => ({ x: x[i], y: y?.[i] }));
    return dots.length <= mostStations ? dots : [];
  }

  function mapPlots(index = frame) {
    if (!showing) return [];
    const { film, layers, origin } = showing;
    const [time, { unit }] = [film.times[index], film.reading];
    const when = !isTimeless(data) && { moment: momentOf(units, time), lead: plan.step ? leadOf(units, time - origin, plan) : "" };
    const view = { frame: index, origin, units, label: valueLabel(showing.named, unit), unit, place, dots: dotsAt(time), ...when };
    return [
      { title: titles[0], plot: mapPlot(film, { ...layers[0], values: film.scenarios?.[member] ?? film.values }, view) },
      { title: titles[film.reading.exceedance ? 2 : 1], plot: mapPlot(film, layers[1], view) },
    ];
  }

  function draw() {
    for (const { title, plot } of mapPlots()) maps[titles.indexOf(title)].show(plot);
    const cursor = showing && showing.film.frames > 1 ? showing.film.times[frame] : undefined;
    if (series && shown.series && plan.step) curve.show(seriesPlot(series, series.named, cursor));
  }

  /** @type {import("../../../plots/readout.js").OnPick} */
  function onPick([left, top], { x, y }) {
    const distance = (/** @type {Place} */ at) => Math.hypot(x.place(at.x) - left, at.y === undefined ? 0 : y.place(at.y) - top);
    const nearest = least(stations, distance);
    const cell = cells?.places[cells.cellAt([x.invert(left), y.invert(top)])];
    if (cell) choose(cell);
    else if (nearest && distance(nearest) <= snap) choose(nearest);
    else choose({ x: x.invert(left), y: place.y === undefined ? undefined : y.invert(top), z: place.z });
  }

  /** @param {Place} next */
  function choose(next) {
    const climbs = next.z !== place.z;
    picked = place = next;
    tell();
    draw();
    if (climbs) start(settings);
    else follow();
  }

  async function follow() {
    const [asked, from] = [place, forecaster];
    const index = stations.findIndex((one) => isAt(one, place));
    fill(menu, index < 0 && optionsOf([["-1", nameOf(place, units)]]), optionsOf(stations.map((one, i) => [String(i), nameOf(one, units)])));
    menu.value = String(index);
    try {
      const found = await from.series(asked);
      if (destroyed || asked !== place || from !== forecaster) return;
      series = { ...found, place, origin: from.origin, step: plan.step, months: plan.months, named: from.named };
      fill(lede, forecastWords(series, data));
      fill(table, series.steps.length > 0 && stepsTable(series, series.named).element);
      fill(notes, noticeBoxes(notices()));
      draw();
    } catch (error) {
      curve.fail(error);
    }
  }

  /** @param {Film} film */
  function present(film) {
    const { origin, restores, named } = forecaster;
    showing = { film, origin, named, layers: layersOf(film, scaleOf(data, restores)) };
    const height = place.z === undefined ? "" : ` At z = ${formatNumber(place.z)}.`;
    const what = film.scenarios ? `One of ${film.scenarios.length} draws of the field, which all agree with the readings` : "The expected value";
    const label = valueLabel(showing.named, film.reading.unit);
    maps[0].setCaption(`${what}${label === "value" ? "" : `: ${label}`}.${height} Press a place for its ${plan.step ? "forecast" : "value"}.`);
    maps[1].setCaption(`The standard deviation of a new reading${film.reading.unit ? `, in ${film.reading.unit}` : ""}.`);
    const isChance = Boolean(film.reading.exceedance);
    if (isChance) maps[2].setCaption(`The ${chanceWords(film.reading)}, in per cent.`);
    [maps[1].element.hidden, maps[2].element.hidden, members.element.hidden] = [isChance, !isChance, !film.scenarios];
    if (film.scenarios) members.load(film.scenarios.map((_, i, all) => `scenario ${i + 1} of ${all.length}`), member, true);
    else members.pause();
    fill(notes, noticeBoxes(notices()));
    player.element.hidden = film.frames < 2;
    const times = film.times.slice(0, film.frames);
    player.load(times.map((t) => leadOf(units, t - origin, plan)), stillOf(film, origin), Boolean(cells));
  }

  const winds = windsOf(fit.model).join(" and ");
  /** @type {import("../../../engine/driftfield.js").Notice[]} */
  const windNotes = winds ? [{ code: "winds-held", level: "note", text: `The winds ${winds} are taken from the nearest reading, and stay as they were last read.` }] : [];
  /** The engine is given only the recent readings, so it cannot tell what lies outside the record. */
  const notices = () =>
    noticesOf(plan, showing?.film ?? series, { notices: windNotes })
      .filter(({ code }) => code !== "outside-data")
      .map((one) => (routine.includes(one.code) ? { ...one, level: /** @type {const} */ ("note") } : one));

  /** The frame one step ahead. */
  const stillOf = (/** @type {Film} */ { times, frames }, /** @type {number} */ origin) =>
    minIndex(times.slice(0, frames), (t) => Math.abs(t - origin - plan.step));

  /** @param {Settings} next */
  function start(next) {
    if (next !== settings) [settings, forecaster] = [next, createForecaster(subject, next)];
    task.cancel();
    drawn = Promise.all([follow(), shown.maps && task.run("Drawing the maps", drawMaps)]);
  }

  /** A sketch that is under way is left to end, since cancelling it would start the workers afresh. */
  function refine() {
    if (isWanted || !shown.maps) return;
    isWanted = true;
    const [sketch, from] = [drawn, forecaster];
    drawn = sketch?.then(async () => !destroyed && from === forecaster && task.run("Drawing the maps", drawMaps));
  }

  /** @param {import("../task.js").Watch} watch */
  async function drawMaps(watch) {
    const film = await forecaster.film(await forecaster.stage(isWanted ? sides.film : sides.sketch, place.z), watch);
    watch.signal.throwIfAborted();
    present(film);
  }

  /** @param {import("../task.js").Watch} watch */
  async function stationTable(watch) {
    return predictionTable(stations, await forecaster.next(stations, watch), forecaster.named);
  }

  async function saveMaps() {
    refine();
    await drawn;
    if (showing) downloadCsv(`${fileName(name)}-maps`, predictionTable(showing.film.places, { ...showing.film, scenario: showing.film.scenarios?.[member] }, showing.named));
  }
  const downloads = [
    stations.length > 0 && plan.step > 0 &&
      button("Download the stations’ forecasts", () => saving.run("Forecasting", async (watch) => downloadCsv(`${fileName(name)}-forecast`, await stationTable(watch)))),
    shown.maps && quietButton("Download every map", saveMaps),
  ];

  const saveSteps = () => series && downloadCsv(`${fileName(name)}-next-steps`, predictionTable([series.place], stepsAhead(series), series.named));

  const region = shown.regions ? regionSection(subject, () => settings.threshold) : undefined;
  screen.append(player.element, members.element);
  const steps = h("div", { class: "next-steps" }, stations.length > 1 && field("Place", menu), table, h("div", { class: "links" }, quietButton("Download this table", saveSteps)));
  const here = h("div", { class: "here", hidden: !shown.series || !plan.step }, steps, curve.element);
  start(settings);
  const stopWatching = watchNear(screen, 200, (near) => near && refine());
  return {
    element: h("div", { class: "outlook" }, lede, here, h("div", { class: "toolbar" }, controls.main, task.element), screen, notes, controls.more, region?.element,
      h("div", { class: downloads[0] ? "row" : "row links" }, downloads), saving.element),
    async summary() {
      refine();
      await drawn;
      const plots = showing ? mapPlots(stillOf(showing.film, showing.origin)) : [];
      const pictures = plots.map(({ title, plot }) => ({ title, caption: plot.description, plot }));
      if (!series) return [];
      const title = `${nameOf(series.place, units)}, forecast from ${momentOf(units, series.origin)}`;
      const curves = plan.step ? [{ title, plot: seriesPlot(series, series.named), aspect: 2 }] : [];
      const tables = plan.step ? [stepsTable(series, series.named)] : [];
      return [{ title: "Forecast", paragraphs: [forecastWords(series, data), ...notices().map(({ text }) => text)], tables, plots: [...pictures, ...curves] }, ...((await region?.summary?.()) ?? [])];
    },
    destroy() {
      destroyed = true;
      stopWatching();
      [task, saving].forEach((one) => one.cancel());
      [player, members, curve, region, ...maps].forEach((one) => one?.destroy());
    },
  };
}

/** @type {(one: Place, other?: Place) => boolean} */
const isAt = ({ x, y, z }, other) => x === other?.x && y === other.y && z === other.z;
