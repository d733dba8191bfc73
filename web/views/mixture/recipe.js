/** The mixture under construction: a law of the size and a law of the velocity, each of one or two parts. */

import { roundTo } from "../../ui/format.js";
import { entryOf, motionRoles, sizeRoles, valuesIn } from "../model/registry.js";
import { openingState } from "../model/state.js";

/** @import { Family, MixtureTerm, Model, ResultOf } from "../../engine/driftfield.js" */

/** @typedef {{weight: number, law?: string} & import("../model/registry.js").Values} Component A law of the size, or a wind. */
/** @typedef {{laws: Component[], winds: Component[]}} Recipe */

/**
 * Whether the wind can depend on the size. The engine has that for one wind and a gamma law, as the cascade.
 * @param {Recipe} recipe
 */
export function canCascade({ laws, winds }) {
  return laws.length === 1 && laws[0].law === "gamma" && winds.length === 1;
}

/**
 * @param {Recipe} recipe
 * @returns {Model}
 */
export function modelOf(recipe) {
  const { laws } = recipe;
  const { velocity, spread, stillSize = 0, lifetimePower = 0 } = recipe.winds[0];
  const [smoothness, rate] = [Number(laws[0].shape), Number(laws[0].rate)];
  // A law that is not valid stays a mixture, which the engine refuses in the law's own terms.
  if ((stillSize || lifetimePower) && canCascade(recipe) && smoothness > 0 && rate > 0) {
    const values = { variance: 1, range: 0.5 / Math.sqrt(rate), smoothness, velocity, spread, lifetimePower, stillSize };
    return /** @type {Model} */ ({ terms: [{ family: "l-cascade", ...values }], nugget: 0 });
  }
  const winds = recipe.winds.map(({ weight, velocity, spread }) => ({ weight, velocity, spread }));
  const { weight: _, ...only } = laws[0];
  const scale = laws.length > 1 ? { law: "finite", components: laws } : only;
  const term = /** @type {MixtureTerm} */ (/** @type {unknown} */ ({ family: "mixture", variance: 1, scale, velocities: winds }));
  return { terms: [term], nugget: 0 };
}

/**
 * @param {Model} model
 * @returns {Recipe}
 */
export function recipeOf({ terms: [term] }) {
  if (term.family === "l-cascade") {
    const { range, smoothness, velocity, spread, stillSize, lifetimePower } = valuesIn(term);
    const law = { weight: 1, law: "gamma", shape: smoothness, rate: roundTo(0.25 / Number(range) ** 2, 12) };
    return { laws: [law], winds: [{ weight: 1, velocity, spread, stillSize, lifetimePower }] };
  }
  const { scale, velocities } = /** @type {{scale: {components?: Component[]}, velocities: Component[]}} */ (/** @type {unknown} */ (term));
  return { laws: scale.components ?? [/** @type {Component} */ ({ weight: 1, ...scale })], winds: velocities };
}

/**
 * @param {Component[]} pair
 * @param {number} share The second's.
 */
export function withShare([first, second], share) {
  return [
    { ...first, weight: roundTo(1 - share, 12) },
    { ...second, weight: share },
  ];
}

/**
 * A wind has the velocity and the spread of the Lagrangian families, and where it can depend on size, the cascade's two more.
 * @param {Family[]} families
 * @param {boolean} bySize
 */
export function windParameters(families, bySize) {
  const roles = [...motionRoles, ...(bySize ? sizeRoles : [])];
  return roles.flatMap((role) => entryOf(families, "l-cascade").parameters.filter((parameter) => parameter.role === role));
}

/**
 * A law with every size multiplied by a factor. Each parameter follows its unit, and the mean of
 * log ρ², which has none, shifts.
 * @param {Component} law
 * @param {ResultOf<"laws">} laws
 * @param {number} factor
 * @returns {Component}
 */
export function resized(law, laws, factor) {
  const values = entryOf(laws, law.law ?? "").parameters.map(({ name, role, unit }) => {
    const value = role === "log-range" ? Number(law[name]) + 2 * Math.log(factor) : Number(law[name]) * factor ** (unit.length ?? 0);
    return [name, roundTo(value, 4)];
  });
  return { ...law, ...Object.fromEntries(values) };
}

/** @type {(velocity: number[], spread: number, weight?: number) => Component} */
const wind = (velocity, spread, weight = 1) => ({
  weight,
  velocity,
  spread: [
    [spread, 0],
    [0, spread],
  ],
});
const oneSize = { weight: 1, law: "point", value: 1 };
const manySizes = { weight: 1, law: "gamma", shape: 1, rate: 0.7 };

/** What a second part is when it is added. */
export const additions = { laws: { weight: 1, law: "point", value: 0.1 }, winds: wind([-1, 1], 0.1) };

/** A path through the construction, one change at a time. */
export const steps = [
  {
    id: "frozen",
    label: "Frozen",
    text: "One size and one velocity. The pattern slides by and never changes, so the peak moves but stays at 1.",
    model: modelOf({ laws: [oneSize], winds: [wind([1, 0.5], 0)] }),
  },
  {
    id: "random-velocity",
    label: "Random velocity",
    text: "Parts of the pattern now travel at different velocities. It deforms as it goes, and the peak sinks.",
    model: modelOf({ laws: [oneSize], winds: [wind([1, 0.5], 0.6)] }),
  },
  {
    id: "many-sizes",
    label: "Many sizes",
    text: "Small patterns ride on large ones. The small ones roughen the field and sharpen the peak.",
    model: modelOf({ laws: [manySizes], winds: [wind([1, 0.5], 0.6)] }),
  },
  {
    id: "heavy-tail",
    label: "Heavy tail",
    text: "Now and then a pattern is huge. Distant places move together, and the outer contours spread.",
    model: modelOf({
      laws: [{ weight: 1, law: "beta-prime", shape: 1, tail: 0.6, scale: 0.6 }],
      winds: [wind([1, 0.5], 0.6)],
    }),
  },
  {
    id: "two-winds",
    label: "Two winds",
    text: "The velocity can have any law. With two prevailing winds the peak splits in two.",
    model: modelOf({
      laws: [{ ...manySizes, rate: 1.5 }],
      winds: [wind([1.5, 0.5], 0.1, 0.5), wind([-1, 1], 0.1, 0.5)],
    }),
  },
  {
    id: "cascade",
    label: "Speed by size",
    text: "Back to one wind, which now depends on size. Large patterns travel and last, while small ones lag behind and fade.",
    model: modelOf({ laws: [manySizes], winds: [{ ...wind([1.8, 0.9], 0.15), stillSize: 1, lifetimePower: 0.7 }] }),
  },
];

/** @type {import("../model/state.js").ModelState} */
export const openingMixture = { ...openingState, model: steps[0].model };
