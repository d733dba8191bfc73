// Times `analyse` on each shipped example, on two workers that start cold, in Node and in Chromium:
//
//     scripts/bench.sh analyse [--host node] [--peer] [PATTERN]
//
// --peer also times GpGp's one fit of the data that the analysis prepared, which takes minutes for each example.
// The command fails if a first answer takes over 3 seconds, or a whole analysis over 30.

import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { openSite } from "../test/support/browser.js";
import { connect, dist, distUrl } from "../test/support/dist.js";
import { COLUMNS, runPeers } from "./lib/r.js";
import { toJson } from "./lib/whole-jobs.js";

const [FIRST, WHOLE] = [3, 30];

const { values: options, positionals: [pattern = ""] } = parseArgs({ allowPositionals: true, options: { host: { type: "string" }, peer: { type: "boolean" } } });

/**
 * The function is self-contained, so that it also runs in a page.
 * @param {{client: string, data: string}} job `client` is the address of engine-client.js, and `data` is JSON.
 */
async function timeAnalysis({ client, data }) {
  const engine = (await import(client)).connect({ workers: 2 });
  const request = { data: JSON.parse(data) };
  const start = performance.now();
  const seconds = () => (performance.now() - start) / 1000;
  /** @type {{seconds: number, words: string} | undefined} */
  let first;
  const onProgress = (/** @type {{best?: any}} */ { best }) => (first ??= best && { seconds: seconds(), words: best.drift.words });
  const { drift, data: prepared } = await engine.call("analyse", request, { onProgress }).finally(engine.close);
  const last = { seconds: seconds(), words: drift.words };
  return { first: first ?? last, last, recipe: prepared.recipe?.options };
}

/** @type {Record<string, (data: string) => ReturnType<typeof timeAnalysis>>} */
const hosts = {
  node: (data) => timeAnalysis({ client: distUrl("engine-client.js"), data }),
  async chromium(data) {
    const site = await openSite();
    return site.visit("blank", (page) => page.evaluate(timeAnalysis, { client: `${site.url}engine-client.js`, data })).finally(site.close);
  },
};

const files = (await readdir(join(dist, "examples"))).filter((name) => /\.(json|gz|nc)$/.test(name) && name !== "paper-tables.json");
const reader = connect({ workers: 1 });
console.log("| example | readings | host | first answer, s | finished, s | first drift | last drift |\n|---|---|---|---|---|---|---|");
for (const file of files.filter((name) => new RegExp(pattern).test(name))) {
  const data = await reader.call("example", { bytes: await readFile(join(dist, "examples", file)), preparation: "none" });
  let recipe = {};
  for (const [host, run] of Object.entries(hosts).filter(([host]) => host === (options.host ?? host))) {
    const found = await run(toJson(data));
    const { first, last } = found;
    console.log(`| ${file} | ${data.t.length} | ${host} | ${first.seconds.toFixed(1)} | ${last.seconds.toFixed(1)} | ${first.words} | ${last.words} |`);
    if (first.seconds > FIRST || last.seconds > WHOLE) process.exitCode = 1;
    recipe = found.recipe;
  }
  if (!options.peer) continue;
  const prepared = await reader.call("prepare", { data, ...recipe });
  const { said } = await runPeers("one-fit.R", { "data.csv": Object.fromEntries(COLUMNS.map((name) => [name, Array.from(prepared[name])])) }, []);
  console.log(`| ${file} | ${prepared.t.length} | GpGp ${said.GpGp} | | ${Number(said.seconds).toFixed(1)} (${Number(said.processor).toFixed(0)} s of processor time) | | none |`);
}
reader.close();
