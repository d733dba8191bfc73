// A TypeScript program that compiled against the release compiles against the built package.

import assert from "node:assert/strict";
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import ts from "typescript";
import { dist } from "../support/dist.js";

const released = fileURLToPath(new URL("testdata/release.d.ts", import.meta.url));

const PREAMBLE = `
import type * as Old from ${JSON.stringify(released.replace(/d\.ts$/, "js"))};
import type * as New from ${JSON.stringify(join(dist, "driftfield.js"))};
type Fits<A extends B, B> = [A, B];
type Keys<T> = T extends unknown ? keyof T : never;
// A result may gain a choice of words, as it may gain a field.
type Wide<T> = T extends string ? string : T extends Float64Array | Function ? T : T extends object ? { [K in keyof T]: Wide<T[K]> } : T;
// A fit is passed on as it was returned, and not written by hand.
type Request<F extends (...args: any) => any> = Parameters<F>[0] extends { fit: unknown } ? Omit<Parameters<F>[0], "fit"> : Parameters<F>[0];
type Load = Fits<Parameters<typeof Old.load>, Parameters<typeof New.load>>;
`;

test("every type keeps its name and fields, and every call its request and result", async (t) => {
  const text = await readFile(released, "utf8");
  const names = [...text.matchAll(/^export (?:interface|type) (\w+)/gm)].map(([, name]) => name);
  const calls = [...text.matchAll(/^ +(?!close)(\w+)\(/gm)].map(([, name]) => name);
  assert.deepEqual([names.length > 40, calls.length], [true, 16]);
  const checks = [
    ...names.map((name) => `Fits<Keys<Old.${name}>, Keys<New.${name}>>`),
    ...calls.flatMap((name) => [
      `Fits<Request<Old.Driftfield["${name}"]>, Request<New.Driftfield["${name}"]>>`,
      `Fits<Awaited<ReturnType<New.Driftfield["${name}"]>>, Wide<Awaited<ReturnType<Old.Driftfield["${name}"]>>>>`,
    ]),
  ];

  const folder = await mkdtemp(join(tmpdir(), "driftfield-"));
  t.after(() => rm(folder, { recursive: true }));
  const source = PREAMBLE + checks.map((check, i) => `type T${i} = ${check};\n`).join("");
  await writeFile(join(folder, "use.ts"), source);
  const options = { strict: true, target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.Preserve, types: [], skipDefaultLibCheck: true };
  const problems = ts.getPreEmitDiagnostics(ts.createProgram([join(folder, "use.ts")], options)).map(({ file, start, length, messageText }) => {
    return `${file?.text.slice(start, start + length)}: ${ts.flattenDiagnosticMessageText(messageText, " ").slice(-300)}`;
  });
  assert.deepEqual(problems, []);
});
