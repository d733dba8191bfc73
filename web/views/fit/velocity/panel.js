/** A fitted velocity that varies: its map, its speed and direction through time, and its files. */

import { extent, greatest, max, range, sum } from "d3-array";
import { createFigure } from "../../../plots/figure.js";
import { fill, h } from "../../../ui/dom.js";
import { fileName } from "../../../ui/download.js";
import { failure } from "../../../ui/notice.js";
import { mapAxes, momentOf, nameOf, placeColumns, timeAxis, timeColumns } from "../coordinates.js";
import { centralOf, placesOf } from "../forecast/forecaster.js";
import { mapPlot } from "../forecast/map-plot.js";
import { createPlayer } from "../forecast/player.js";
import { centresOf, pointsAt } from "../forecast/points.js";
import { boxOf } from "../region/fields.js";
import { rasterButtons } from "../region/rasters.js";
import { countsFor, gridStage } from "../region/stage.js";
import { choiceOf } from "../slots.js";
import { createTask } from "../task.js";
import { arrowMarks, arrowTime } from "./arrows.js";
import { directionPlot, speedPlot, velocityLayers, velocityWords } from "./curves.js";

/** @import { DataSet } from "../../../engine/driftfield.js" */
/** @import { Place } from "../coordinates.js" */
/** @import { Part, Passage, Subject } from "../types.js" */
/** @import { Course, Velocities } from "./curves.js" */

/** The cells along the map's longer side, of which every third has an arrow. */
const [side, stride] = [33, 3];
/** At most so many times make the map's film, and a curve. */
const [mostFrames, mostPoints] = [24, 240];
const titles = { all: "How the velocity varies", map: "The velocity field", speed: "Speed", direction: "Direction" };

/**
 * @param {Subject & {data: DataSet}} subject
 * @param {number} term One that has a flow.
 * @returns {Part & {map: HTMLElement}} Its element has the curves and the files.
 */
export function velocityPanel({ engine, families, workspace, fit, data, wind }, term) {
  const { units } = data;
  const [text, kind] = [fit.terms[term].flow?.text, choiceOf(families, fit.model.terms[term]).flow];
  const [onLine, isSteady] = [!data.y?.length, kind === "space"];
  const stopping = new AbortController();
  const watch = { signal: stopping.signal };
  const record = Float64Array.from(new Set(data.t)).sort();
  /** @param {number} count */
  const timesAmong = (count) => [...new Set(range(count).map((i) => record[Math.round((i * (record.length - 1)) / (count - 1))]))];
  const middle = record[record.length >> 1];
  let place = centralOf(placesOf(data, data.sites));

  const map = createFigure({ title: titles.map, onPick: ([left, top], { x, y }) => !isSteady && choose({ ...place, name: undefined, x: x.invert(left), y: y.invert(top) }) });
  const curves = [titles.speed, titles.direction].map((title) => createFigure({ title, aspect: 2.3, printWidth: 640 }));
  /** @type {(frame?: number) => void} */
  let drawMap = () => {};
  const player = createPlayer(map.element, "Time of the velocity field", (frame) => drawMap(frame));
  const [saving, files, problem] = [createTask(), h("div", { class: "row" }), h("div")];
  /** @type {Record<string, NonNullable<Passage["plots"]>[number]>} What is on show, for the report. */
  const shown = {};

  /**
   * The estimates, and the truth if the engine can give its velocity.
   * @param {Place[]} places
   * @param {number[]} times
   * @returns {Promise<{found: Velocities, truth?: Velocities}>}
   */
  async function ask(places, times) {
    const at = pointsAt({ data, model: fit.model }, places, times);
    const found = await engine.call("velocity", { fit, term, at, units }, watch);
    return { found, truth: wind && (await engine.call("velocity", { model: wind, at, units }, watch).catch(() => undefined)) };
  }

  async function makeMap() {
    const box = boxOf(data);
    const [x, y] = countsFor(box, units, side / stride).map((count, axis) => centresOf(box[axis], stride * count));
    const stage = await gridStage(units, { x, y, t: isSteady ? [middle] : timesAmong(mostFrames) });
    const { found, truth: known } = await ask(stage.places.map((one) => ({ ...one, z: place.z })), stage.times);
    const rows = range(stage.places.length).filter((i) => i % stride === 1 && Math.floor(i / x.length) % stride === 1);
    // The middle may be the still eye of a vortex, so the curves start where the velocity is surest.
    const surest = greatest(rows, (i) => sum(stage.times, (_, frame) => found.certainty?.[frame * stage.places.length + i]));
    if (kind !== "time" && surest !== undefined) place = { ...stage.places[surest], z: place.z };
    const spacing = Math.abs(stage.places[stride].x - stage.places[0].x);
    const field = { places: stage.places, rows, time: arrowTime(found, spacing, units) };
    const layer = { name: "speed", values: found.speed, domain: [0, max(found.speed) || 1], colours: (/** @type {import("../../../plots/colour.js").Theme} */ theme) => theme.pale };
    const truthWords = known ? " The orange arrows are the truth." : "";
    const caption = `Colour is speed${found.unit ? `, in ${found.unit}` : ""}. An arrow fades where the velocity is uncertain.${truthWords}`;
    let frame = 0;
    drawMap = (next = frame) => {
      frame = next;
      const plot = mapPlot(stage, layer, {
        ...{ frame, units, label: "velocity", unit: found.unit, moment: isSteady ? undefined : momentOf(units, stage.times[frame]), place: isSteady ? undefined : place },
        words: (i) => velocityWords(found, frame * stage.places.length + i),
        over: (axes, { ink, paper, accent }) => [
          ...(known ? arrowMarks({ ...field, velocities: known }, frame, axes, { stroke: accent, halo: "transparent", width: 2.8 }) : []),
          ...arrowMarks({ ...field, velocities: found }, frame, axes, { stroke: ink, halo: known ? "transparent" : paper, width: 1.3 }),
        ],
      });
      map.show(plot);
      shown.map = { title: titles.map, caption, plot };
    };
    map.setCaption(`${caption}${isSteady ? "" : " Press a place to follow it through time."}`);
    player.element.hidden = stage.frames < 2;
    player.load(stage.times.map((t) => momentOf(units, t)), 0, true);
    const raster = { x, y, t: stage.times, units: { length: units.centre ? "degree" : units.length, time: units.time, timeOrigin: units.timeOrigin }, title: titles.map, layers: velocityLayers(found) };
    fill(files, h("span", {}, "The whole field, with its intervals:"), rasterButtons({ engine, task: saving, stem: `${fileName(workspace.state.get().data?.name ?? "")}-velocity` }, ["csv", "netcdf"], () => raster));
  }

  /** @returns {Promise<Course>} Through time at the chosen place, unless the velocity varies only along a line. */
  async function courseOf() {
    const ends = /** @type {number[]} */ (extent(isSteady ? data.x : record));
    const along = isSteady ? centresOf(ends, mostPoints) : timesAmong(mostPoints);
    const [places, times] = isSteady ? [along.map((x) => ({ x })), [middle]] : [[place], along];
    const margin = (ends[1] - ends[0]) / 40;
    const [where, when] = [placeColumns(units, place), timeColumns(units)];
    return {
      along,
      axis: isSteady ? mapAxes(units, [ends])[0] : timeAxis(units, [ends[0] - margin, ends[1] + margin], along),
      nameAt: (i) => (isSteady ? nameOf(places[i], units) : momentOf(units, along[i])),
      keys: { columns: [...where.columns, ...when.columns], rows: times.flatMap((t) => places.map((one) => [...where.cellsOf(one), ...when.cellsOf(t)])) },
      ...(await ask(places, times)),
    };
  }

  async function makeCurves() {
    const asked = place;
    const course = await courseOf();
    if (asked !== place) return;
    const caption = kind === "time" || isSteady ? "" : `At ${nameOf(place, units)}.`;
    [speedPlot(course), directionPlot(course)].forEach((plot, i) => {
      const title = [titles.speed, titles.direction][i];
      curves[i].element.hidden = !plot;
      if (!plot) return;
      curves[i].show(plot);
      curves[i].setCaption(caption);
      shown[title] = { title, caption, plot, aspect: 2 };
    });
  }

  /** @param {unknown} error */
  const fail = (error) => stopping.signal.aborted || fill(problem, failure("The velocity cannot be shown", error));

  /** @param {Place} next */
  function choose(next) {
    place = next;
    drawMap();
    makeCurves().catch(fail);
  }

  const hasCurves = onLine || !isSteady;
  map.footer.append(player.element);
  player.element.hidden = true;
  const drawn = (onLine ? Promise.resolve() : makeMap()).then(() => (hasCurves ? makeCurves() : undefined)).catch(fail);
  return {
    element: h("div", { class: "velocity" }, h("h3", {}, titles.all), h("p", {}, text), problem, hasCurves && curves.map((curve) => curve.element), files, saving.element),
    map: h("div", { class: "moving-map", hidden: onLine }, map.element),
    summary: () => drawn.then(() => [{ title: titles.all, paragraphs: [text ?? ""], plots: Object.values(shown) }]),
    destroy() {
      stopping.abort();
      saving.cancel();
      [player, map, ...curves].forEach((one) => one.destroy());
    },
  };
}
