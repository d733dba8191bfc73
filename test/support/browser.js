import assert from "node:assert/strict";
import { chromium } from "playwright-core";
import { serveFolder } from "../../scripts/lib/static-server.js";
import { findBrowser } from "./installed.js";
import { dist } from "./dist.js";

const QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];

export const LAUNCH = { executablePath: findBrowser("chromium"), args: QUIET };
const DESKTOP = { viewport: { width: 1280, height: 900 } };
export const PHONE = { viewport: { width: 390, height: 844 }, deviceScaleFactor: 2, hasTouch: true, isMobile: true };

/**
 * Serves the built site and starts Chromium:
 *
 *     const site = await openSite();
 *     after(() => site.close());
 *     test("…", (t) => site.visit("#fit", async (page) => { … }, { ...PHONE, colorScheme: "dark" }));
 */
export async function openSite(folder = dist) {
  const server = await serveFolder(folder);
  const browser = await chromium.launch(LAUNCH);

  /** Opens a page with empty storage, for several tests to share. `problems` collects what `visit` would fail on. */
  async function open(path, { prepare, expectErrors, origins = [], ...options } = {}) {
    const context = await browser.newContext({ ...DESKTOP, serviceWorkers: "block", ...options });
    const problems = await watch(context, [server.url, ...origins], expectErrors);
    await prepare?.(context);
    const page = await context.newPage();
    await page.goto(new URL(path, server.url).href);
    return { page, problems };
  }

  return {
    url: server.url,
    browser,
    open,

    /**
     * Runs a story on a page with empty storage. It fails if the page throws, logs an error or asks
     * another origin for anything. Options are those of Playwright's newContext, and also:
     * `prepare(context)`, which runs before the page opens; `expectErrors`, a pattern of console errors to allow;
     * `origins`, the addresses of the test's other servers.
     */
    async visit(path, story, options) {
      const { page, problems } = await open(path, options);
      try {
        const result = await story(page).catch((error) => {
          if (problems.length > 0) console.error("The page reported:", problems);
          throw error;
        });
        assert.deepEqual(problems, []);
        return result;
      } finally {
        await page.context().close();
      }
    },

    async close() {
      await browser.close();
      server.close();
    },
  };
}

/** Collects what goes wrong in a context, and serves an empty page at "blank" for tests of the engine alone. */
async function watch(context, homes, expectErrors) {
  const problems = [];
  context.on("weberror", (event) => problems.push(`uncaught: ${event.error().stack}`));
  context.on("console", (message) => {
    if (message.type() === "error" && !expectErrors?.test(message.text())) problems.push(`console: ${message.text()}`);
  });
  await context.route(
    (url) => url.protocol.startsWith("http") && !homes.some((home) => url.href.startsWith(home)),
    (route) => {
      problems.push(`request to another origin: ${route.request().url()}`);
      return route.abort();
    },
  );
  const body = '<!doctype html><title>Blank</title><link rel="icon" href="data:,">';
  await context.route(`${homes[0]}blank`, (route) => route.fulfill({ contentType: "text/html", body }));
  return problems;
}
