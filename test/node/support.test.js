// The oldest supported browsers: the lint finds what they lack, and the build leaves no syntax that they cannot read.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import postcss from "postcss";
import { OLDEST } from "../../scripts/lib/browsers.js";
import { dist, root } from "../support/dist.js";

test("the lint names each feature that is too new, and nothing else", (t) => {
  const folder = mkdtempSync(join(tmpdir(), "driftfield-"));
  t.after(() => rmSync(folder, { recursive: true }));
  const files = {
    "a.css": "a { color: light-dark(red, blue); gap: 1lh; &:has(b) { inset: 0; color: color-mix(in srgb, red, blue) } }\n@supports selector(:has(a)) { :has(a) { top: 0 } }",
    "b.html": '<dialog open></dialog><p popover title="inert popovertarget">',
    "c.js": "AbortSignal.any([]); document.body.showPopover(); new Set().union(new Set()); requestIdleCallback(() => {});\n[].toSorted(); ({ union() {} }).union(); document.body.checkVisibility?.(); (1).toLocaleString('en', { signDisplay: 'negative' });",
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const { status, stdout } = spawnSync(process.execPath, [join(root, "scripts/lib/support/lint.js"), folder], { encoding: "utf8" });
  assert.equal(status, 1);
  assert.deepEqual(
    [...stdout.matchAll(/:\d+: (.*) is not in/g)].map(([, feature]) => feature),
    ["light-dark()", "the unit lh", ":has", "the attribute popover", "AbortSignal.any", "HTMLElement.showPopover", "Set.union", "requestIdleCallback", "signDisplay: 'negative'"],
  );
});

test("the built style sheets have no nested rule", () => {
  const sheets = readdirSync(dist).filter((name) => name.endsWith(".css"));
  assert.ok(sheets.length > 0);
  for (const name of sheets) {
    postcss.parse(readFileSync(join(dist, name))).walkRules((rule) => rule.each((child) => assert.equal(child.type, "decl", `${name}: ${rule.selector}`)));
  }
});

test("the manual states the versions that the build holds", () => {
  const manual = readFileSync(join(root, "docs/embedding.md"), "utf8").toLowerCase();
  for (const [name, version] of Object.entries(OLDEST)) assert.match(manual, new RegExp(`${name}[a-z ]* ${version}`));
});
