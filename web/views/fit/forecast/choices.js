/** What the reader has chosen in a forecast, as its fit keeps it and as an embedded figure spells it. */

import { minIndex } from "d3-array";
import { dimensionOf } from "../slots.js";
import { censoredUpTo, horizons } from "./controls.js";
import { placesOf, scenarioCount } from "./forecaster.js";

/** @import { DataSet } from "../../../engine/driftfield.js" */
/** @import { Place, Plan, Settings } from "./forecaster.js" */

/**
 * A default is left out.
 * @typedef {object} Choices
 * @property {string} [station] A site's name.
 * @property {string} [place] Or else its coordinates in the data's units, as "x,y".
 * @property {string} [ahead] In time steps.
 * @property {string} [origin] The t from which to forecast.
 * @property {string} [scenario] A seed.
 * @property {string} [member] Which of that seed's scenarios, from 1.
 * @property {string} [threshold] In the original units, or "none". Censored data start from their limit.
 * @property {string} [units] "original" or "modelled".
 */

/** @typedef {{settings: Settings, place?: Place, member?: number}} Chosen The place is absent until one is picked. */

const usualAhead = 4;

/**
 * @param {Choices} choices
 * @param {DataSet} data
 * @param {Plan} plan
 * @returns {Chosen}
 */
export function readChoices({ station, place, ahead, origin, scenario, member, threshold, units }, data, { times, last, step }) {
  /** @type {(name: string, given: unknown, isRight: unknown, cure: string) => void} */
  function check(name, given, isRight, cure) {
    if (given && !isRight) throw new Error(`the forecast’s ${name} is “${given}”, but must be ${cure}`);
  }
  const named = station ? placesOf(data, data.sites).find(({ name }) => name?.toLowerCase() === station.toLowerCase()) : undefined;
  const at = place ? place.split(",").map((part) => (part.trim() ? Number(part) : NaN)) : [];
  const [from, most] = [origin ? Number(origin) : times[last], horizons[horizons.length - 1]];
  check("station", station, named, "the name of a site");
  check("place", place, at.length === dimensionOf(data) && at.every(Number.isFinite), `the numbers ${["x", "y", "z"].slice(0, dimensionOf(data))}`);
  check("ahead", ahead, /^\d+$/.test(ahead ?? "") && Number(ahead) >= 1 && Number(ahead) <= most, `a number of steps from 1 to ${most}`);
  check("origin", origin, from >= times[0] - step && from <= times[last] + step / 2, `a value of t from ${times[0]} to ${times[last]}`);
  check("scenario", scenario, /^\d{1,15}$/.test(scenario ?? ""), "a whole number");
  check("member", member, /^\d+$/.test(member ?? "") && Number(member) >= 1 && Number(member) <= scenarioCount, `a whole number from 1 to ${scenarioCount}`);
  check("threshold", threshold, threshold === "none" || Number.isFinite(Number(threshold)), "a number, or none");
  check("units", units, units !== "modelled" || !threshold || threshold === "none", "original, as the threshold is");
  check("units", units, units === "original" || units === "modelled", "original or modelled");
  const nearest = times[minIndex(times.subarray(0, last + 1), (t) => Math.abs(t - from))];
  const [original, seed] = [units !== "modelled", scenario ? Number(scenario) : undefined];
  const level = threshold === "none" ? undefined : threshold ? Number(threshold) : usualThreshold(data, { original, seed });
  return {
    settings: { origin: nearest, ahead: Number(ahead || usualAhead), original, seed, threshold: level },
    member: member ? Number(member) - 1 : undefined,
    place: named ?? (place ? { x: at[0], y: at[1], z: at[2] } : undefined),
  };
}

/**
 * The first question about rain is whether there will be any.
 * @param {DataSet} data
 * @param {Pick<Settings, "original" | "seed">} settings
 */
function usualThreshold(data, { original, seed }) {
  return original && seed === undefined ? censoredUpTo(data) : undefined;
}

/**
 * @param {Chosen} chosen
 * @param {DataSet} data
 * @param {Plan} plan
 * @returns {Choices}
 */
export function writeChoices({ settings, place, member }, data, { times, last }) {
  const [{ origin, ahead, original, seed, threshold }, { sites, z }] = [settings, data];
  const isNamed = !z && place?.name && sites.names?.filter((name) => name.toLowerCase() === place.name?.toLowerCase()).length === 1;
  const all = {
    station: isNamed && place.name,
    place: place && !isNamed && [place.x, place.y, place.z].filter((part) => part !== undefined).join(),
    ahead: ahead !== usualAhead && String(ahead),
    origin: origin !== times[last] && String(origin),
    scenario: seed !== undefined && String(seed),
    member: seed !== undefined && member && String(member + 1),
    threshold: threshold !== usualThreshold(data, settings) && String(threshold ?? "none"),
    units: !original && "modelled",
  };
  return Object.fromEntries(Object.entries(all).filter(([, value]) => value));
}
