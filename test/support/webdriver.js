// Drives WebKit, the engine of Safari, through Debian's WebKitWebDriver. Neither Playwright nor Puppeteer can drive that build.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { findBrowser } from "./installed.js";

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/**
 * Starts a driver and a session, and gives them the form that the main story asks of a browser.
 * @param {string} program
 * @param {{env?: object, capabilities?: object, viewport: {width: number, height: number}}} options
 */
export async function openSession(program, { env, capabilities = {}, viewport }) {
  const port = await freePort();
  const driver = spawn(program, [`--port=${port}`], { env: { ...process.env, ...env }, stdio: "ignore", detached: true });
  const ended = once(driver, "exit");
  let base = `http://127.0.0.1:${port}`;

  async function ask(method, path, body) {
    const { value } = await (await fetch(base + path, { method, headers: { "content-type": "application/json" }, body: body && JSON.stringify(body) })).json();
    if (value?.error) throw new Error(`${value.error}: ${value.message}`);
    return value;
  }
  async function close() {
    await ask("DELETE", "").catch(() => {});
    if (driver.exitCode === null) process.kill(-driver.pid);
    await ended;
  }

  try {
    while (driver.exitCode === null && !(await ask("GET", "/status").catch(() => false))) await setTimeout(100);
    base += `/session/${(await ask("POST", "/session", { capabilities: { alwaysMatch: capabilities } })).sessionId}`;
    await ask("POST", "/timeouts", { script: 120_000 });
    await ask("POST", "/window/rect", viewport);
  } catch (error) {
    await close();
    throw error;
  }

  const move = ([x, y]) => ({ type: "pointerMove", x: Math.round(x), y: Math.round(y) });
  const stroke = (from, ...rest) => {
    const actions = [move(from), { type: "pointerDown", button: 0 }, ...rest.map(move), { type: "pointerUp", button: 0 }];
    return ask("POST", "/actions", { actions: [{ type: "pointer", id: "mouse", actions }] });
  };
  return {
    goto: (url) => ask("POST", "/url", { url }),
    reload: () => ask("POST", "/refresh", {}),
    evaluate: (work, ...args) => ask("POST", "/execute/sync", { script: `return (${work})(...arguments)`, args }),
    screenshot: async () => Buffer.from(await ask("GET", "/screenshot"), "base64"),
    press: stroke,
    drag: stroke,
    close,
  };
}

/**
 * WebKitGTK on an X server and in a home of its own.
 * @param {{width: number, height: number}} viewport
 */
export async function openWebKit(viewport) {
  const home = mkdtempSync(join(tmpdir(), "driftfield-"));
  const screen = ["-screen", "0", `${viewport.width}x${viewport.height}x24`];
  const server = spawn(findBrowser("xvfb"), ["-displayfd", "1", "-nolisten", "tcp", ...screen], { stdio: ["ignore", "pipe", "ignore"] });
  function tidy() {
    server.kill();
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  }
  try {
    const [display] = await once(server.stdout, "data", { signal: AbortSignal.timeout(60_000) });
    const env = { DISPLAY: `:${parseInt(display)}`, HOME: home, WEBKIT_DISABLE_COMPOSITING_MODE: "1", NO_AT_BRIDGE: "1" };
    const session = await openSession(findBrowser("webkit"), { env, viewport });
    return { ...session, close: () => session.close().finally(tidy) };
  } catch (error) {
    tidy();
    throw error;
  }
}
