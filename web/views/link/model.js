/** The explorer's model in a link. docs/explorer.md lists the keys. */

import { adapt, checkModel, entryOf, parametersOf, termOf, valuesIn } from "../model/registry.js";
import { openingState, timeStep } from "../model/state.js";
import { numberIn, numbers } from "./reader.js";
import { momentCodec, readValues, writeValues } from "./values.js";

/** @import { Family, Model, Term } from "../../engine/driftfield.js" */
/** @import { Setting } from "../model/registry.js" */
/** @import { ModelState, Services } from "../model/state.js" */
/** @import { Codec, Pairs, Reader } from "./reader.js" */

/**
 * @param {Services} services
 * @param {ModelState} [initial]
 * @returns {Codec<ModelState>}
 */
export function modelCodec(services, initial = openingState) {
  const { families } = services;
  return {
    initial,
    write(state) {
      const { model, other, dimension, extent, units } = state;
      /** @type {Pairs} */
      const outlook = [
        ["d", String(dimension)],
        ["extent", `${extent.space},${extent.time}`],
        ["lengthUnit", units.length ?? ""],
        ["timeUnit", units.time ?? ""],
      ];
      return [
        ...writeModel("", model, families, dimension),
        ...outlook.filter(([, text]) => text),
        ...momentCodec("", initial).write(state),
        ...(other ? writeModel("b.", other, families, dimension) : []),
      ];
    },
    async read(reader) {
      const dimension = await reader.take("d", initial.dimension, numberIn(1, 3, { whole: true }));
      const extent = await reader.take("extent", initial.extent, parseExtent);
      const setting = { dimension, extent };
      const model = await readModel(reader, "", adapt(initial.model, families, setting), setting, services);
      return {
        ...setting,
        model,
        other: reader.has("b.family") ? await readModel(reader, "b.", model, setting, services) : null,
        units: {
          length: await reader.take("lengthUnit", undefined, parseUnit),
          time: await reader.take("timeUnit", undefined, parseUnit),
        },
        ...(await momentCodec("", { ...initial, lag: timeStep(extent) }).read(reader)),
      };
    },
  };
}

/**
 * @param {string} prefix
 * @param {number} index
 */
function termPrefix(prefix, index) {
  return index ? `${prefix}${index + 1}.` : prefix;
}

/**
 * @param {string} prefix
 * @param {Model} model
 * @param {Family[]} families
 * @param {number} dimension
 * @returns {Pairs}
 */
function writeModel(prefix, { terms, nugget }, families, dimension) {
  /** @type {Pairs} */
  const pairs = terms.flatMap((term, index) => [
    [`${termPrefix(prefix, index)}family`, term.family],
    ...writeValues({ prefix: termPrefix(prefix, index), parameters: parametersOf(entryOf(families, term.family), dimension), dimension }, valuesIn(term)),
  ]);
  return nugget ? [...pairs, [`${prefix}nugget`, String(nugget)]] : pairs;
}

/**
 * @param {Reader} reader
 * @param {string} prefix
 * @param {Model} fallback Its first term stands in for one that the link does not name.
 * @param {Setting} setting
 * @param {Services} services
 * @returns {Promise<Model>}
 */
async function readModel(reader, prefix, fallback, setting, { engine, families }) {
  const { dimension } = setting;
  const check = (/** @type {Term} */ term) => checkModel(engine, { terms: [term] }, dimension);
  /** @type {Term[]} */
  const terms = [];
  for (let index = 0; index === 0 || reader.has(`${termPrefix(prefix, index)}family`); index++) {
    const own = termPrefix(prefix, index);
    const standIn = index === 0 ? valuesIn(fallback.terms[0]) : undefined;
    const start = await reader.take(`${own}family`, standIn, (id) => termOf(entryOf(families, id), setting));
    if (!start) continue;
    const parameters = parametersOf(entryOf(families, start.family), dimension);
    terms.push(await readValues(reader, { prefix: own, parameters, dimension }, start, check));
  }
  const nugget = await reader.take(`${prefix}nugget`, 0, async (text) => {
    const [value] = numbers(text, 1);
    await checkModel(engine, { terms, nugget: value }, dimension);
    return value;
  });
  return { terms, nugget };
}

/** @param {string} text */
function parseExtent(text) {
  const [space, time] = numbers(text, 2).map((half) => numberIn(1e-12, 1e15)(String(half)));
  return { space, time };
}

/** @param {string} text */
function parseUnit(text) {
  if (text.length > 24) throw new Error("a unit has at most 24 letters");
  return text;
}
