// Times the same jobs in the release and in this build: scripts/bench.sh release [BUILT_CHECKOUT [PATTERN]].
// Without a checkout it builds the release from the git history. It fails if any job is over 10% slower.
//
// The two take turns in one process, with one worker each, so that both meet the same load. The verdict
// goes by processor time, which other work on the machine disturbs far less than it does the clock.

import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { median, sort } from "d3-array";
import { connect } from "../test/support/dist.js";
import { releaseJobs } from "./lib/release-jobs.js";
import { builtRelease } from "./lib/released.js";
import { timed } from "./lib/timed.js";

const SLOWEST = 1.1;
const ROUNDS = 7;
/** A quick job is repeated within a turn, to fill about this many milliseconds. */
const TURN = 150;

/** @param {(() => Promise<unknown>)[]} sides The job in the release, and in this build. */
async function compare(sides) {
  // The first calls make the plans, and let the compiler tune the loops.
  let repeats = 1;
  for (const run of [...sides, ...sides]) repeats = Math.ceil(TURN / (await timed(run, repeats)).cpu);

  /** @type {Record<string, number>[][]} */
  const rounds = [];
  const ratio = (/** @type {string} */ clock) => Number(median(rounds, ([release, build]) => build[clock] / release[clock]));
  while (rounds.length < ROUNDS) {
    /** @type {Record<string, number>[]} */
    const round = [];
    for (const side of rounds.length % 2 ? [1, 0] : [0, 1]) round[side] = await timed(sides[side], repeats);
    rounds.push(round);
  }
  const [release, build] = [0, 1].map((side) => Number(median(rounds, (round) => round[side].cpu)));
  return { release, build, cpu: ratio("cpu"), wall: ratio("wall") };
}

const [checkout, pattern = ""] = process.argv.slice(2);
const released = await import(pathToFileURL(join(checkout ? resolve(checkout) : builtRelease(), "dist/engine-client.js")).href);

/** @param {import("./lib/release-jobs.js").Job} job */
async function trial({ operation, request }) {
  const engines = [released.connect({ workers: 1 }), connect({ workers: 1 })];
  const sides = engines.map((engine) => {
    let count = 0;
    return () => engine.call(operation, request(count++));
  });
  return compare(sides).finally(() => engines.forEach((engine) => engine.close()));
}

const maker = released.connect({ workers: 1 });
const jobs = await releaseJobs(maker).finally(maker.close);

console.log("| job | release, processor ms | this build | ratio | ratio by the clock |\n|---|---|---|---|---|");
const slower = [];
for (const [name, job] of Object.entries(jobs).filter(([name]) => new RegExp(pattern).test(name))) {
  let found = await trial(job);
  // One worker can be slower than its twin for its whole life, so a slow result is the median of three pairs of them.
  if (found.cpu > SLOWEST) found = sort([found, await trial(job), await trial(job)], ({ cpu }) => cpu)[1];
  const { release, build, cpu, wall } = found;
  console.log(`| ${name} | ${release.toFixed(1)} | ${build.toFixed(1)} | ${cpu.toFixed(2)} | ${wall.toFixed(2)} |`);
  if (cpu > SLOWEST) slower.push(name);
}
if (slower.length > 0) {
  console.error(`Over 10% slower than the release: ${slower.join("; ")}.`);
  process.exitCode = 1;
}
