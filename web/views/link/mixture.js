/** The mixture builder in a link. docs/explorer.md lists the keys. */

import { additions, canCascade, modelOf, openingMixture, recipeOf, steps, windParameters, withShare } from "../mixture/recipe.js";
import { checkModel, entryOf, valuesFor } from "../model/registry.js";
import { numberIn } from "./reader.js";
import { momentCodec, readValues, writeValues } from "./values.js";

/** @import { Component } from "../mixture/recipe.js" */
/** @import { ModelState } from "../model/state.js" */
/** @import { Codec, Pairs, Reader } from "./reader.js" */

/**
 * @param {import("../catalogue.js").AllServices} services
 * @returns {Codec<ModelState>}
 */
export function mixtureCodec({ engine, families, laws }) {
  const { dimension } = openingMixture;
  const moment = momentCodec("mix.", openingMixture);
  /** @type {(prefix: string, part: Component, bySize?: boolean) => import("./values.js").ParameterKeys} */
  const keysOf = (prefix, { law }, bySize = true) => ({ prefix, dimension, parameters: law ? entryOf(laws, law).parameters : windParameters(families, bySize) });

  /**
   * @param {string} name
   * @param {Component[]} parts
   * @returns {Pairs}
   */
  function writeParts(name, parts) {
    return parts.flatMap((part, i) => {
      const prefix = i ? `${name}2.` : `${name}.`;
      const heading = Object.entries({ share: i && part.weight, law: part.law }).filter(([, value]) => value);
      /** @type {Pairs} */
      const pairs = heading.map(([key, value]) => [prefix + key, String(value)]);
      return [...pairs, ...writeValues(keysOf(prefix, part), part)];
    });
  }

  /**
   * @param {Reader} reader
   * @param {string} name
   * @param {"laws" | "winds"} key
   * @param {import("../mixture/recipe.js").Recipe} opening What stands where the link is silent.
   */
  async function readParts(reader, name, key, opening) {
    const bySize = canCascade(opening) && !reader.has("wind2.share");
    const check = (/** @type {Component} */ part) =>
      checkModel(engine, modelOf({ ...opening, [key]: [{ ...part, weight: 1 }] }), dimension);
    /** @type {(prefix: string, fallback: Component) => Promise<Component>} */
    const readPart = async (prefix, fallback) => {
      /** @type {(law: string) => Component} */
      const lawNamed = (law) => ({ weight: 1, law, ...valuesFor(entryOf(laws, law), openingMixture) });
      const start = key === "laws" ? await reader.take(`${prefix}law`, fallback, lawNamed) : fallback;
      return readValues(reader, keysOf(prefix, start, bySize), start, check);
    };
    const first = await readPart(`${name}.`, opening[key][0]);
    const [, second] = opening[key];
    if (!second && !reader.has(`${name}2.share`)) return [first];
    const share = await reader.take(`${name}2.share`, second?.weight ?? 0.5, numberIn(1e-9, 1 - 1e-9));
    return withShare([first, await readPart(`${name}2.`, second ?? additions[key])], share);
  }

  return {
    initial: openingMixture,
    write(state) {
      const recipe = recipeOf(state.model);
      return [...writeParts("size", recipe.laws), ...writeParts("wind", recipe.winds), ...moment.write(state)];
    },
    async read(reader) {
      const start = recipeOf((await reader.take("mix.step", steps[0], (id) => entryOf(steps, id))).model);
      const laws = await readParts(reader, "size", "laws", start);
      return {
        ...openingMixture,
        model: modelOf({ laws, winds: await readParts(reader, "wind", "winds", { ...start, laws }) }),
        ...(await moment.read(reader)),
      };
    },
  };
}
