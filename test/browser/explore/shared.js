import assert from "node:assert/strict";
import { after } from "node:test";
import { openSite } from "../../support/browser.js";
import { STILL, section } from "../../support/page.js";

export const site = await openSite();
after(() => site.close());

const { page, problems } = await site.open("", STILL);

/** Runs a story on a section of the shared page, which first takes the state of a link, as it would on Back. */
export async function visit(link, id, story) {
  await page.locator('main[aria-busy="false"]').waitFor();
  await page.evaluate(async ([link, id]) => {
    const main = document.querySelector("main");
    history.pushState(null, "", `./${link || "?"}${link ? "&" : ""}utm_visit=${history.length + Math.random()}#${id}`);
    dispatchEvent(new PopStateEvent("popstate"));
    while (main.ariaBusy === "true") await new Promise(requestAnimationFrame);
  }, [link, id]);
  await story(await section(page, id), page);
  assert.deepEqual(problems.splice(0), []);
}
