// Times one radar event from data to an hour's chances, censored and not, in the built WebAssembly on two workers:
//
//     scripts/bench.sh rain FILE
//
// FILE has the columns x, y, t and rain, with t in minutes; docs/rain.md says where such data come from. The first six scans
// are fitted, and every cell is forecast for the next six. The command fails if censoring takes over four times as long.

import { readFile } from "node:fs/promises";
import { load } from "../test/support/dist.js";
import { timed } from "./lib/timed.js";

const [SCANS, LIMIT, MOST] = [6, 0.095, 4];
const terms = [{ family: "l-cascade", anisotropic: true }, "metric"];

if (!process.argv[2]) throw new Error("give the file of a radar event");
const df = await load({ workers: 2 });
const read = await df.read({ bytes: await readFile(process.argv[2]), value: "rain" });
const to = [...new Set(read.t)].sort((a, b) => a - b)[SCANS - 1];

/** @param {number} [censorAt] */
async function nowcast(censorAt) {
  const data = await df.prepare({ data: read, to, censorAt, transform: "cbrt" });
  const { model, mean } = await df.fit({ data, terms });
  await df.predict({ data, model, mean: mean.value, ahead: SCANS, thresholds: [1] });
}

const [plain, censored] = [await timed(() => nowcast()), await timed(() => nowcast(LIMIT))];
df.close();
console.log("| seconds | uncensored | censored | ratio |\n|---|---|---|---|");
for (const [name, clock] of /** @type {const} */ ([["by the clock", "wall"], ["of the processor", "cpu"]])) {
  console.log(`| ${name} | ${(plain[clock] / 1000).toFixed(1)} | ${(censored[clock] / 1000).toFixed(1)} | ${(censored[clock] / plain[clock]).toFixed(1)} |`);
}
if (censored.wall > MOST * plain.wall) process.exitCode = 1;
