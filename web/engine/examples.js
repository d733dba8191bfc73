// The example data sets. Their files are downloaded only when one is chosen.

import { failure } from "./failure.js";
import { distFile } from "./platform.js";

export const examples = [
  {
    id: "irish-wind",
    name: "Irish wind",
    summary: "Daily wind at 11 stations, 1961 to 1978, prepared as in the paper: square roots, less the seasons.",
    file: "irish-wind.json",
    preparation: "paper",
  },
  {
    id: "irish-wind-anomalies",
    name: "Irish wind anomalies",
    summary: "The same, less each station's own mean, which would otherwise pass for a very long memory.",
    file: "irish-wind.json",
    preparation: "anomalies",
  },
  {
    id: "german-pm10",
    name: "German air quality",
    summary: "Daily PM10 at 42 rural stations in 2007, with gaps: logarithms, less the seasons and the stations’ means.",
    file: "german-pm10.json",
    preparation: "anomalies",
  },
  {
    id: "simulated-temperature",
    name: "Simulated temperatures",
    summary: "Invented data with the design of the paper’s second study: 689 stations, 365 days, a quarter missing.",
    file: "simulated-temperature.json.gz",
    preparation: "paper",
  },
  {
    id: "storm-1996",
    name: "The blizzard of 1996",
    summary: "The spin of the air aloft, on a grid over the United States every six hours for nine days, with the wind that carries it.",
    file: "storm-1996.nc",
    preparation: "none",
  },
  {
    id: "florence",
    name: "Hurricane Florence",
    summary: "Hourly rain on a 9 km grid as the hurricane reached North Carolina in 2018.",
    file: "florence.nc",
    preparation: "none",
  },
];

/**
 * @param {import("./client.js").Client} client
 * @param {string} id
 * @param {{signal?: AbortSignal, raw?: boolean}} [options] `raw` leaves the values unprepared.
 * @returns {Promise<import("./driftfield.js").DataSet>}
 */
export async function loadExample(client, id, { signal, raw } = {}) {
  const example = examples.find((candidate) => candidate.id === id);
  if (!example) throw failure("bad-option", `there is no example "${id}"`);
  const bytes = await distFile(`examples/${example.file}`);
  return client.call("example", { bytes, preparation: raw ? "none" : example.preparation }, { signal });
}
