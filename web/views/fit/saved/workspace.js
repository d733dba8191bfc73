/** The visitor's data sets and fits, and which of them are open. What storage refuses is kept in memory. */

import { messageOf } from "../../../ui/notice.js";
import { createStore } from "../../../ui/store.js";
import { isWholeFit } from "./fit-file.js";
import { isPersistent, joinTabs } from "./tabs.js";

/** @import { DataSet } from "../../../engine/driftfield.js" */
/** @import { DataEntry, FitEntry, OpenData } from "../types.js" */

/**
 * @typedef {object} WorkspaceState
 * @property {DataEntry[]} dataSets Oldest first.
 * @property {FitEntry[]} fits
 * @property {{id: string, text: string}[]} problems Stored records that cannot be read.
 * @property {string} notice Why storage does not last, if it does not.
 * @property {boolean} mayBeCleared Whether the browser has not promised to keep what is stored.
 * @property {string} refusal Why the unsaved things are not saved.
 * @property {OpenData | undefined} data
 * @property {FitEntry | undefined} fit
 */
/** @typedef {Pick<WorkspaceState, "dataSets" | "fits" | "problems"> & {warnings?: string[]}} Listing */

export class Workspace {
  #engine;
  #tabs;
  /** @type {Map<string, OpenData | FitEntry>} A data set comes before its fits. */
  #unsaved = new Map();
  /** @type {Listing} */
  #stored = { dataSets: [], fits: [], problems: [] };
  /** @type {Map<string, string>} Data sets whose observations turned out to be unreadable, and why. */
  #unreadable = new Map();
  /** @type {Set<string>} The unsaved things that were stored once, until they were deleted elsewhere. */
  #vanished = new Set();
  #askedToPersist = false;
  /** Counts requests to open something, so that a slow one cannot override a later one. */
  #openings = 0;

  state = createStore(/** @type {WorkspaceState} */ ({ ...this.#stored, notice: "", refusal: "", mayBeCleared: false, data: undefined, fit: undefined }));

  /**
   * @param {import("../../../engine/client.js").Client} engine
   * @param {{lasting?: boolean}} [options] A workspace that is not lasting never reads or writes storage.
   */
  constructor(engine, { lasting = true } = {}) {
    this.#engine = engine;
    this.#tabs = lasting ? joinTabs(() => this.#refresh()) : undefined;
  }

  close() {
    this.#tabs?.leave();
  }

  /** Lists what is stored, and reopens what was open last. */
  async restore() {
    if (this.#tabs) isPersistent("persisted").then((kept) => this.#askedToPersist || this.state.set({ mayBeCleared: !kept }));
    await this.#refresh();
    const { dataSets, fits } = this.state.get();
    const all = [...dataSets, ...fits].sort((a, b) => a.saved.localeCompare(b.saved));
    const marked = this.#tabs?.bookmark();
    const last = all.find(({ id }) => id === marked) ?? all.at(-1);
    if (last) await this.open(last.id);
  }

  /**
   * Opens a fit with its data set, or a data set with its latest fit.
   * @param {string} id
   */
  async open(id) {
    const turn = ++this.#openings;
    const { dataSets, fits } = this.state.get();
    const fit = fits.find((one) => one.id === id) ?? fits.findLast((one) => one.dataSet === id);
    const dataId = fit ? dataSets.find((one) => one.id === fit.dataSet)?.id : id;
    const data = dataId ? await this.load(dataId) : undefined;
    if (turn === this.#openings) this.#show(data, fit);
  }

  /**
   * A data set with its observations.
   * @param {string} id
   * @returns {Promise<OpenData>}
   */
  async load(id) {
    const known = [this.state.get().data, this.#unsaved.get(id)].find((one) => one?.id === id);
    if (known && "data" in known) return known;
    const opened = /** @type {Promise<OpenData>} */ (this.#engine.call("store.getData", { id }));
    return opened.catch((error) => {
      if (["damaged", "newer-version"].includes(error.code)) this.#unreadable.set(id, messageOf(error));
      this.#publish();
      throw error;
    });
  }

  /**
   * The id of a data set with these very readings, name, units and recipe, if one is here.
   * @param {DataSet} data
   */
  async twinOf(data) {
    const columnsOf = (/** @type {DataSet} */ { x, y, z, t, value, covariates = {} }) => [x, y ?? [], z ?? [], t, value, ...Object.values(covariates)];
    const termsOf = (/** @type {DataSet} */ { valueName, units, recipe, covariates = {} }) => JSON.stringify([valueName, units, recipe?.options, Object.keys(covariates)]);
    const columns = columnsOf(data);
    for (const { id } of this.state.get().dataSets.filter(({ summary }) => summary.observations === data.summary.observations)) {
      const other = (await this.load(id).catch(() => undefined))?.data;
      if (!other || termsOf(other) !== termsOf(data)) continue;
      if (columnsOf(other).every((column, k) => column.length === columns[k].length && column.every((/** @type {number} */ one, /** @type {number} */ i) => Object.is(one, columns[k][i])))) return id;
    }
  }

  /**
   * Saves a data set and opens it.
   * @param {string} name
   * @param {DataSet} data
   * @param {DataEntry["details"]} [details]
   */
  async addData(name, data, details) {
    const turn = ++this.#openings;
    const item = await this.keepData(name, data, details);
    if (turn === this.#openings) this.#show(item, undefined);
  }

  /**
   * Saves a data set, and leaves open what is open.
   * @param {string} name
   * @param {DataSet} data
   * @param {DataEntry["details"]} [details]
   * @returns {Promise<OpenData>}
   */
  async keepData(name, data, details) {
    const item = { ...newIdentity("data", name, this.state.get().dataSets), summary: data.summary, data, details };
    await this.#keep([item]);
    return item;
  }

  /**
   * Saves a fit, and returns its id.
   * @param {Pick<FitEntry, "name" | "dataSet" | "fit" | "details">} made
   */
  async addFit(made) {
    const siblings = this.state.get().fits.filter(({ dataSet }) => (dataSet || "") === (made.dataSet || ""));
    const item = { ...made, ...newIdentity("fit", made.name, siblings) };
    await this.#keep([item]);
    return item.id;
  }

  /**
   * What is known of a fit or a data set beside itself. The open ones in the state keep the details that they were opened with.
   * @param {string} id
   * @returns {Record<string, any> | undefined}
   */
  detailsOf(id) {
    return this.#entry(id)?.details;
  }

  /**
   * Changes some keys of those details. A key that is undefined is deleted.
   * @param {string} id
   * @param {Record<string, unknown>} details
   */
  async annotate(id, details) {
    const changes = Object.fromEntries(Object.entries(details).map(([key, value]) => [key, value ?? null]));
    const merged = (/** @type {OpenData | FitEntry} */ item) => this.#withDetails(item, details);
    const unsaved = this.#unsaved.get(id);
    if (unsaved) {
      this.#unsaved.set(id, merged(unsaved));
      return this.#publish();
    }
    const entry = this.#entry(id);
    if (!entry) return;
    try {
      await this.#engine.call("store.annotate", { id, details: changes });
    } catch (error) {
      // What another tab has deleted is left to the listing. Anything else is a refusal, and the change stays in memory.
      const isDeleted = /** @type {{code?: string}} */ (error).code === "not-stored";
      const item = isDeleted ? undefined : "fit" in entry && entry.fit ? entry : await this.load(id).catch(() => undefined);
      if (item) this.#unsaved.set(id, merged(item));
      this.state.set({ refusal: messageOf(error) });
    }
    await this.#changed();
  }

  /**
   * A copy of something with its latest details, and some more.
   * @template {OpenData | FitEntry} Item
   * @param {Item} item
   * @param {Record<string, unknown>} [more]
   * @returns {Item}
   */
  #withDetails(item, more) {
    return { ...item, details: { ...(this.detailsOf(item.id) ?? item.details), ...more } };
  }

  /** @param {string} id */
  #entry(id) {
    const { dataSets, fits } = this.state.get();
    return [...fits, ...dataSets].find((one) => one.id === id);
  }

  /** Tries again to store all that is only in memory. */
  saveAgain() {
    return this.#keep([...this.#unsaved.values()]);
  }

  /**
   * @param {string} id
   * @param {string} name
   */
  async rename(id, name) {
    const unsaved = this.#unsaved.get(id);
    if (unsaved) this.#unsaved.set(id, { ...unsaved, name });
    else await this.#engine.call("store.rename", { id, name });
    await this.#changed();
  }

  /**
   * Deletes a fit, a damaged record, or a data set with its fits.
   * @param {string} id
   */
  async delete(id) {
    const { dataSets, fits, problems } = this.#stored;
    const { data, fit } = this.state.get();
    const closing = [data?.id, fit?.id, fit?.dataSet].includes(id);
    if (closing) this.#show(data?.id === id ? undefined : data, undefined);
    try {
      if ([...dataSets, ...fits, ...problems].some((one) => one.id === id)) await this.#engine.call("store.delete", { id });
    } catch (error) {
      if (closing) this.#show(data, fit);
      throw error;
    }
    for (const [key, item] of this.#unsaved) {
      if (key === id || ("dataSet" in item && item.dataSet === id)) this.#unsaved.delete(key);
    }
    await this.#changed();
    if (data && fit?.id === id) await this.open(data.id);
  }

  /** All that can be read, saved or not. */
  export() {
    return this.#engine.call("store.export", { unsaved: [...this.#unsaved.values()].map(asRecord) });
  }

  /**
   * Adds the contents of a workspace file, whole or not at all. What is here already stays as it is.
   * @param {ArrayBuffer} bytes
   * @returns {Promise<{dataSets: string[], fits: string[], present: number}>} The ids that are new.
   */
  async import(bytes) {
    const added = await this.#engine.call("store.import", { bytes });
    added.dataSets.forEach((id) => this.#unreadable.delete(id));
    await this.#changed();
    return added;
  }

  /** @param {(OpenData | FitEntry)[]} items */
  async #keep(items) {
    for (const item of items) {
      const isOrphan = "fit" in item && this.#unsaved.has(item.dataSet ?? "");
      try {
        if (!this.#tabs || isOrphan) throw new Error(this.state.get().refusal);
        await this.#engine.call("fit" in item ? "store.putFit" : "store.putData", asRecord(item));
        this.#unsaved.delete(item.id);
        this.#vanished.delete(item.id);
        this.#askToPersist();
      } catch (error) {
        this.#unsaved.set(item.id, item);
        this.state.set({ refusal: messageOf(error) });
      }
    }
    await this.#changed();
  }

  /** Some browsers put this to the visitor, so it waits until there is something to keep. */
  async #askToPersist() {
    if (this.#askedToPersist) return;
    this.#askedToPersist = true;
    this.state.set({ mayBeCleared: !(await isPersistent("persist")) });
  }

  #changed() {
    this.#tabs?.tell();
    return this.#refresh();
  }

  /** Reads the listing again. What is on screen outlives its deletion in another tab, in memory. */
  async #refresh() {
    if (!this.#tabs) return this.#publish();
    try {
      // The store gives all entries one type, and keeps their details without reading them.
      this.#stored = /** @type {Listing} */ (await this.#engine.call("store.list"));
    } catch (error) {
      this.#stored = { ...this.#stored, warnings: [`Saved work cannot be listed: ${messageOf(error)}.`] };
      return this.#keepOpenInMemory();
    }
    for (const { id } of [...this.#stored.dataSets, ...this.#stored.fits]) {
      if (this.#vanished.delete(id)) this.#unsaved.delete(id);
    }
    this.#keepOpenInMemory();
  }

  #keepOpenInMemory() {
    const { data, fit } = this.state.get();
    const listed = [...this.#stored.dataSets, ...this.#stored.fits];
    for (const item of [data, fit]) {
      if (!item || this.#unsaved.has(item.id) || listed.some(({ id }) => id === item.id)) continue;
      this.#unsaved.set(item.id, this.#withDetails(item));
      this.#vanished.add(item.id);
      this.state.set({ refusal: "It was deleted in another tab, or with the site’s data" });
    }
    this.#publish();
  }

  #publish() {
    const stored = this.#stored;
    const unsaved = [...this.#unsaved.values()].map((item) => ({ ...item, unsaved: true }));
    const problems = [
      ...stored.problems,
      ...stored.dataSets.flatMap(({ id }) => (this.#unreadable.has(id) ? [{ id, text: this.#unreadable.get(id) ?? "" }] : [])),
      ...stored.fits.filter(({ fit }) => !isWholeFit(fit)).map(({ id, name }) => ({ id, text: `The fit “${name}” is incomplete.` })),
    ];
    const isSound = (/** @type {{id: string}} */ { id }) => !this.#unsaved.has(id) && !problems.some((one) => one.id === id);
    const dataSets = [...stored.dataSets.filter(isSound), ...unsaved.filter((item) => "data" in item)];
    const fits = [...stored.fits.filter(isSound), ...unsaved.filter((item) => "fit" in item)];
    const { data, fit } = this.state.get();
    this.state.set({ dataSets, fits, problems, notice: stored.warnings?.join(" ") ?? "", data: renamed(data, dataSets), fit: renamed(fit, fits) });
  }

  /**
   * @param {OpenData | undefined} data
   * @param {FitEntry | undefined} fit
   */
  #show(data, fit) {
    this.state.set({ data, fit });
    this.#tabs?.mark((fit ?? data)?.id ?? "");
  }
}

/**
 * What the store takes of a data set or a fit.
 * @param {OpenData | FitEntry} item
 */
function asRecord(item) {
  const { id, name, saved, details } = item;
  return { id, name, saved, details, ...("fit" in item ? { dataSet: item.dataSet, fit: item.fit } : { data: item.data }) };
}

let lastSaved = 0;

/**
 * An id, a name that none of the others has, and a time later than any given before.
 * @param {"data" | "fit"} kind
 * @param {string} wanted
 * @param {{name: string}[]} others
 */
function newIdentity(kind, wanted, others) {
  const stem = wanted.trim() || "Untitled";
  let name = stem;
  for (let copy = 2; others.some((other) => other.name === name); copy++) name = `${stem} (${copy})`;
  lastSaved = Math.max(Date.now(), lastSaved + 1);
  const [random] = crypto.getRandomValues(new BigUint64Array(1));
  return { id: `${kind}-${random.toString(16)}`, name, saved: new Date(lastSaved).toISOString() };
}

/**
 * An open thing under the name that the listing now gives it.
 * @template {{id: string, name: string}} Item
 * @param {Item | undefined} item
 * @param {{id: string, name: string}[]} listed
 */
function renamed(item, listed) {
  const name = listed.find(({ id }) => id === item?.id)?.name;
  return item && name && name !== item.name ? { ...item, name } : item;
}
