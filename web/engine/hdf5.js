// Opens the HDF5 container of a NetCDF-4 file for wasm/data, which interprets it. The build makes this and h5wasm into
// dist/hdf5.pack, a script that runs ahead of worker.js in a worker that has met such a file.

import * as h5wasm from "h5wasm";

/** @import { Metadata } from "h5wasm" */

/** The classes of HDF5's types, and the codes of NetCDF's by size. */
const [INTEGER, FLOAT, STRING, ENUM] = [0, 1, 3, 8];
const TEXT = 2;
/** @type {Record<string, Record<number, number | undefined>>} */
const TYPES = { signed: { 1: 1, 2: 3, 4: 4, 8: 10 }, unsigned: { 1: 7, 2: 8, 4: 9, 8: 11 }, float: { 4: 5, 8: 6 } };
/** Deflate, shuffle, checksums, szip, n-bit and scale-offset are built in. */
const LAST_BUILT_IN_FILTER = 6;
const DEEPEST_GROUP = 8;
const WINDOWS_1252 = new TextDecoder("windows-1252").decode(Uint8Array.from({ length: 256 }, (_, byte) => byte));

/** @type {h5wasm.File[]} */
const opened = [];

/** @param {Metadata} metadata */
function typeOf({ type, size, signed }) {
  if (type === STRING) return TEXT;
  if (type === FLOAT) return TYPES.float[size];
  return type === INTEGER || type === ENUM ? TYPES[signed ? "signed" : "unsigned"][size] : undefined;
}

/** @param {any} value One value or many. */
const listOf = (value) => (typeof value === "object" ? Array.from(value ?? []) : [value]);

/** @param {h5wasm.Group | h5wasm.Dataset} owner */
function attributesOf(owner) {
  return Object.entries(owner.attrs).flatMap(([name, attribute]) => {
    const type = typeOf(attribute.metadata);
    if (!type) return [];
    const values = listOf(attribute.value);
    // JSON has no NaN or infinity, and an attribute that holds one says nothing that is needed.
    return [type === TEXT ? { name, type, text: inUTF8(values.join(" ")) } : { name, type, numbers: values.map(Number).filter(Number.isFinite) }];
  });
}

/**
 * NetCDF marks its characters as ASCII, and so they arrive as Windows-1252 though they are nearly always UTF-8.
 * @param {string} text
 */
function inUTF8(text) {
  const bytes = Array.from(text, (letter) => WINDOWS_1252.indexOf(letter));
  const decoded = new TextDecoder().decode(Uint8Array.from(bytes));
  return bytes.includes(-1) || decoded.includes("\ufffd") ? text : decoded;
}

/** @param {h5wasm.Dataset} dataset */
const holdsLetters = ({ metadata: { type, vlen, size, shape } }) => type === STRING && !vlen && size === 1 && Boolean(shape?.length);

/**
 * A dimension is known by the path of its scale. Plain HDF5 has no scales, so there those of one length are one.
 * @param {h5wasm.Dataset} dataset
 */
function dimensionsOf(dataset) {
  const shape = dataset.shape ?? [];
  const dimensions = shape.map((length, axis) => {
    const isScale = axis === 0 && dataset.attrs.CLASS?.value === "DIMENSION_SCALE";
    const [scale] = isScale ? [dataset.path] : "DIMENSION_LIST" in dataset.attrs ? dataset.get_attached_scales(axis) : [];
    const repeats = shape.slice(0, axis).filter((other) => other === length).length;
    return { name: scale?.replace(/^\//, "") ?? `length_${length}${"_".repeat(repeats)}`, length: Math.min(length, 2 ** 40) };
  });
  return holdsLetters(dataset) ? dimensions.slice(0, -1) : dimensions;
}

/**
 * @param {h5wasm.Group} group
 * @param {Map<string, h5wasm.Dataset>} found By name.
 */
function findVariables(group, found, depth = 0) {
  const entries = group.keys().map((key) => group.get(key));
  for (const entry of entries) {
    if (!(entry instanceof h5wasm.Dataset) || !typeOf(entry.metadata)) continue;
    const isBareDimension = String(entry.attrs.NAME?.value).startsWith("This is a netCDF dimension but not");
    if (!isBareDimension) found.set(entry.path.replace(/^\//, "").replace("_nc4_non_coord_", ""), entry);
  }
  for (const entry of entries) if (entry instanceof h5wasm.Group && depth < DEEPEST_GROUP) findVariables(entry, found, depth + 1);
  return found;
}

/**
 * Go cannot catch an exception, so a failure comes back as a value.
 * @template {unknown[]} Args
 * @param {(...args: Args) => unknown} work
 */
const guarded = (work) => (/** @type {Args} */ ...args) => {
  try {
    return { value: work(...args) };
  } catch (error) {
    const { message, filter } = /** @type {{message?: string, filter?: string}} */ (Object(error));
    return { failure: /minor: (.*)/.exec(message ?? "")?.[1] ?? message ?? "HDF5 cannot read it", filter };
  }
};

/** @param {Uint8Array} bytes */
function open(bytes) {
  const name = `/${opened.length}.nc`;
  h5wasm.FS?.writeFile(name, bytes, /** @type {any} */ ({ canOwn: true }));
  const file = new h5wasm.File(name, "r");
  opened.push(file);
  const datasets = findVariables(file, new Map());
  const variables = [...datasets].map(([name, dataset]) => ({
    name,
    type: typeOf(dataset.metadata),
    dimensions: dimensionsOf(dataset),
    attributes: attributesOf(dataset),
  }));

  /** @param {string} name */
  function readable(name) {
    const dataset = /** @type {h5wasm.Dataset} */ (datasets.get(name));
    const lacking = dataset.filters.find(({ id }) => id > LAST_BUILT_IN_FILTER);
    if (lacking) throw Object.assign(new Error("unknown filter"), { filter: lacking.name || `filter ${lacking.id}` });
    return dataset;
  }

  return {
    header: JSON.stringify({ attributes: attributesOf(file), variables }),
    numbers: guarded((/** @type {string} */ name, /** @type {[number, number, number][]} */ ranges) => {
      const values = /** @type {any} */ (ranges.length > 0 ? readable(name).slice(ranges) : [readable(name).value]);
      return new Uint8Array((typeof values[0] === "bigint" ? Float64Array.from(values, Number) : new Float64Array(values)).buffer);
    }),
    texts: guarded((/** @type {string} */ name) => {
      const dataset = readable(name);
      const texts = listOf(dataset.value);
      const width = (holdsLetters(dataset) && dataset.shape?.at(-1)) || 1;
      return JSON.stringify(Array.from({ length: texts.length / width }, (_, i) => inUTF8(texts.slice(i * width, (i + 1) * width).join(""))));
    }),
  };
}

/** @type {any} */ (globalThis).driftfieldHdf5 = h5wasm.ready.then((library) => {
  library.activate_throwing_error_handler();
  return {
    open: guarded(open),
    /** Frees the files of the call that has ended. */
    closeAll: guarded(() => {
      for (const file of opened.splice(0)) {
        file.close();
        h5wasm.FS?.unlink(file.filename);
      }
    }),
  };
});
