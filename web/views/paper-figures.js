/** The three contour figures of Ma (arXiv:2511.07959), as the models of their panels. All have d = 1. */

/**
 * @typedef {object} PaperFigure
 * @property {string} id
 * @property {string} name
 * @property {string} caption
 * @property {{label: string, values: import("./model/registry.js").Values}[]} rows
 * @property {{label: string, values: import("./model/registry.js").Values}[]} columns A panel's term joins both sets of values.
 */

const rangesAndVelocities = [
  { label: "range 0.4, λ = 0.2", values: { range: 0.4, velocity: [0.2] } },
  { label: "range 0.8, λ = 0", values: { range: 0.8, velocity: [0] } },
  { label: "range 0.8, λ = −1", values: { range: 0.8, velocity: [-1] } },
];

/**
 * @param {string} shape
 * @param {import("./model/registry.js").Values} shared
 */
function frozenThenSpread(shape, shared) {
  return [
    { label: "frozen", values: { family: `frozen-${shape}`, ...shared } },
    ...[1, 4].map((spread) => ({
      label: `Λ = ${spread}`,
      values: { family: `l-${shape}`, spread: [[spread]], ...shared },
    })),
  ];
}

/** @type {PaperFigure[]} */
export const paperFigures = [
  {
    id: "l-matern",
    name: "L-Matérn",
    caption: "A frozen field keeps its full correlation along the drift for ever. With a spread Λ, the ridge closes.",
    rows: rangesAndVelocities,
    columns: frozenThenSpread("matern", {}),
  },
  {
    id: "l-ch",
    name: "L-CH",
    caption: "The same panels with a heavy tail, α = 0.2: correlation lingers at distances where Matérn’s has gone.",
    rows: rangesAndVelocities,
    columns: frozenThenSpread("ch", { tail: 0.2 }),
  },
  {
    id: "gl",
    name: "GL-Matérn and GL-CH",
    caption:
      "The decay a sets how fast memory fades in time. Λ = 1. Above: range 0.4, λ = 0.2. " +
      "Below: range 0.8, λ = −0.5, α = 0.3.",
    rows: [
      { label: "GL-Matérn", values: { family: "gl-matern", range: 0.4, velocity: [0.2] } },
      { label: "GL-CH", values: { family: "gl-ch", range: 0.8, velocity: [-0.5], tail: 0.3 } },
    ],
    columns: [1.5, 2, 3].map((decay) => ({ label: `a = ${decay}`, values: { decay, spread: [[1]] } })),
  },
];

/** @param {PaperFigure} figure */
export function panelsOf({ rows, columns }) {
  return rows.flatMap((row) =>
    columns.map((column) => {
      const term = { family: "", variance: 1, smoothness: 0.5, ...row.values, ...column.values };
      return { label: `${row.label}; ${column.label}`, model: { terms: [term], nugget: 0 } };
    }),
  );
}
