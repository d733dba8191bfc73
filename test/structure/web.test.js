// The shape of web/: imports point down, and no script reads the engine's sentences.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { test } from "node:test";

/** From the top down. A file may import from its own folder, and from those on later lines. */
const FLOORS = [
  ["app.js", "offline.js", "tutorial/"],
  ["embed.js"],
  ["embed/"],
  ["views/fit/"],
  ["views/"],
  ["plots/"],
  ["ui/"],
  ["engine/"],
];

const web = new URL("../../web/", import.meta.url);
const scripts = readdirSync(web, { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".js"))
  .map((name) => ({ name: name.replaceAll("\\", "/"), text: readFileSync(new URL(name, web), "utf8") }));

/** @param {string} name */
const homeOf = (name) => FLOORS.flat().find((home) => name.startsWith(home));
/** @param {string} name */
const depthOf = (name) => FLOORS.findIndex((homes) => homes.some((home) => home === homeOf(name)));

test("every script is on a floor, and its imports point down, those of types included", () => {
  assert.deepEqual(scripts.map(({ name }) => name).filter((name) => !homeOf(name)), []);
  const imports = scripts.flatMap(({ name, text }) =>
    [...text.matchAll(/(?:from|import)\s*\(?\s*["'](\.[^"']+\.js)["']/g)].map(([, target]) => [name, posix.join(posix.dirname(name), target)]),
  );
  assert.ok(imports.length > scripts.length);
  assert.deepEqual(imports.filter(([from, to]) => homeOf(from) !== homeOf(to) && depthOf(to) <= depthOf(from)), []);
});

// This catches the direct forms, and not a sentence that is first put in a variable.
test("no script searches the text of a message", () => {
  const sentence = String.raw`(\.(message|reason|text|note|conclusion|methodText|stopReason)|\bwarning|messageOf\(\w+\))`;
  const search = new RegExp(String.raw`${sentence}\??\.(includes|startsWith|endsWith|match|search|indexOf|split)\(|\.(test|exec)\([\w.?]*${sentence}\)`);
  const found = scripts.flatMap(({ name, text }) => text.split("\n").flatMap((line, i) => (search.test(line) ? [`${name}:${i + 1}`] : [])));
  assert.deepEqual(found, []);
});
