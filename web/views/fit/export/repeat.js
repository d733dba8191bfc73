/** The command line and the JavaScript that repeat an analysis or a fit. */

import { examples } from "../../../engine/examples.js";
import { valueHeading } from "../data/columns.js";
import { recipeOfFit } from "../model/recipe.js";

/** @import { AnalysisOptions } from "../../../engine/driftfield.js" */
/** @import { Recipe, Subject } from "../types.js" */

/**
 * @typedef {object} Job
 * @property {string[]} files
 * @property {string} [sites] The name of the file of sites.
 * @property {boolean} [isExample]
 * @property {Record<string, unknown>} reading
 * @property {AnalysisOptions["preparation"]} [preparation]
 * @property {Recipe} [recipe] What to fit. Without it, `analyse` chooses.
 * @property {object} [overrides]
 * @property {unknown} [holdOutAfter]
 */

/**
 * @param {Subject} subject A fit with its data.
 * @returns {{about: string, command: string, script: string}}
 */
export function repetition({ workspace, families, id, fit, analysis }) {
  const { data: open, dataSets } = workspace.state.get();
  const root = dataSets.find((one) => one.id === open?.details?.parent) ?? open;
  const { example, file, reading = {} } = root?.details ?? {};
  const exampleFile = examples.find((one) => one.id === example)?.file;
  // An analysis that was stopped, or that began from some of the rows, is repeated as the fit that it ended with.
  const isWhole = analysis?.complete && (analysis.request.preparation || analysis.source === root?.id) && !example === !root?.details?.asRead;
  const recipe = workspace.detailsOf(id)?.request ?? recipeOfFit(families, fit);
  const work = isWhole ? analysis.request : { preparation: open?.data.recipe?.options, recipe };
  /** @type {(about: string, job: Job) => ReturnType<typeof repetition>} */
  const spelled = (about, job) => ({ about, command: commandOf(job), script: scriptOf(job) });
  if (exampleFile) return spelled("Run either in a clone of Driftfield.", { files: [`examples/${exampleFile}`], isExample: true, reading: {}, ...work });
  if (file) return spelled(`Run either in the folder that holds ${(file.names?.length ?? 1) > 1 ? file.name : `“${file.name}”`}.`, { files: file.names ?? [file.name], sites: file.sites, reading, ...work });
  const { y, z } = open?.data ?? {};
  const plain = { x: "x", y: y?.length ? "y" : "", z: z?.length ? "z" : "", time: "t", value: open && valueHeading(open.data), coordinates: "planar" };
  return spelled("First press “Download the data as CSV” under Data, and name the file data.csv.", { files: ["data.csv"], reading: plain, recipe });
}

/**
 * A word that a POSIX shell passes on as it is.
 * @param {unknown} word
 */
function quoted(word) {
  return /^[\w@%+=:,./-]+$/.test(String(word)) ? String(word) : `'${String(word).replaceAll("'", "'\\''")}'`;
}

/** @type {Record<string, (entry: any) => string>} How the entries of some lists are spelled. */
const entryOf = {
  cycles: ({ period, harmonics }) => `${period || "year"}:${harmonics}`,
  without: ({ x = 0, y = 0, z, t = 0, site, date }) => `${site ?? [x, y, z ?? []].flat().join(":")}@${date ?? t}`,
};

/**
 * The flags that stand for some options, such as `--site-means` for `siteMeans: true`.
 * @param {object} [options]
 */
function flagsOf(options = {}) {
  return Object.entries(options).flatMap(([name, value]) => {
    const flag = quoted(`--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`);
    if (value === undefined || value === null) return [];
    if (typeof value === "boolean") return value ? flag : `${flag}=false`;
    if (typeof value === "object" && !Array.isArray(value)) return Object.entries(value).map((pair) => `${flag} ${quoted(pair.join("="))}`);
    if (!Array.isArray(value)) return `${flag} ${quoted(value)}`;
    const entries = value.map(entryOf[name] ?? String).map((text) => (/[",]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text));
    return `${flag} ${quoted(entries.join())}`;
  });
}

/** @param {import("../slots.js").Choice} term */
function termText({ family, anisotropic, flow, scale, winds }) {
  return [family, scale && `scale=${scale}`, winds && `winds=${winds}`, anisotropic && "anisotropic", flow && `flow=${typeof flow === "object" ? flow.covariates.join() : flow}`].filter(Boolean).join(":");
}

/** @param {Recipe} recipe */
function modelFlags({ terms, nugget, mean, method, reml }) {
  const settings = /** @type {const} */ ([["fix", "fixed"], ["start", "start"]]).flatMap(([flag, key]) => {
    const ofTerms = terms.flatMap((term, i) => Object.entries(term[key] ?? {}).map(([name, value]) => `${i + 1}.${name}=${[value].flat(2).join()}`));
    return [...ofTerms, ...(nugget?.[key] === undefined ? [] : [`nugget=${nugget[key]}`])].map((setting) => `--${flag} ${quoted(setting)}`);
  });
  const { kind, lags, neighbors, ordering } = /** @type {Record<string, unknown>} */ (method ?? {});
  return [
    `--model ${quoted(terms.map(termText).join("+"))}`,
    ...settings,
    ...flagsOf({ ...(typeof mean === "object" ? mean : { mean: mean === "constant" ? undefined : mean }), reml: reml || undefined }),
    ...flagsOf({ method: kind === "auto" ? undefined : kind, lags, neighbors, ordering }),
  ];
}

/** @param {Job} job */
function commandOf({ files, sites, isExample, reading, preparation, recipe, overrides = {}, holdOutAfter }) {
  // The command reads whichever covariates its recipe and its model name.
  const flags = [
    ...flagsOf({ preparation: isExample ? "none" : undefined, sites, ...reading, covariates: undefined }),
    ...flagsOf({ ...preparation, holdOutAfter: holdOutAfter ?? preparation?.holdOutAfter }),
    ...(recipe ? modelFlags(recipe) : Object.entries(overrides).map(([topic, value]) => `--choose ${quoted(`${topic}=${value}`)}`)),
  ];
  const lines = [`driftfield ${recipe ? "fit" : "analyse"} ${files.map((file) => quoted(file.startsWith("-") ? `./${file}` : file)).join(" ")}`];
  for (const flag of flags) lines.push(lines[lines.length - 1].length + flag.length < 90 ? `${lines.pop()} ${flag}` : `  ${flag}`);
  return lines.join(" \\\n");
}

/**
 * The entries of an object literal, without those that are absent or empty.
 * @param {object} options
 */
function entriesOf(options) {
  const isEmpty = (/** @type {unknown} */ value) => value === undefined || JSON.stringify(value) === "{}";
  const spell = (/** @type {unknown} */ value) => JSON.stringify(value, (_, part) => (isEmpty(part) ? undefined : part));
  return Object.entries(options).flatMap(([name, value]) => (isEmpty(value) ? [] : `${/^\w+$/.test(name) ? name : spell(name)}: ${spell(value)}`));
}

/** @param {Job} job */
function scriptOf({ files: names, sites, reading, preparation, recipe, overrides, holdOutAfter }) {
  /** @type {(result: string, name: string, entries: string[]) => string} */
  const call = (result, name, entries) => {
    const inner = entries.join(", ").length < 64 ? ` ${entries.join(", ")} ` : `\n${entries.map((entry) => `  ${entry},\n`).join("")}`;
    return `const ${result} = await df.${name}({${inner}});`;
  };
  const contents = (/** @type {string} */ name) => `await readFile(${JSON.stringify(name)})`;
  const table = names.length > 1 ? `files: [${names.map((name) => `{ name: ${JSON.stringify(name)}, bytes: ${contents(name)} }`).join(", ")}]` : `bytes: ${contents(names[0])}`;
  const files = [table, ...(sites ? [`sites: ${contents(sites)}`] : [])];
  const prepares = recipe && preparation;
  return [
    'import { readFile } from "node:fs/promises";',
    'import { load } from "driftfield";',
    "",
    "const df = await load();",
    call(prepares ? "table" : "data", "read", [...files, ...entriesOf(reading)]),
    ...(prepares ? [call("data", "prepare", ["data: table", ...entriesOf(preparation)])] : []),
    recipe ? call("result", "fit", ["data", ...entriesOf(recipe)]) : call("result", "analyse", ["data", ...entriesOf({ preparation, overrides, holdOutAfter })]),
    "console.log(result.drift.text);",
    "df.close();",
  ].join("\n");
}
