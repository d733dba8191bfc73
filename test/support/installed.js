// Finds the browsers. Run as a program with the name of one, it prints the path or fails.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

const BROWSERS = {
  chromium: {
    commands: ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"],
    onMacOS: "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  },
  firefox: { commands: ["firefox-esr", "firefox"], onMacOS: "/Applications/Firefox.app/Contents/MacOS/firefox" },
  webkit: { commands: ["WebKitWebDriver"] },
  xvfb: { commands: ["Xvfb"] },
};

export function findBrowser(name) {
  const { commands, onMacOS } = BROWSERS[name];
  const folders = (process.env.PATH ?? "").split(delimiter);
  const onPath = commands.flatMap((command) => folders.map((folder) => join(folder, command)));
  const variable = name.toUpperCase();
  const path = process.env[variable] ?? [...onPath, onMacOS].find((one) => one && existsSync(one));
  if (!path) throw new Error(`The browser tests need ${name}: install it, or set ${variable} to its path.`);
  return path;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) console.log(findBrowser(process.argv[2]));
