/** The data set and the saved fit that a figure's attributes name. */

import { examples, loadExample } from "../../engine/examples.js";
import { failure } from "../../engine/failure.js";
import { messageOf } from "../../ui/notice.js";
import { checkModel } from "../model/registry.js";
import { fileOptions, parseFlag, respelled, takeDataOptions } from "../share/data-options.js";
import { inlineText, isInline } from "../share/inline-fit.js";
import { describeColumns } from "./data/columns.js";
import { isWholeFit } from "./saved/fit-file.js";
import { shownDetails } from "./share.js";
import { steady } from "./slots.js";

/** @import { Client } from "../../engine/client.js" */
/** @import { Data, DataSet, ResultOf } from "../../engine/driftfield.js" */
/** @import { Options } from "../share/data-options.js" */

/**
 * @typedef {object} Source
 * @property {string | Data} [data] An example's id, the address of a table, or columns as `fit` takes them.
 * @property {string} [fit] The address of a saved fit.
 * @property {boolean} raw Whether an example comes as it was measured, without its usual preparation.
 * @property {Options} read
 * @property {Options} prepare
 */
/** @typedef {ResultOf<"store.readFitFile"> & {details?: object}} SavedFit */

/**
 * @param {import("../link/reader.js").Reader} reader
 * @param {string} view An analysis chooses its own preparation, and so starts from an example as it was measured.
 * @returns {Promise<Source>}
 */
export async function takeSource(reader, view) {
  const fit = await reader.take("fit", undefined, String);
  return {
    fit,
    data: await reader.take("data", fit === undefined ? examples[0].id : undefined, String),
    raw: await reader.take("raw", view === "analysis", parseFlag),
    ...(await takeDataOptions(reader)),
  };
}

/** @param {Source["data"]} data */
export const exampleNamed = (data) => examples.find(({ id }) => id === data);

/**
 * A saved fit says how its table was read and prepared, except where an attribute says otherwise.
 * @param {Client} engine
 * @param {Source} source
 * @param {AbortSignal} signal
 * @returns {Promise<{name: string, data?: DataSet, prepared?: DataSet, reading?: Options, saved?: SavedFit}>}
 */
export async function bringIn(engine, source, signal) {
  const saved = source.fit === undefined ? undefined : await savedFit(engine, source.fit, signal);
  if (source.data === undefined) return { name: "Data", saved };
  const name = exampleNamed(source.data)?.name ?? (typeof source.data === "string" ? fileNameOf(source.data) : "Data");
  try {
    const { data, usual, reading } = await unprepared(engine, source, saved, signal);
    const options = { ...usual, ...source.prepare };
    const prepared = Object.keys(options).length > 0 ? await engine.call("prepare", { data, ...options }, { signal }) : undefined;
    if (saved?.data) checkUnits(data.units, saved.data.units);
    return { name, saved, data, prepared, reading };
  } catch (error) {
    throw error instanceof Error && "code" in error && typeof error.code === "string" ? Object.assign(error, { message: respelled(messageOf(error)) }) : error;
  }
}

/**
 * The data, and the preparation that they get unless an attribute says otherwise.
 * @param {Client} engine
 * @param {Source} source
 * @param {SavedFit | undefined} saved
 * @param {AbortSignal} signal
 * @returns {Promise<{data: DataSet, usual?: object, reading?: Options}>}
 */
async function unprepared(engine, { data, raw, read, prepare }, saved, signal) {
  const about = /** @type {{preparation?: object, columns?: Options, reading?: Options} | undefined} */ (saved?.data);
  if (typeof data === "string" && !exampleNamed(data)) {
    const cure = `give the address of a table, or one of ${examples.map(({ id }) => id).join(", ")}`;
    if (!/[./:]/.test(data)) throw new Error(`there is no example “${data}”: ${cure}`);
    const bytes = await fetched("the data", data, signal);
    const [reading, files] = [{ ...about?.columns, ...about?.reading, ...read }, /** @type {Options} */ ({})];
    if (reading.time === "" && !("time" in read) && !saved?.data?.units.timeless) delete reading.time; // in a saved fit it may mean "guess"
    for (const name of fileOptions.filter((one) => one in read)) {
      files[name] = await fetched(`the ${name}`, String(read[name]), signal);
      delete reading[name];
    }
    return { data: await engine.call("read", { bytes, ...reading, ...files }, { signal }), reading, usual: about?.preparation };
  }

  const stray = Object.keys(read).find((name) => !(name in prepare));
  if (stray) throw failure("bad-option", `${stray} says how to read a table, but these data are already read: leave it out, or give the address of a table in data`);
  const isChanged = Boolean(saved) || Object.keys(prepare).length > 0;
  if (typeof data !== "string") {
    const given = /** @type {DataSet} */ (data);
    const described = given?.summary && given.sites ? given : await describeColumns(engine, given, signal);
    return { data: described, usual: isChanged ? (about?.preparation ?? described.recipe?.options) : undefined };
  }
  const example = await loadExample(engine, data, { signal, raw: raw || Boolean(saved) });
  if (saved || raw || !isChanged) return { data: example, usual: about?.preparation };
  return { data: await loadExample(engine, data, { signal, raw: true }), usual: example.recipe?.options };
}

/**
 * @param {Client} engine
 * @param {string} address
 * @param {AbortSignal} signal
 */
async function savedFit(engine, address, signal) {
  const text = isInline(address) ? await inlineText(address) : new TextDecoder().decode(await fetched("the fit", address, signal));
  const saved = await engine.call("store.readFitFile", { text }, { signal });
  if (!isWholeFit(saved.fit)) throw new Error("this saved fit lacks some of its results: save it again");
  await checkModel(engine, steady(saved.fit.model), saved.fit.dimension);
  return isInline(address) ? { ...saved, details: shownDetails(JSON.parse(text).details) } : saved;
}

/**
 * A model's numbers mean something else in other units.
 * @param {DataSet["units"]} found
 * @param {DataSet["units"]} fitted
 */
function checkUnits(found, fitted) {
  for (const [kind, attribute] of /** @type {const} */ ([["length", "coordinates"], ["time", "time-unit"]])) {
    const [ours, theirs] = [found[kind], fitted[kind]].map((unit) => unit || "no unit");
    if (ours !== theirs) throw new Error(`the saved fit measures ${kind} in ${theirs}, but the data in ${ours}: give the fit's own table, or set ${attribute}`);
  }
}

/**
 * @param {string} what
 * @param {string} address
 * @param {AbortSignal} signal
 */
async function fetched(what, address, signal) {
  const response = await fetch(address, { signal }).catch(() => signal.throwIfAborted());
  if (response?.ok) return response.arrayBuffer();
  const cause = response ? `${response.status}): check the address` : "no answer): check the address, and that its server sends Access-Control-Allow-Origin";
  throw Object.assign(new Error(`${what} “${address}” could not be fetched (${cause}`), { isUnfetched: true });
}

/** @param {string} address */
function fileNameOf(address) {
  return /([^/]{1,80}?)(\.\w+)*$/.exec(address.replace(/[?#].*/s, ""))?.[1] ?? "Data";
}
