import { call } from "./call.js";
import { gappy, line, longPanel, model, panel, scattered, stationFile } from "./inputs.js";

/** The release gave mean products of normal scores as these correlations, and no pair of stations need have had them. */
export const MENDED = { open: ["downstream", "upstream"] };

export const diagnosticCases = [
  call("variogram", "the defaults", { data: panel }),
  call("variogram", "every option", { data: gappy, model, mean: { covariates: ["x"] }, lags: [0, 2], bins: 5, maxDistance: 4, timeStep: 2 }),
  call("variogram", "scattered", { data: scattered, lags: [0, 1], bins: 4, timeStep: 1 }),
  call("asymmetry", "the defaults", { data: panel }),
  call("asymmetry", "every option", { data: gappy, model, mean: 8, lags: [1], station: 3, timeStep: 1 }),
  call("asymmetry", "on a line", { data: line, lags: [1] }),
  call("symmetryTest", "the defaults", { data: longPanel }, MENDED),
  call("symmetryTest", "every option", { data: gappy, lag: 2, mean: 8, timeStep: 1 }, MENDED),
  call("symmetryTest", "with a bearing", async (df) => ({ data: await df.read({ bytes: stationFile, value: "speed" }) }), MENDED),
  call("residuals", "at stations", { data: panel, model }, MENDED),
  call("residuals", "scattered", { data: scattered, model, mean: 8, neighbors: 12, timeStep: 1 }, MENDED),
];
