// One page of a host, on which tests put their figures in turn.

import assert from "node:assert/strict";
import { host, script, settings, site } from "./shared.js";

export const { page, problems } = await site.open(host.page(`${script}<div style="width: 700px"></div>`), {
  ...settings,
  viewport: { width: 800, height: 4000 },
  expectErrors: /404/,
});

/** Replaces the figures of the shared page, and runs a story once they are ready. `events` lists what they have said. */
export async function withFigures(tags, story) {
  await page.evaluate(async (html) => {
    await customElements.whenDefined("drift-field");
    window.events = [];
    document.querySelector("div").innerHTML = html;
    const figures = [...document.querySelectorAll("drift-field")];
    for (const type of ["change", "error", "fit"]) {
      figures.forEach((one, i) => one.addEventListener(type, ({ detail }) => window.events.push({ i, type, detail })));
    }
    await Promise.all(figures.map((one) => one.ready));
  }, tags.map((attributes) => `<drift-field ${attributes}></drift-field>`).join(""));
  await story(...(await page.locator("drift-field").all()));
  assert.deepEqual(problems.splice(0), []);
}

export const events = (type) => page.evaluate((type) => window.events.filter((event) => event.type === type), type);
