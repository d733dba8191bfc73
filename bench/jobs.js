// Times whole jobs in the release and in this build, on two workers, in Node and in Chromium:
//
//     scripts/bench.sh jobs --files FOLDER [--release BUILT_CHECKOUT] [--host node] [--reuse] [JOB…]
//
// FOLDER holds the public files that docs/speed.md lists. The release needs over an hour for everything, so its results
// are kept in .cache, and --reuse takes them from there. The command fails if a job misses its target or ends lower.

import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { openSite } from "../test/support/browser.js";
import { connect, dist, root } from "../test/support/dist.js";
import { builtRelease } from "./lib/released.js";
import { timed } from "./lib/timed.js";
import { runJob, toJson, wholeJobs } from "./lib/whole-jobs.js";

/** Two searches that stop at one optimum may differ by this much in log-likelihood. */
const TIE = 0.5;
const KEPT = join(root, ".cache/release-jobs.json");

const { values: options, positionals: named } = parseArgs({
  allowPositionals: true,
  options: { files: { type: "string", default: "." }, release: { type: "string" }, host: { type: "string" }, reuse: { type: "boolean" } },
});
const release = options.release ? resolve(options.release) : builtRelease();
const clientIn = (/** @type {string} */ folder) => pathToFileURL(join(folder, "engine-client.js")).href;

/** @typedef {Awaited<ReturnType<typeof runJob>> & {cpu?: number}} Timing `cpu` is the seconds of processor time, where they can be had. */

/** @type {Record<string, (folder: string, job: {operation: string, request: string}) => Promise<Timing>>} */
const hosts = {
  async node(folder, job) {
    let found = { seconds: 0 };
    const { cpu } = await timed(async () => (found = await runJob({ client: clientIn(folder), ...job })));
    return { ...found, cpu: cpu / 1000 };
  },
  async chromium(folder, job) {
    const site = await openSite(folder);
    return site.visit("blank", (page) => page.evaluate(runJob, { client: `${site.url}engine-client.js`, ...job })).finally(site.close);
  },
};

/**
 * Times a checkout's native command for the paper's nine fits, which itself fails if an optimum falls short.
 * @param {string} checkout
 * @returns {Timing}
 */
function paperTables(checkout) {
  const program = join(root, ".cache/paper-tables");
  execFileSync("go", ["build", "-o", program, "./checks/paper-tables"], { cwd: checkout });
  const said = execFileSync("bash", ["-c", 'TIMEFORMAT="%R %U"; { time "$0" >/dev/null; } 2>&1', program], { cwd: checkout, encoding: "utf8" });
  const [seconds, cpu] = said.trim().split(/\s+/).slice(-2).map(Number);
  return { seconds, cpu };
}

/** @returns {Record<string, Timing>} */
const kept = () => (existsSync(KEPT) ? JSON.parse(readFileSync(KEPT, "utf8")) : {});

/**
 * Prints one row of the table.
 * @param {string} key Names the release's result in the cache.
 * @param {{title: string, host: string, target: number}} row
 * @param {(() => Timing | Promise<Timing>)[]} sides The job in the release, and in this build.
 * @param {(theirs: Timing, ours: Timing) => Promise<number>} [gain] How much higher this build's fit ends.
 */
async function measure(key, { title, host, target }, [inRelease, inBuild], gain) {
  const reused = options.reuse ? kept()[key] : undefined;
  const theirs = reused ?? (await inRelease());
  writeFileSync(KEPT, JSON.stringify({ ...kept(), [key]: theirs }));
  const ours = await inBuild();
  const [ratio, higher] = [theirs.seconds / ours.seconds, await gain?.(theirs, ours)];
  const byProcessor = theirs.cpu && ours.cpu ? `${(theirs.cpu / ours.cpu).toFixed(1)}× (${theirs.cpu.toFixed(0)} s, ${ours.cpu.toFixed(1)} s)` : "";
  const cells = [title, host, theirs.seconds.toFixed(1) + (reused ? " (reused)" : ""), ours.seconds.toFixed(2), `${ratio.toFixed(1)}×`, `${target}×`, byProcessor, higher?.toFixed(1)];
  console.log(`| ${cells.join(" | ")} |`);
  if (ratio < target || Number(higher) < -TIE) process.exitCode = 1;
}

const maker = (await import(clientIn(join(release, "dist")))).connect({ workers: 1 });
const scorer = connect({ workers: 2 });
const jobs = wholeJobs(maker.call, join(release, "dist/examples"), options.files);
const all = [...Object.keys(jobs), "paper"];
const unknown = named.find((name) => !all.includes(name));
if (unknown) throw new Error(`no job is called ${unknown}: choose from ${all.join(", ")}`);

console.log("| job | host | release, s | this build, s | ratio | target | ratio of processor time | gain in log-likelihood |\n|---|---|---|---|---|---|---|---|");
for (const name of named.length > 0 ? named : all) {
  if (name === "paper") {
    await measure(name, { title: "the paper's nine fits and their exact values", host: "native", target: 5 }, [release, root].map((checkout) => () => paperTables(checkout)));
    continue;
  }
  const { operation, judge, ...row } = jobs[name];
  const made = await row.request();
  const request = toJson(made);
  /** Both models are scored on the neighbours that suit the release's. @type {(theirs: any, ours: any) => Promise<number>} */
  const gain = async (theirs, ours) => {
    const score = (/** @type {object} */ model, /** @type {object | undefined} */ method) => scorer.call("logLikelihood", { data: made.data, model, method });
    const before = await score(theirs.best.model, judge);
    return (await score(ours.best.model, before.method)).logLikelihood - before.logLikelihood;
  };
  for (const [host, run] of Object.entries(hosts).filter(([host]) => host === (options.host ?? host))) {
    const sides = [join(release, "dist"), dist].map((folder) => () => run(folder, { operation, request }));
    await measure(`${name} ${host}`, { ...row, host }, sides, judge && gain);
  }
}
maker.close();
scorer.close();
