import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { after, test } from "node:test";
import { beforeWorkers, chapter, loadTable, openAnalysis, opened, pickFile, stationTable } from "../support/analysis.js";
import { openSite } from "../support/browser.js";
import { root } from "../support/dist.js";
import { LONG } from "../support/long.js";
import { downloaded, press, STILL } from "../support/page.js";

const site = await openSite();
after(() => site.close());

const [summary, sites] = [{ observations: 3, locations: 3, times: 2 }, { x: [0, 1, 2], y: [3, 4, 5], counts: [1, 1, 1] }];
const data = { x: [0, 1, 2], y: [3, 4, 5], t: [0, 0, 1], value: [0.1, -2.5, 1e-300], summary, sites };
const fit = { model: { terms: [{ family: "l-gauss" }], nugget: 0.1 }, logLikelihood: -12.5 };

/** Calls the store from a page, through one client for each load of the page. */
const store = (page, op, args) =>
  page.evaluate(
    async ([op, args]) => {
      window.client ??= (await import("./engine-client.js")).connect();
      const result = await window.client.call(`store.${op}`, args);
      return JSON.parse(JSON.stringify(result, (_key, v) => (v instanceof Float64Array ? [...v] : v)));
    },
    [op, args],
  );

/** Goes to the database directly: puts each [shelf, id, bytes or text], and returns each shelf's ids. */
const raw = (page, records = [], version = 1) =>
  page.evaluate(
    async ([records, version]) => {
      const done = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
      const db = await done(indexedDB.open("driftfield", version));
      const transaction = db.transaction(["entries", "contents"], "readwrite");
      for (const [shelf, id, value] of records) {
        transaction.objectStore(shelf).put(Array.isArray(value) ? Uint8Array.from(value) : value, id);
      }
      const ids = (shelf) => done(transaction.objectStore(shelf).getAllKeys());
      const [entries, contents] = await Promise.all([ids("entries"), ids("contents")]);
      db.close();
      return { entries, contents };
    },
    [records, version],
  );

const sample = (name) => readFile(join(root, "internal/operations/store/testdata/v1", name));
const names = (entries) => entries.map((entry) => entry.name);

async function importFile(page, bytes) {
  await page.locator(".library").evaluate((details) => (details.open = true));
  await pickFile(page, "Workspace file", "mine.driftfield", bytes);
}

async function secondTab(page) {
  const tab = await page.context().newPage();
  await tab.goto(`${site.url}#fit`);
  return [tab, await openAnalysis(tab)];
}

/** Hangs after the observations of a long data set are put, and before its entry is. */
function stallingWorker() {
  const { put } = IDBObjectStore.prototype;
  IDBObjectStore.prototype.put = function (bytes, id) {
    const request = put.call(this, bytes, id);
    if (bytes.length < 50_000) return request;
    console.log("half written");
    for (;;);
  };
}

test("the workspace, as two tabs use it", LONG, (t) =>
  site.visit("#fit", async (page) => {
    const view = await openAnalysis(page);
    const [tab, other] = await secondTab(page);
    const file = await sample("workspace.driftfield");

    await t.test("a file of version 1 imports once, and shows in both", async () => {
      await importFile(page, file.subarray(0, 999));
      await view.getByText(/damaged or cut short, so nothing was imported/).waitFor();
      await importFile(page, file);
      await view.getByText("Imported 1 data set and 1 fit.").waitFor();
      await (await chapter(page, "fit")).getByRole("row", { name: /slope on elevation/ }).waitFor();
      // Its fit has no drift, status or notices of its own.
      assert.match(await view.locator('.answer[data-drift="clear"] .headline').innerText(), /^The field drifts \S+\skm\/day toward the east$/);
      assert.match(await (await chapter(page, "compare")).getByRole("row", { name: /^L-Matérn/ }).innerText(), /km\/day toward the east$/);
      await other.getByText("1 data set, 1 fit").waitFor();
      await importFile(tab, file);
      await other.getByText("Everything in this file is here already.").waitFor();
      assert.deepEqual(await downloaded(page, () => press(view, "Export everything")), file);
    });

    await t.test("its fit has a profile, whose notices are shown", async () => {
      const checks = await chapter(page, "check");
      await checks.getByLabel("Parameter to profile").selectOption({ label: "smoothness" });
      await press(checks, "Profile it");
      await checks.locator('[data-code="profile-unbounded"]').waitFor();
    });

    await t.test("a change in one tab leaves what is being typed in the other", async () => {
      await press(view, "Rename L-Matérn");
      await page.keyboard.type("half a na");
      for (const [from, to] of [["Eight stations", "Eight sites"], ["Eight sites", "Eight stations"]]) {
        await press(other, `Rename ${from}`);
        await other.getByRole("textbox", { name: /^New name/ }).fill(to);
        await press(other, "Save");
        await view.getByRole("button", { name: `Rename ${to}` }).waitFor();
      }
      await page.keyboard.type("me");
      assert.equal(await view.getByRole("textbox", { name: /^New name/ }).inputValue(), "half a name");
      await page.keyboard.press("Escape");
    });

    await t.test("what one tab deletes stays open in the other, which can save it again", async () => {
      await press(other, "Delete Eight stations");
      await press(other.getByRole("group", { name: /for good/ }), "Delete");
      await view.getByText(/Not saved.*“Eight stations”, “L-Matérn”.*deleted in another tab/).waitFor();
      assert.deepEqual(await raw(page), { entries: [], contents: [] });
      await press(view, "Try to save again");
      await other.getByText("1 data set, 1 fit").waitFor();
    });

    await t.test("a tab that closes in the middle of a write leaves no trace of it", async () => {
      await chapter(tab, "data");
      await pickFile(tab, "Table of observations", "long.csv", await stationTable(200));
      await Promise.all([tab.waitForEvent("console", (message) => message.text() === "half written"), press(tab, "Open it without analysing")]);
      await tab.close();
      assert.deepEqual(await raw(page), { entries: ["data-1", "fit-1"], contents: ["data-1"] });
    });

    await t.test("damaged and newer records are named and kept, and a workspace file mends them", async () => {
      await raw(page, [
        ["contents", "data-1", [...(await sample("data-contents.bin"))].with(500, 0xff)],
        ["entries", "newer", [...Buffer.from('{"version":99,"name":"from the future"}')]],
        ["entries", "rubbish", "not even bytes"],
      ]);
      await page.reload();
      await openAnalysis(page);
      const library = view.locator(".library");
      await library.getByText(/"Eight stations" is damaged/).waitFor();
      await library.getByText(/"from the future" was saved by a newer version/).waitFor();
      await press(library, "L-Matérn");
      await view.getByText("This fit is here without its observations").waitFor();
      await importFile(page, file);
      await opened(page, "data set", "Eight stations");
      await press(library.getByRole("listitem").filter({ hasText: "A stored record is damaged" }), "Delete it");
      await press(library.getByRole("group", { name: /for good/ }), "Delete");
      await library.getByText("1 data set, 1 fit, 1 unreadable record").waitFor();
      assert.deepEqual((await raw(page)).entries, ["data-1", "fit-1", "newer"]);
    });
  }, { ...STILL, prepare: (context) => beforeWorkers(context, stallingWorker) }));

test("under a full quota the new data set stays usable, can be exported, and is saved once there is room", LONG, () =>
  site.visit("blank", async (page) => {
    const session = await page.context().newCDPSession(page);
    const limit = (quotaSize) => session.send("Storage.overrideQuotaForOrigin", { origin: new URL(site.url).origin, quotaSize });
    await limit(200_000);
    const { id } = await store(page, "putData", { name: "small", data });
    await store(page, "putFit", { name: "partial", dataSet: id, fit });
    await page.goto(`${site.url}#fit`);
    const view = await openAnalysis(page);
    await view.getByText("The fit “partial” is incomplete.").waitFor();
    const rows = Array.from({ length: 30_000 }, (_, i) => [Math.sin(i), i % 50, Math.cos(i)].join());
    await loadTable(page, ["x,t,value", ...rows].join("\n"), "large");
    await view.getByText(/Not saved.*“large”.*storage is full/).waitFor();
    assert.deepEqual((await raw(page)).contents, [id]);

    const rescued = await downloaded(page, () => press(view, "Export to a file"));
    assert.ok(rescued.length > 30_000 * 3 * 8);
    await importFile(page, rescued);
    await view.getByRole("alert").filter({ hasText: /Importing.*storage is full/ }).waitFor();
    await limit(1e8);
    await press(view, "Try to save again");
    await view.getByText(/Not saved/).waitFor({ state: "detached" });
    assert.deepEqual(names((await store(page, "list")).dataSets), ["small", "large"]);
  }, STILL));

test("a database from a newer release is left alone, and the store works from memory", () =>
  site.visit("blank", async (page) => {
    const { id } = await store(page, "putData", { name: "old", data });
    await raw(page, [], 2);
    await assert.rejects(store(page, "list"), /newer version of Driftfield: reload/);
    await page.reload();
    await store(page, "putData", { name: "new", data });
    const listing = await store(page, "list");
    assert.deepEqual([listing.persistent, names(listing.dataSets)], [false, ["new"]]);
    assert.match(listing.warnings[0], /newer version.*until this page closes/);
    assert.deepEqual((await raw(page, [], 2)).entries, [id]);
  }));

test("in a sandboxed frame, where storage is denied, the store works from memory and says so", () =>
  site.visit("blank", async (page) => {
    await page.route(`${site.url}*.{js,wasm}`, async (route) =>
      route.fulfill({ response: await route.fetch(), headers: { "access-control-allow-origin": "*", "content-type": "text/javascript" } }),
    );
    await page.setContent('<iframe sandbox="allow-scripts" src="blank"></iframe>');
    const [, frame] = page.frames();
    await store(frame, "putData", { name: "here only", data });
    const listing = await store(frame, "list");
    assert.deepEqual([listing.persistent, names(listing.dataSets)], [false, ["here only"]]);
    assert.match(listing.warnings[0], /denies this page storage/);
  }));
