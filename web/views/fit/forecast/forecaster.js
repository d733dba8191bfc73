/** Asks the engine for what the forecast shows: a film of maps, one place's series, and the stations' next steps. */

import { extent, max, mean, minIndex, range } from "d3-array";
import { squareDomains } from "../../../plots/frame.js";
import { valueLabel } from "../coordinates.js";
import { createCells } from "../map/cells.js";
import { loadCoast } from "../map/coast.js";
import { dimensionOf } from "../slots.js";
import { centresOf, pointsAt } from "./points.js";

/** @import { Client } from "../../../engine/client.js" */
/** @import { DataSet, Fit, Prediction, ResultOf } from "../../../engine/driftfield.js" */
/** @import { Cells } from "../map/cells.js" */
/** @import { Watch } from "../task.js" */

/** @typedef {ResultOf<"forecastPlan">} Plan */
/** @typedef {import("../coordinates.js").Place} Place */
/**
 * @typedef {object} Settings
 * @property {number} origin The last time that the forecast may know of: one of the plan's.
 * @property {number} ahead In time steps.
 * @property {boolean} original Whether to undo the data's recipe.
 * @property {number} [seed] Of some scenarios, to show in place of the mean.
 * @property {number} [threshold] Whose chance of being passed is wanted.
 */
/**
 * Each frame has `columns` values to a row, from the lower left. In one dimension there is one frame, and its rows are times.
 * @typedef {object} Stage
 * @property {number[]} times
 * @property {Place[]} places
 * @property {number} columns
 * @property {number} frames
 * @property {number[][]} domains
 * @property {import("../map/coast.js").Coast} coast
 * @property {Cells} [cells] For gridded data the places are these, and not in rows.
 */
/**
 * Its values are those of the first scenario, if there are any, and otherwise the mean.
 * @typedef {Stage & Pick<Prediction, "reading" | "notices"> & {values: Float64Array, scenarios?: Float64Array[]}} Film
 */
/** @typedef {{engine: Client, data: DataSet, fit: Fit, name: string, plan: Plan, cells?: Cells}} Forecast What a forecast is made of. */
/** @typedef {ReturnType<typeof createForecaster>} Forecaster */

/** The time steps before the origin that the film shows, that a series shows, and that both are given. */
const pasts = { stations: { film: 6, series: 20, given: 36 }, grid: { film: 1, series: 10, given: 12 } };
export const scenarioCount = 12;
const mostFrames = 45;
/** The most observations from which a series is kriged exactly. */
const mostExact = 2000;

/**
 * @param {Omit<Forecast, "fit" | "name"> & {fit?: Fit}} subject Only a stage needs no fit.
 * @param {Settings} settings
 */
export function createForecaster({ engine, data, fit, plan, cells }, { origin, ahead, original, seed, threshold }) {
  const past = cells ? pasts.grid : pasts.stations;
  const dimension = dimensionOf(data);
  const { step, method, unknown } = plan;
  const now = plan.times.indexOf(origin);
  const known = origin + 1e-6 * step;
  const latest = max(data.t, (t) => (t <= known ? t : undefined)) ?? origin;
  const recipe = original ? data.recipe : undefined;
  const rowsWhere = (/** @type {(row: number) => boolean} */ keep) => range(data.t.length).filter(keep);
  const recent = pickRows(data, rowsWhere((i) => data.t[i] <= known && data.t[i] >= latest - past.given * step));
  const given = { data: { ...recent, recipe }, model: fit?.model ?? { terms: [] }, mean: fit?.mean };
  const thresholds = threshold === undefined ? undefined : [threshold];
  /** @type {(places: Place[], times: number[]) => ReturnType<typeof pointsAt>} Winds after the origin are as unknown as readings. */
  const points = (places, times) => pointsAt({ data: { ...data, ...recent }, model: fit?.model, unknown }, places, times);
  /** @type {import("../../../engine/driftfield.js").Method} Under it, a place gets the same numbers alone as among others. */
  let placeMethod = recent.t.length <= mostExact ? { kind: "exact" } : { kind: "vecchia", grouped: false };

  /**
   * Times around the origin, with some between the steps so that motion shows.
   * @param {number} back In steps.
   * @param {number} parts To a step.
   */
  function timesFrom(back, parts) {
    const steps = Array.from(plan.times.subarray(Math.max(0, now - back), now + ahead + 1));
    return steps.flatMap((t, i) => (i + 1 < steps.length ? range(parts).map((part) => t + ((steps[i + 1] - t) * part) / parts) : t));
  }

  return {
    origin,
    step,
    restores: Boolean(recipe),
    recent,
    /** The data, with a name for the values that the forecast gives. */
    named: original ? data : { ...data, valueName: `${valueLabel(data)} as modelled` },

    /**
     * The places and times of a film.
     * @param {number} side The nodes along a map's side.
     * @param {number | undefined} z The height of the maps, in three dimensions.
     * @param {number} [back] The steps before the origin. Scenarios cost more than a mean, and get fewer frames.
     * @returns {Promise<Stage>}
     */
    async stage(side, z, back = seed === undefined ? past.film : 1) {
      const onLine = dimension === 1;
      const parts = cells ? 1 : Math.max(1, Math.min(seed === undefined ? 4 : 2, Math.floor(mostFrames / (back + ahead))));
      const times = onLine ? timesFrom(past.series, 4) : timesFrom(back, parts);
      const spans = [data.x, data.y ?? []].map((column) => /** @type {number[]} */ (extent(column)));
      const half = step / 8 || 0.5;
      const domains = onLine
        ? [squareDomains([spans[0]], undefined, 1.1)[0], [times[0] - half, times[times.length - 1] + half]]
        : squareDomains(spans, data.units.kmPerUnit, 1.14);
      const columns = onLine ? 4 * side : side;
      const [xs, ys] = domains.map((ends) => centresOf(ends, columns));
      // A grid's film has far fewer frames, and so room for more places.
      const own = cells && createCells(cells.thinned(3 * side * side));
      const places = own?.places ?? (onLine ? xs.map((x) => ({ x })) : ys.flatMap((y) => xs.map((x) => ({ x, y, z }))));
      return { times, places, cells: own, columns, frames: onLine ? 1 : times.length, domains, coast: onLine ? [] : await loadCoast(data.units, domains) };
    },

    /**
     * @param {Stage} stage
     * @param {Partial<Watch>} watch
     * @returns {Promise<Film>}
     */
    async film(stage, watch) {
      const at = points(stage.places, stage.times);
      const { reading, notices } = await engine.call("predict", { ...given, at, method, thresholds }, watch);
      // Whether a place is dry turns on the noise too.
      const draw = seed === undefined ? undefined : await engine.call("simulate", { ...given, at, seed, members: scenarioCount, noise: Boolean(data.censored) }, watch);
      const scenarios = (draw?.original ?? draw)?.members;
      return { ...stage, reading, values: scenarios?.[0] ?? reading.mean, scenarios, notices };
    },

    /**
     * The prediction at a place, and what was read there: also after the origin, if the record goes on.
     * `whole` lists the times that are steps, and `steps` gives the positions in `times` of those after the origin.
     * @param {Place} place
     */
    async series(place) {
      const times = timesFrom(past.series, 4);
      const [from, to] = [times[0] - 1e-6 * step, times[times.length - 1] + 1e-6 * step];
      const isHere = (/** @type {number} */ i) => data.x[i] === place.x && data.y?.[i] === place.y && data.z?.[i] === place.z;
      const here = pickRows(data, rowsWhere((i) => data.t[i] >= from && data.t[i] <= to && isHere(i)));
      const { reading, notices, method: settled } = await engine.call("predict", { ...given, at: points([place], times), method: placeMethod, thresholds });
      placeMethod = settled;
      const values = recipe && here.t.length ? await engine.call("restore", { data: { ...here, recipe } }) : here.value;
      const whole = timesFrom(past.series, 1);
      const steps = whole.filter((t) => t > origin).map((t) => times.indexOf(t));
      return { times, whole, steps, reading, notices, readings: { times: here.t, values } };
    },

    /**
     * @param {Place[]} places
     * @param {Watch} watch
     * @returns {Promise<{times: number[], reading: Prediction["reading"]}>}
     */
    async next(places, watch) {
      const times = timesFrom(0, 1).slice(1);
      return { times, reading: (await engine.call("predict", { ...given, at: points(places, times), method: placeMethod, thresholds }, watch)).reading };
    },
  };
}

/**
 * @param {DataSet} data
 * @param {number[]} rows
 */
function pickRows({ x, y, z, t, value, censored, recorded, covariates = {}, units }, rows) {
  const pick = (/** @type {ArrayLike<number>} */ column) => Float64Array.from(rows, (row) => column[row]);
  const picked = Object.fromEntries(Object.entries(covariates).map(([name, column]) => [name, pick(column)]));
  return { x: pick(x), y: y && pick(y), z: z && pick(z), t: pick(t), value: pick(value), censored: censored && pick(censored), recorded: recorded && pick(recorded), covariates: picked, units };
}

/**
 * The distinct places of some observations, by name where they have names.
 * @param {Pick<DataSet, "x" | "y" | "z">} observations
 * @param {DataSet["sites"]} sites
 * @returns {Place[]}
 */
export function placesOf({ x, y, z }, sites) {
  const names = new Map(sites.x.map((at, i) => [`${at} ${sites.y?.[i]}`, sites.names?.[i]]));
  const places = new Map();
  x.forEach((at, i) => places.set(`${at} ${y?.[i]} ${z?.[i]}`, { x: at, y: y?.[i], z: z?.[i], name: names.get(`${at} ${y?.[i]}`) }));
  return [...places.values()];
}

/**
 * The place nearest the middle of them all.
 * @param {Place[]} places
 */
export function centralOf(places) {
  const [x = 0, y = 0] = [mean(places, (place) => place.x), mean(places, (place) => place.y)];
  return places[minIndex(places, (place) => Math.hypot(place.x - x, (place.y ?? 0) - y))];
}
