/** The views whose state is a few plain choices, in a link. docs/explorer.md lists the keys. */

import { entryOf } from "../model/registry.js";
import { paperFigures } from "../paper-figures.js";
import { numberIn, numbers, oneOf } from "./reader.js";
import { flatCodec } from "./values.js";

/** @import { Client } from "../../engine/client.js" */

export const paperCodec = flatCodec(
  "paper.",
  { figure: paperFigures[0].id },
  { figure: (id) => entryOf(paperFigures, id).id },
);

/** The families that have a form with varying parameters. */
export const varyingFamilies = ["l-matern", "l-ch"];

/** @param {Client} engine */
export function varyingCodec(engine) {
  /** @type {import("../varying.js").VaryingState} */
  const initial = { preset: "vortex", family: "l-matern", strength: 1, a: [1.5, 0], b: [-1, 1], lag: 1, seed: 1, time: null };
  const point = (/** @type {string} */ text) => numbers(text, 2).map((at) => numberIn(-3, 3)(String(at)));
  const codec = flatCodec("vary.", initial, {
    preset: async (id) => entryOf(await engine.call("varyingPresets"), id).id,
    family: oneOf(varyingFamilies),
    strength: numberIn(0, 1),
    a: point,
    b: point,
    lag: numberIn(-1e6, 1e6),
    seed: numberIn(0, 1e15, { whole: true }),
    time: numberIn(-1e6, 1e6),
  });
  // A link that names no seed is written back without one.
  /** @type {typeof codec.write} */
  const write = (state) => codec.write(state).filter(([key]) => key !== "vary.seed" || state.seed !== initial.seed);
  return { ...codec, write };
}

/** @param {Client} engine */
export function validityCodec(engine) {
  /** @type {import("../validity.js").ValidityState} */
  const initial = { form: null, value: null };
  return flatCodec("valid.", initial, {
    form: async (id) => entryOf(await engine.call("validityForms"), id).id,
    async value(text, { form }) {
      const values = numbers(text, 1);
      if (!form) throw new Error("it needs valid.form beside it");
      await engine.call("validity", { form, values });
      return values[0];
    },
  });
}
