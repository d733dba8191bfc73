// Small data sets and models, made without the engine so that they are the same for every version of it.

/** @param {number} seed */
function uniform(seed) {
  return () => (seed = (seed * 48271) % 2147483647) / 2147483647;
}

/** @param {number} x */
const round = (x) => Math.round(x * 1e4) / 1e4;

/**
 * Readings of waves that drift toward greater x, with noise.
 * @param {number[][]} rows Each is [t, x], [t, x, y] or [t, x, y, z].
 * @param {number} seed
 */
function observe(rows, seed) {
  const u = uniform(seed);
  const normal = () => Math.sqrt(-2 * Math.log(u())) * Math.cos(2 * Math.PI * u());
  const waves = Array.from({ length: 200 }, () => {
    const k = [normal(), normal(), normal()].map((z) => 0.7 * z);
    return { k, frequency: k[0] * (1 + 0.5 * normal()) + k[1] * (0.4 + 0.4 * normal()), phase: 2 * Math.PI * u() };
  });
  const value = rows.map(([t, x, y = 0, z = 0]) => {
    const sum = waves.reduce((sum, { k, frequency, phase }) => sum + Math.cos(k[0] * x + k[1] * y + k[2] * z - frequency * t + phase), 0);
    return round(8 + sum / 10 + 0.3 * normal());
  });
  const axes = ["t", "x", "y", "z"].slice(0, rows[0].length).map((name, j) => [name, rows.map((row) => row[j])]);
  return /** @type {Record<string, number[]>} */ ({ ...Object.fromEntries(axes), value });
}

/** @type {(count: number, width: number, seed: number) => number[][]} */
function randomRows(count, width, seed) {
  const u = uniform(seed);
  return Array.from({ length: count }, () => Array.from({ length: width }, () => round(6 * u())));
}

/** @type {(sites: number, times: number, dimension: number) => number[][]} */
function panelRows(sites, times, dimension) {
  const places = randomRows(sites, dimension, 20011);
  return Array.from({ length: times }, (_, t) => places.map((place) => [t, ...place])).flat();
}

export const panel = observe(panelRows(8, 30, 2), 30011);
export const longPanel = observe(panelRows(8, 150, 2), 40009);
export const gappy = observe(panelRows(8, 30, 2).filter((_, i) => i % 11 !== 3), 30011);
export const line = observe(panelRows(6, 25, 1), 50021);
/** @type {(dimension: number) => Record<string, number[]>} */
export const scatteredIn = (dimension) => observe(randomRows(90, dimension + 1, 60013), 70001);
export const scattered = scatteredIn(2);
export const withHeight = { ...panel, covariates: { height: panel.x.map((x, i) => round(Math.sin(x) + panel.y[i] ** 2 / 9)) } };
export const targets = { x: [1, 2.5, 4, 5.5], y: [3, 1, 4.5, 2], t: [2, 3.5, 5, 6.5] };

/** @type {(dimension: number) => number[][]} */
export const lagsIn = (dimension) =>
  [[0, 0, 0, 0], [0, 0.9, -0.4, 0.2], [1, 0, 0, 0], [1, 1.1, 0.3, -0.2], [-1, 1.1, 0.3, -0.2], [2.5, -3, 2, 1], [0.01, 0.02, 0, 0]].map(
    ([u, ...h]) => [...h.slice(0, dimension), u],
  );

/** @param {number} dimension */
export function termsIn(dimension) {
  const velocity = [0.9, 0.4, -0.2].slice(0, dimension);
  const spread = [[0.3, 0.08, 0.01], [0.08, 0.2, -0.03], [0.01, -0.03, 0.25]].slice(0, dimension).map((row) => row.slice(0, dimension));
  const [range, smoothness, tail, decay, timeRange, timePower, timeTail] = [1.7, 1.3, 0.9, 4.5, 2.2, 1.4, 0.7];
  const families = {
    "l-gauss": { range, velocity, spread },
    "l-matern": { range, smoothness, velocity, spread },
    "l-ch": { range, smoothness, tail, velocity, spread },
    "l-cauchy": { range, tail, velocity, spread },
    "l-gh": { range, index: 0.8, rate: 1.2, velocity, spread },
    "gl-matern": { range, smoothness, decay, velocity, spread },
    "gl-ch": { range, smoothness, tail, decay, velocity, spread },
    "frozen-matern": { range, smoothness, velocity },
    "frozen-ch": { range, smoothness, tail, velocity },
    "cox-isham": { range, smoothness, velocity, velocityCovariance: spread },
    stein: { range, smoothness, smoothingRate: 0.4, velocity },
    gneiting: { range, smoothness, timeRange, timePower, timeTail, interaction: 0.6 },
    "cressie-huang": { range, timeRange, timePower },
    "fonseca-steel": { range, smoothness, spacePower: 1.6, timeRange, timePower, jointTail: 0.8, timeTail },
    separable: { range, smoothness, timeRange, timeSmoothness: 0.6 },
    metric: { range, smoothness, timeRange },
    station: { timeRange },
    mixture: {
      scale: { law: "gamma", shape: 1.5, rate: 0.5 },
      velocities: [{ weight: 3, velocity, spread }, { weight: 1, velocity: velocity.map((v) => -v) }],
    },
  };
  return Object.fromEntries(Object.entries(families).map(([family, values]) => [family, { family, variance: 1.2, ...values }]));
}

export const terms = termsIn(2);
/** @type {(...terms: object[]) => object} */
export const modelOf = (...terms) => ({ terms, nugget: 0.1 });
export const model = modelOf(terms["l-matern"]);

/** @type {(lines: string[]) => Uint8Array} */
export const fileOf = (lines) => new TextEncoder().encode(`${lines.join("\n")}\n`);
/** @type {(day: number) => string} */
export const dateOf = (day) => new Date(Date.UTC(2021, 0, 1 + day)).toISOString().slice(0, 10);

/** The panel as a table of named stations, with degrees and dates. */
export const stationFile = fileOf([
  "station,lon,lat,date,speed,height",
  ...panel.t.map((t, i) => [`S${i % 8}`, round(panel.x[i] / 10 - 8), round(panel.y[i] / 10 + 53), dateOf(t), panel.value[i], withHeight.covariates.height[i]].join()),
]);
