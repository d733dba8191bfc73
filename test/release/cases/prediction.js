import { call } from "./call.js";
import { gappy, longPanel, model, modelOf, panel, scattered, scatteredIn, stationFile, targets, terms, termsIn, withHeight } from "./inputs.js";

const vecchia = { kind: "vecchia", neighbors: 15 };
const { value: _, ...places } = scattered;

/** @param {any} df */
async function rooted(df) {
  const data = await df.prepare({ data: await df.read({ bytes: stationFile, value: "speed" }), transform: "sqrt", siteMeans: true });
  return { data, model: { terms: [{ ...terms["l-matern"], variance: 0.03, range: 12, velocity: [6, 4] }], nugget: 0.003 } };
}

export const predictionCases = [
  ...Object.entries(terms).flatMap(([family, term]) => [
    call("predict", family, { data: scattered, model: modelOf(term), at: targets }),
    call("simulate", family, { model: modelOf(term), at: places, seed: 7 }),
  ]),
  ...[1, 3].map((d) => {
    const { value: _, ...at } = scatteredIn(d);
    return call("predict", `d = ${d}`, { data: scatteredIn(d), model: modelOf(termsIn(d)["l-gauss"]), at: { ...at, t: at.t.map((t) => t + 0.5) } });
  }),
  call("predict", "Vecchia", { data: gappy, model, at: targets, mean: 8, method: vecchia, level: 0.8 }),
  call("predict", "ahead by a window", { data: longPanel, model, ahead: 2, method: { kind: "window", lags: 3 } }),
  call("predict", "ahead, exactly", { data: panel, model, ahead: 2, method: { kind: "exact" } }),
  call("predict", "a covariate", { data: withHeight, model, mean: { covariates: ["height"] }, at: { ...targets, covariates: { height: [1, 2, 0, 3] } } }),
  call("predict", "the mean of a fit", { data: panel, model, at: targets, mean: { value: 7.9, estimated: true, standardError: 0.1 } }),
  call("predict", "in the original units", async (df) => ({ ...(await rooted(df)), ahead: 1 })),

  ...["l-gauss", "l-matern", "l-ch", "gneiting", "mixture"].map((family) =>
    call("simulate", `${family} by waves`, { model: modelOf(terms[family]), at: places, seed: 3, method: { kind: "waves", waves: 200 } }),
  ),
  call("simulate", "Vecchia", { model, at: places, seed: 3, mean: 2, method: vecchia }),
  call("simulate", "without noise", { model, at: places, seed: 2 ** 40, noise: false, method: { kind: "exact" } }),
  call("simulate", "conditional", { model, at: targets, seed: 5, data: scattered, mean: "constant" }),
  call("simulate", "in the original units", async (df) => ({ ...(await rooted(df)), at: { x: [0, 5], y: [0, -5], t: [30, 31] }, seed: 5 })),

  call("crossValidate", "by station", { data: panel, model }),
  call("crossValidate", "by station, with Vecchia", { data: gappy, model, by: "station", mean: 8, method: vecchia, sample: 60, level: 0.9 }),
  call("crossValidate", "by horizon", { data: longPanel, model, by: "horizon", horizons: [1, 2], from: 100, method: { kind: "window", lags: 3 } }),
  // The release leaves the station in the recipe's site means, so its scores are too good.
  call("crossValidate", "named stations", rooted, { open: ["*"] }),
];
