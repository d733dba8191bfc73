// An author's own table and saved fit, by tag and by iframe, and from there to Analyse.

import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { promisify } from "node:util";
import { DATA_OPTIONS } from "../../../web/engine/operations.js";
import { windCsv } from "../../package/wind.js";
import { connect, root } from "../../support/dist.js";
import { LONG } from "../../support/long.js";
import { press } from "../../support/page.js";
import { events, page, withFigures } from "./figures.js";
import { host, site, visit } from "./shared.js";

const { call, close } = connect({ workers: 1 });
after(close);

// Nothing here can be guessed: the headings are German, the dates are ambiguous, and the stations are in another file.
const names = ["Aue", "Berg", "Cham", "Dorf", "Eck", "Furt"];
const at = { x: Array.from({ length: 360 }, (_, i) => i % 6), t: Array.from({ length: 360 }, (_, i) => Math.floor(i / 6)) };
const truth = { terms: [{ family: "l-gauss", variance: 1, range: 1.5, velocity: [1], spread: [[0.1]] }], nugget: 0.05 };
const { value } = await call("simulate", { model: truth, at, seed: 1 });
const rows = at.x.map((x, i) => `${names[x]},03/04/2024,${at.t[i]},${i % 7},${Math.exp(value[i] + x)}`);
const table = ["Ort,Stand,Runde,Probe,Gehalt", ...rows].join("\n");
const stations = ["Ort,Lage", ...names.map((name, x) => `${name},${x}`)].join("\n");

const open = { "access-control-allow-origin": "*" };
const [tableAddress, sitesAddress] = [host.file("river.csv", table, open), host.file("stations.csv", stations, open)];
const reading = { x: "Lage", y: "", site: "Ort", time: "Runde", value: "Gehalt", timeUnit: "day", dateOrder: "day-first" };
const preparation = { transform: "log", siteMeans: true, only: names.slice(0, 5), to: "49" };
const own = 'data="river.csv" sites="stations.csv" x="Lage" y="" site="Ort" time="Runde" value="Gehalt" time-unit="day" date-order="day-first"';
const prepared = `${own} transform="log" site-means only="Aue, Berg,Cham,Dorf,Eck" to="49"`;

const data = await call("prepare", { data: await call("read", { bytes: Buffer.from(table), sites: Buffer.from(stations), ...reading }), ...preparation });
const fit = await call("fit", { data, terms: ["l-gauss"] });
const about = { name: "river", units: data.units, summary: data.summary, reading, preparation };
const fitAddress = host.file("river.fit.json", await call("store.writeFitFile", { name: "River", fit, data: about }), open);

const linkOf = (shown) => shown.getByRole("link", { name: "Open in Driftfield" }).evaluate((link) => (link.focus(), link.blur(), link.href));
const headline = (place) => place.getByText(fit.drift.headline.replace(/(\d) /, "$1\u00a0")).locator("visible=true").first().waitFor();

test("a tag reads, prepares and fits a table as the API does with the same options, and stores nothing", () =>
  withFigures([`view="fit" ${prepared} terms="l-gauss"`], async (shown) => {
    await shown.locator(".start").click();
    await page.waitForFunction(() => window.events.some(({ type }) => type === "fit"));
    const [{ detail }] = await events("fit");
    assert.deepEqual([detail.observations, detail.model], [250, fit.model]);
    assert.ok(Math.abs(detail.model.terms[0].velocity[0] - 1) < 0.25);
    assert.deepEqual(await events("error"), []);
    assert.deepEqual(await page.evaluate(async () => [await indexedDB.databases(), localStorage.length]), [[], 0]);
  }));

test("every option of read and prepare is an attribute, and means nothing else", async () => {
  const samples = { number: "1", numbers: "1,2", json: "[]", flag: "true" };
  const spelled = Object.entries({ ...DATA_OPTIONS.read, ...DATA_OPTIONS.prepare }).map(([name, kind]) => [name.replace(/[A-Z]/g, "-$&").toLowerCase(), samples[kind] ?? "a"]);
  assert.ok(["value", "date-order", "transform", "site-means", "hold-out-after"].every((name) => spelled.some(([one]) => one === name)));
  await withFigures([`view="diagnostic" data="absent.csv" ${spelled.map(([name, text]) => `${name}="${text}"`).join(" ")}`], async (shown) => {
    assert.deepEqual((await events("error")).map(({ detail }) => detail.message.includes("absent.csv")), [true]);
    const carried = new URL(await linkOf(shown)).searchParams;
    assert.deepEqual(spelled.filter(([name]) => !carried.has(name)), []);
  });
});

test("station and lag choose what a diagnostic shows, by tag and by iframe, and follow their attributes", () =>
  withFigures([`view="diagnostic" ${prepared} station="cham" lag="2"`], async (shown) => {
    const seen = (place, station) => place.getByRole("img", { name: new RegExp(`from ${station}\\. At lag 2 days`) }).waitFor();
    await seen(shown, "Cham");
    const query = new URLSearchParams({ view: "diagnostic", data: tableAddress, sites: sitesAddress, ...reading, ...preparation, station: "Berg", lag: 2 });
    await visit(host.page(`<iframe title="River" width="800" height="700" src="${site.url}embed.html?${query}"></iframe>`), (other) => seen(other.frameLocator("iframe"), "Berg"));
    await shown.evaluate((element) => element.setAttribute("station", "4"));
    await seen(shown, "Dorf");
  }));

test("a saved fit is shown at once, alone or with its table, which it knows how to read and prepare", async () => {
  const story = async (other) => {
    await headline(other);
    await other.locator("drift-field").nth(1).locator('figure[aria-busy="false"]').first().waitFor();
    assert.deepEqual(await other.locator("drift-field").evaluateAll((all) => all.map(({ model }) => model)), [fit.model, fit.model]);
    assert.deepEqual(await other.locator(".notice.error").allInnerTexts(), []);
  };
  const tags = `<drift-field view="fit" fit="${fitAddress}" height="300"></drift-field>
    <drift-field view="forecast" panel="series" fit="river.fit.json" data="river.csv" sites="stations.csv"></drift-field>`;
  // Nothing is fitted, so the file that fits is never fetched.
  const prepare = (context) => context.route("**/fit.wasm*", (route) => route.abort());
  await visit(host.page(`<script type="module" src="${site.url}embed.js"></script>${tags}`), story, { prepare });
});

test("an example keeps its usual preparation under further options, unless it is raw", () =>
  withFigures(['view="diagnostic" panel="map" to="1962-12-31"', 'view="diagnostic" panel="map" to="1962-12-31" raw'], async (usual, raw) => {
    await usual.getByText(/: 11 readings/).first().waitFor();
    await raw.getByText(/: 12 readings/).first().waitFor();
    assert.equal(await raw.getByRole("slider", { name: "Time" }).getAttribute("max"), "729");
  }));

test("a wrong option, station or fit is named with its cure", () =>
  withFigures(
    [
      `view="diagnostic" ${own} harmonics="many" site-means="perhaps" cycles="[" height="300"`,
      `view="diagnostic" ${own} train-to="noon" height="200"`,
      `view="diagnostic" ${own} station="Graz" height="200"`,
      'view="fit" fit="river.csv" height="200"',
      'view="fit" fit="data:application/gzip;base64,H4sI" height="200"',
      'view="forecast" fit="river.fit.json" height="200"',
      'view="forecast" fit="river.fit.json" data="river.csv" sites="stations.csv" time-unit="hour" height="200"',
      'view="diagnostic" value="speed" height="200"',
    ],
    async () => {
      const messages = (await events("error")).sort((a, b) => a.i - b.i).map(({ detail }) => detail.message);
      const expected = [
        /^cycles=\[: it must be JSON.*\nharmonics=many: it must be a number\nsite-means=perhaps: it must be true or false/,
        /^train-to is "noon"/,
        /^station=Graz: .*such as Aue/,
        /not a saved fit/,
        /cut short/,
        /name its table in data/,
        /measures time in day, but the data in hour/,
        /^value says how to read a table/,
      ];
      assert.equal(messages.length, expected.length);
      expected.forEach((pattern, i) => assert.match(messages[i], pattern));
    },
  ));

test("Open in Driftfield carries the table, its options and the reader's fit to Analyse", LONG, () =>
  withFigures([`view="fit" ${prepared} terms="l-gauss"`], async (shown) => {
    await shown.locator(".start").click();
    await headline(shown);
    await press(shown.locator(".foot"), "Share");
    const link = await shown.getByRole("textbox", { name: "Link", exact: true }).inputValue();
    await press(shown, "Close");
    assert.equal(await linkOf(shown), link);
    await visit(link, async (other) => {
      await headline(other.locator("#fit"));
      assert.equal(new URL(other.url()).search, "");
      const { dataSets, fits } = await other.evaluate(async () => (await import("./engine-client.js")).connect().call("store.list"));
      assert.deepEqual(fits.map((one) => [one.fit.model, dataSets.find(({ id }) => id === one.dataSet).summary.observations]), [[fit.model, 250]]);
    });
  }));

test("the manual's worked example runs as it is written", LONG, async (t) => {
  const [, chapter] = /## Your own table\n([^]*?)\n## /.exec(readFileSync(join(root, "docs/embedding.md"), "utf8"));
  const samples = (language) => [...chapter.matchAll(new RegExp(`\`\`\`${language}\n([^\`]*)\`\`\``, "g"))].map(([, code]) => code.trim());
  const folder = mkdtempSync(join(tmpdir(), "driftfield-"));
  t.after(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, "wind.csv"), windCsv);
  const words = samples("sh")[0].split(" ").slice(1).map((word) => (word.startsWith("wind.") ? join(folder, word) : word));
  await promisify(execFile)("go", ["run", "./cmd/driftfield", ...words], { cwd: root });
  for (const name of readdirSync(folder)) host.file(name, readFileSync(join(folder, name)), open);

  const html = samples("html").join("").replaceAll("https://example.org/driftfield/", site.url).replaceAll("https://example.org/", host.url);
  const story = async (other) => {
    const figures = [...(await other.locator("drift-field").all()), other.frameLocator("iframe").locator("drift-field")];
    assert.equal(figures.length, 4);
    for (const figure of figures) {
      await figure.locator('figure[aria-busy="false"], .notice.error').first().waitFor();
      assert.deepEqual(await figure.locator(".notice.error").allInnerTexts(), []);
    }
    await figures[0].getByRole("img", { name: /from Dublin\. At lag 1 day/ }).waitFor();
  };
  await visit(host.page(html), story, { viewport: { width: 800, height: 3200 } });
});
