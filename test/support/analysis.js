// What the tests of the analysis share.

import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { AxeBuilder } from "@axe-core/playwright";
import { load, root } from "./dist.js";
import { downloaded, press, screen } from "./page.js";

/** Goes to the analysis and waits until saved work has been reopened. */
export async function openAnalysis(page) {
  await screen(page, "fit");
  const view = page.locator('#fit .fit[aria-busy="false"]');
  await view.waitFor();
  await view.evaluate((element) => element.scrollIntoView());
  return view;
}

/** Turns to a chapter and returns it. */
export async function chapter(page, id) {
  const shown = page.locator(`.${id}-chapter`);
  if (!(await shown.isVisible())) await page.locator(`[data-chapter="${id}"]`).click();
  return shown;
}

/** The name of the open data set or fit, once it has the given one. */
export function opened(page, what, name) {
  const menu = page.getByLabel(`Open ${what}`, { exact: true });
  return menu.locator("option:checked", { hasText: name }).waitFor({ state: "attached", timeout: 120_000 });
}

export function pickFile(page, label, name, contents) {
  return page.getByLabel(label, { exact: true }).setInputFiles({ name, mimeType: "", buffer: Buffer.from(contents) });
}

/** Reads a table with the guessed columns, and waits until it is the open data set. */
export async function loadTable(page, text, name = "table") {
  await chapter(page, "data");
  await pickFile(page, "Table of observations", `${name}.csv`, text);
  await press(page, "Open it without analysing");
  await opened(page, "data set", name);
}

/** The verdict of the answer, once it is in the given state. */
export async function answered(page, state = "complete") {
  const verdict = page.locator(`.verdict[data-state="${state}"]`);
  await verdict.waitFor({ timeout: 120_000 });
  return verdict;
}

/** Reads a table with the guessed columns, analyses it, and returns the verdict. */
export async function analyseTable(page, text, name = "table") {
  await chapter(page, "data");
  await pickFile(page, "Table of observations", `${name}.csv`, text);
  await press(page, "Analyse this table");
  await opened(page, "data set", name);
  return answered(page);
}

/** Fits the model that the controls show, and returns the chapter once it holds the result. */
export async function fitModel(page) {
  const shown = await chapter(page, "fit");
  const fits = page.getByLabel("Open fit", { exact: true }).locator("option");
  const before = await fits.count();
  await shown.locator(".start").click();
  await fits.nth(before).waitFor({ state: "attached", timeout: 120_000 });
  await shown.locator(".start:not([aria-disabled])").waitFor();
  return shown;
}

/** A downloaded table, as an object for each row. Its cells hold no commas. */
export async function recordsOf(place, label) {
  const [header, ...rows] = String(await downloaded(place.page(), () => press(place, label))).trim().split("\n").map((line) => line.split(","));
  return rows.map((cells) => Object.fromEntries(cells.map((cell, i) => [header[i], Number.isNaN(Number(cell)) ? cell : Number(cell)])));
}

/** What axe objects to in the analysis as it stands. */
export async function violations(page) {
  const { violations: found } = await new AxeBuilder({ page }).include("#fit").options({ resultTypes: ["violations"] }).setLegacyMode().analyze();
  return found.map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html).join(" ")}`);
}

/** Patterns cross this region toward the east at 40 km a day, and values fall by 0.01 for each metre of elevation. */
export const truth = { speed: 40, slope: -0.01 };

/** A CSV of eight stations over some days, drawn from a known model. The first stations take the given names. A smaller spread makes the drift plainer. */
export async function stationTable(days, names = [], { slope = truth.slope, spread = 0.2 } = {}) {
  const sites = [[0, 5], [30, 60], [45, 20], [70, 75], [85, 0], [110, 45], [130, 10], [15, 35]];
  const rows = Array.from({ length: days }, (_, t) => sites.map(([x, y], site) => ({ x, y, t, site }))).flat();
  const at = Object.fromEntries(["x", "y", "t"].map((axis) => [axis, rows.map((row) => row[axis])]));
  const term = { family: "l-matern", variance: 1, range: 60, smoothness: 1.5, velocity: [truth.speed, 0], spread: [[spread, 0], [0, spread]] };
  const df = await load({ workers: 1 });
  const { value } = await df.simulate({ model: { terms: [term], nugget: 0.05 }, at, seed: 3 }).finally(df.close);
  const lines = rows.map(({ x, y, t, site }, i) => {
    const name = `"${(names[site] ?? `Station ${site + 1}`).replaceAll('"', '""')}"`;
    const date = new Date(Date.UTC(2024, 0, 1 + t)).toISOString().slice(0, 10);
    const elevation = 50 * ((site * 5) % 8);
    return [name, x / 111.195, y / 111.195, date, elevation, (20 + slope * elevation + value[i]).toFixed(3)].join();
  });
  return ["station,longitude,latitude,date,elevation,value", ...lines, ""].join("\n");
}

/** Runs a program without holding up the test's server, and gives what it printed. */
export async function output(program, words, options) {
  return (await promisify(execFile)(program, words, { encoding: "utf8", ...options })).stdout;
}

/** The folder that holds the command, which Go links again only after a change. */
export async function commandFolder() {
  const folder = join(root, ".cache/command/");
  await output("go", ["build", "-buildvcs=false", "-o", folder, "./cmd/driftfield"], { cwd: root });
  return folder;
}

/** Has every worker of a context run some code before its own. */
export function beforeWorkers(context, prelude) {
  return context.addInitScript((code) => {
    const address = URL.createObjectURL;
    URL.createObjectURL = (blob) => address(/javascript/.test(blob.type) ? new Blob([code, blob], blob) : blob);
  }, `(${prelude})();\n`);
}

/** The grid below turns anticlockwise about its middle, by this many radians a day. Its cells are `spacing` degrees apart. */
export const rotation = { rate: 0.25, middle: [10.55, 0.55], spacing: 0.1, side: 12 };

/** A CSV of a pattern that a rotation carries over a grid for six days, with that wind in km an hour and the height of the ground. */
export function rotatingTable() {
  const { rate, middle, spacing, side } = rotation;
  const waves = Array.from({ length: 24 }, (_, k) => [0.25 + 0.04 * k, 2.4 * k, k * k]);
  const rows = Array.from({ length: 6 * side * side }, (_, row) => {
    const [x, y, t] = [(row % side) - (side - 1) / 2, (Math.floor(row / side) % side) - (side - 1) / 2, Math.floor(row / side / side)];
    const pattern = waves.reduce((sum, [pace, angle, phase]) => sum + Math.sin(pace * (x * Math.cos(angle + rate * t) + y * Math.sin(angle + rate * t)) + phase), 0);
    const wind = [-y, x].map((part) => ((rate * part * spacing * 111.195) / 24).toFixed(4));
    const place = [x, y].map((part, axis) => (middle[axis] + spacing * part).toFixed(2));
    return [...place, `2024-03-0${t + 1}`, ...wind, 500 + 40 * x, (pattern / 3 + 0.15 * Math.sin(row * row)).toFixed(3)].join();
  });
  return ["longitude,latitude,date,u,v,elevation,value", ...rows].join("\n");
}

/**
 * Lets a test cancel a job however quick it is. Give it to a context, and set `window.holdAt` to a pattern:
 * after the first progress that matches, the page hears no more from that worker.
 */
export function holdableWorkers(context) {
  return context.addInitScript(() => {
    window.Worker = class extends Worker {
      constructor(...given) {
        super(...given);
        let isHeld = false;
        this.addEventListener("message", (event) => {
          if (isHeld) return event.stopImmediatePropagation();
          isHeld = event.data.type === "progress" && Boolean(window.holdAt?.test(event.data.message.json));
          if (isHeld) window.holdAt = undefined;
        });
      }
    };
  });
}
