// The command line: the flags of every command, a run with each, and the statuses.

import { MENDED } from "./diagnostics.js";
import { execFileSync, spawnSync } from "node:child_process";
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { dateOf, fileOf, line, model, panel, stationFile } from "./inputs.js";

/** @type {(data: Record<string, number[]>) => Uint8Array} */
const tableOf = (data) => fileOf([Object.keys(data).join(), ...data.t.map((_, i) => Object.values(data).map((column) => column[i]).join())]);

const FILES = {
  "stations.csv": stationFile,
  "panel.csv": tableOf(panel),
  "line.csv": tableOf(line),
  "points.csv": fileOf(["x,y,t", "1,2,30", "3,1,31.5"]),
  "sites.csv": fileOf(["name,lon,lat", "Ash,-8.1,53.2", "Elm,-7.4,53.9"]),
  "wide.csv": fileOf(["date;Ash;Elm", "01/02/2020;1,5;M", "02/02/2020;2,5;4", "03/02/2020;3,5;2"]),
  "mixed.csv": fileOf(["a,b,c,t,variable,value", "0,1,2,0,wind,1", "0,1,2,0,rain,2", "1,0,3,1,wind,3", "1,0,3,1,rain,4"]),
  "years.csv": fileOf(["x,date,value", ...Array.from({ length: 800 }, (_, i) => `0,${dateOf(i)},${panel.value[i % 240]}`)]),
  "model.json": JSON.stringify(model),
};

/** The command with which the release wrote testdata/saved-fit.json. */
export const SAVING = "fit line.csv --transform sqrt --site-means --model l-gauss --method exact";
export const SAVED_FIT = new URL("../testdata/saved-fit.json", import.meta.url);

/** @param {string} root The checkout whose command is built. */
export function start(root) {
  const folder = mkdtempSync(join(tmpdir(), "driftfield-"));
  const program = join(folder, "driftfield");
  execFileSync("go", ["build", "-o", program, "./cmd/driftfield"], { cwd: root });
  for (const [name, contents] of Object.entries(FILES)) writeFileSync(join(folder, name), contents);
  copyFileSync(join(root, "examples/irish-wind.json"), join(folder, "irish-wind.json"));

  /** @param {string} words */
  const attempt = (words) =>
    spawnSync(program, words.replace("SAVED", "saved-fit.json").split(" "), { cwd: folder, input: FILES["line.csv"], encoding: "utf8", maxBuffer: 2 ** 26 });
  return {
    attempt,
    /** @param {string} words */
    run(words) {
      if (words.includes("SAVED")) copyFileSync(SAVED_FIT, join(folder, "saved-fit.json"));
      const { status, stdout, stderr } = attempt(words);
      if (status !== 0) throw new Error(`driftfield ${words}: ${stderr}`);
      return stdout;
    },
    read: (/** @type {string} */ name) => readFileSync(join(folder, name), "utf8"),
    close: () => rmSync(folder, { recursive: true }),
  };
}

const COMMANDS = "read prepare symmetry asymmetry variogram residuals fit loglik profile convergence compare simulate predict cross-validate families covariance";

const JSON_RUNS = [
  "read -",
  "read stations.csv --x lon --y lat --time date --value speed --site station --coordinates planar --time-unit hour",
  "read wide.csv --sites sites.csv --decimal , --date-order day-first --missing M",
  "read mixed.csv --x a --y b --z c --variable rain",
  "read irish-wind.json --preparation anomalies",
  "prepare stations.csv --value speed --omit S1,S2 --from 2021-01-03 --to 2021-01-25 --transform log --offset 1 --site-means --scale site",
  "prepare stations.csv --value speed --only 1,2,3,4 --harmonics 1 --period 10 --regress height --train-to 2021-01-20",
  "prepare years.csv --calendar-days",
  "prepare years.csv --preset wind",
  "symmetry panel.csv --lag 2 --time-step 1 --covariates x",
  "asymmetry stations.csv --value speed --station S3 --lags 1,2",
  "variogram panel.csv --model model.json --bins 4 --lags 0,1 --max-distance 4 --mean 8",
  "residuals panel.csv --model model.json --neighbors 10",
  "loglik panel.csv --model model.json --lags 2 --reml",
  "loglik panel.csv --model model.json --method vecchia --neighbors 8 --ordering time --time-scale 2 --ungrouped",
  "loglik line.csv --model SAVED --method exact",
  "convergence panel.csv --model model.json --method window --exact",
  "predict panel.csv --model model.json --at points.csv --level 0.8",
  "predict line.csv --model SAVED --ahead 1",
  "cross-validate panel.csv --model model.json --by horizon --horizons 1,2 --score-from 20 --sample 50 --level 0.9",
  "simulate panel.csv --model model.json --at points.csv --seed 4 --no-noise --method exact",
  "covariance --model l-gauss+station --set 1.variance=1 --set station.variance=0.5 --set range=2 --set timeRange=3 --set velocity=1,0 --set spread=1,0.2,0.2,1 --lag 1,0,1 --lag -1,0,1",
  "families l-matern",
];
const CSV_RUNS = [
  "prepare stations.csv --value speed --transform sqrt",
  "predict panel.csv --model model.json --grid 0:6:3,0:6:2,30:31:2",
  "simulate --model model.json --grid 0:6:3,0:6:2,1:2:2 --mean 3",
];
const SAVING_RUNS = [
  "fit line.csv --model l-matern --fix smoothness=2.5 --start velocity=1 --method exact",
  "compare line.csv --model l-gauss --model station --mean 8",
];

/** @param {string} text */
function columnsOf(text) {
  const [names, ...rows] = text.trim().split("\n").map((row) => row.split(","));
  const cell = (/** @type {string} */ text) => (Number.isNaN(Number(text)) ? text : Number(text));
  const column = (/** @type {number} */ j) => rows.slice(0, 24).map((row) => cell(row[j]));
  return { rows: rows.length, columns: Object.fromEntries(names.map((name, j) => [name, { position: j, values: column(j) }])) };
}

/** @type {import("../pin.js").Case[]} */
export const cases = [
  ...COMMANDS.split(" ").map((command) => ({
    name: `command: the flags of ${command}, and whether each takes a value`,
    run: (/** @type {any} */ { run }) => Object.fromEntries([...run(`help ${command}`).matchAll(/^ +--([\w-]+)( \S)?/gm)].map(([, name, value]) => [name, Boolean(value)])),
  })),
  ...JSON_RUNS.map((words) => ({ name: `command: ${words}`, run: (/** @type {any} */ { run }) => JSON.parse(run(`${words} --json --quiet`)), ...MENDED })),
  ...CSV_RUNS.map((words) => ({ name: `command: ${words} as CSV`, run: (/** @type {any} */ { run }) => columnsOf(run(words)) })),
  ...SAVING_RUNS.map((words) => ({
    name: `command: ${words} --save`,
    searched: true,
    run(/** @type {any} */ { run, read }) {
      run(`${words} --save out.json`);
      const { format, data, fit } = JSON.parse(read("out.json"));
      return { format, data, model: fit.model, logLikelihood: fit.logLikelihood };
    },
  })),
  {
    name: "command: profile of a saved fit",
    searched: true,
    open: ["values", "logLikelihoods"],
    run: ({ run }) => JSON.parse(run("profile line.csv --fit SAVED --parameter velocity.1 --json")),
  },
  {
    name: "command: the exit statuses",
    run: ({ attempt }) => ["help", "read absent.csv", "read line.csv --no-such-flag", "no-such-command"].map((words) => attempt(words).status),
  },
];
