// The links of the page, the attributes of <drift-field>, and the database, in Chromium.

import { openSite } from "../../support/browser.js";
import { press, section, STILL } from "../../support/page.js";
import { sample } from "./stored.js";

export const start = openSite;

const LINKS = {
  "every kind of key": [
    "family=gl-ch&variance=2&range=300&smoothness=0.7&tail=1.5&decay=2.5&velocity=200,-50&spread=0.6,0.1,25",
    "2.family=station&2.variance=0.5&2.timeRange=4&nugget=0.1&d=2&extent=1500,6&lengthUnit=km&timeUnit=day&lag=1.5&seed=7&time=3",
    "b.family=metric&b.range=250&b.timeRange=2&b.2.family=station",
    "size.law=gamma&size.shape=2&size.rate=3&size2.share=0.25&size2.law=point&size2.value=4",
    "wind.velocity=1,0&wind.spread=0.5,0.2,10&wind2.share=0.4&wind2.velocity=-1,1&wind2.spread=0,0,0&mix.lag=0.5&mix.seed=3&mix.time=2",
    "vary.preset=front&vary.family=l-ch&vary.strength=0.5&vary.a=-1,2&vary.b=0,1&vary.lag=0.5",
    "paper.figure=gl&valid.form=stein-without-factor&valid.value=0.25",
  ].join("&"),
  "defaults, in three dimensions": "family=cox-isham&d=3&velocityCovariance=1,0.1,0,0.8,0.2,0.5&time=0",
};

const TAGS = [
  'family="l-ch" tail="0.3" velocity="1,0.5" spread="0.6,0.1,25" lag="2" controls="velocity spread tail lag zoom formula behaviour sample" theme="dark" height="400"',
  'view="field" d="1" family="gneiting" time-range="2" seed="4" time="1" nugget="0.1" controls="family dimension terms" height="auto"',
  'view="explorer" extent="300,4" length-unit="km" time-unit="day" term2-family="station" term2-variance="0.5" time="0" controls="all" link="a"',
  `view="asymmetry" model='{"terms": [{"family": "frozen-matern", "velocity": [2, 1]}], "nugget": 0.2}' extent="5,2" controls="none"`,
  'view="slices" d="3" spread="1,0.1,0,0.8,0.2,0.5" theme="light"',
  'view="tails" family="l-cauchy" controls="family tail behaviour" theme="auto"',
  'view="compare" b-family="metric" b-range="2" controls="sides family lag"',
  'view="mixture" step="heavy-tail" size-tail="2" wind2-share="0.3" wind2-velocity="-1,0" controls="steps base wind size lag behaviour"',
  'view="varying" preset="vortex" controls="preset strength family lag"',
  'view="paper" figure="l-ch" controls="figure"',
  'view="validity" form="gneiting" controls="form value"',
  'view="neighbours" reading="50" neighbours="8" ordering="time" measure="drift" grouping="on" controls="reading neighbours ordering measure grouping velocity"',
  'view="diagnostic" data="irish-wind-anomalies" panel="map"',
  'view="fit" data="irish-wind" terms="l-matern+station" panel="summary"',
  'view="forecast" terms="l-gauss" panel="series"',
];

/** Runs in the page. It returns the figure's errors, its model, and the keys of its link to the page. */
async function show(/** @type {string} */ attributes) {
  await import(new URL("embed.js", location.href).href);
  document.body.innerHTML = `<drift-field ${attributes}></drift-field>`;
  const figure = /** @type {any} */ (document.body.firstChild);
  /** @type {string[]} */
  const errors = [];
  figure.addEventListener("error", (/** @type {CustomEvent} */ { detail }) => errors.push(detail.message));
  await figure.ready;
  const link = new URL(figure.shadowRoot.querySelector(".foot a").href);
  return { errors, model: figure.model ?? null, keys: Object.fromEntries(link.searchParams), section: link.hash };
}

/** Runs in the page. It fills the database as the release left it, and reads it through the engine. */
async function reopen(/** @type {[string, string, number[]][]} */ records) {
  const request = indexedDB.open("driftfield", 1);
  request.onupgradeneeded = () => {
    const shelves = Object.fromEntries(["entries", "contents"].map((name) => [name, request.result.createObjectStore(name)]));
    for (const [shelf, id, bytes] of records) shelves[shelf].put(Uint8Array.from(bytes), id);
  };
  await new Promise((resolve) => (request.onsuccess = resolve));
  request.result.close();
  const { call } = (await import(new URL("engine-client.js", location.href).href)).connect();
  const found = { listing: await call("store.list"), opened: await call("store.getData", { id: "data-1" }) };
  return JSON.stringify(found, (_key, value) => (value instanceof Float64Array ? [...value] : value));
}

/** @type {import("../pin.js").Case[]} */
export const cases = [
  ...Object.entries(LINKS).map(([name, query]) => ({
    name: `link: ${name}`,
    run: (/** @type {any} */ site) =>
      site.visit(
        `?${query}`,
        async (/** @type {any} */ page) => {
          // Any change makes the page write all that it has read.
          await press(await section(page, "explore"), "New seed");
          await page.waitForURL((/** @type {URL} */ url) => url.searchParams.get("seed") !== new URLSearchParams(query).get("seed"));
          const ids = await page.locator("section[id]").evaluateAll((/** @type {Element[]} */ all) => all.map(({ id }) => [id, true]));
          const problems = await page.locator(".link-problems").innerText();
          return { problems, keys: Object.fromEntries(new URL(page.url()).searchParams), sections: Object.fromEntries(ids) };
        },
        STILL,
      ),
  })),
  {
    // The sections of the data views are open: their links go to Analyse, and the release's only showed the figure again.
    name: "element: every view and attribute",
    searched: "forecast",
    run: (site) =>
      site.visit(
        "blank",
        async (/** @type {any} */ page) => {
          const shown = [];
          for (const tag of TAGS) shown.push([/view="(\w+)"/.exec(tag)?.[1] ?? "contours", await page.evaluate(show, tag)]);
          return Object.fromEntries(shown);
        },
        STILL,
      ),
  },
  {
    name: "element: embed.html takes the attributes as its query",
    run: (site) =>
      site.visit("embed.html?view=slices&family=l-ch&tail=2&controls=velocity", (/** @type {any} */ page) =>
        page.locator("drift-field").evaluate((/** @type {any} */ figure) => figure.ready.then(() => figure.model)),
      ),
  },
  {
    name: "stored: the database",
    async run(site) {
      const records = [["entries", "data-1", "data-entry.json"], ["entries", "fit-1", "fit-entry.json"], ["contents", "data-1", "data-contents.bin"]];
      const filled = records.map(([shelf, id, file]) => [shelf, id, [...sample(file)]]);
      return JSON.parse(await site.visit("blank", (/** @type {any} */ page) => page.evaluate(reopen, filled)));
    },
  },
];
