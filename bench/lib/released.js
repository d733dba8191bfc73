// The first release, which the benchmarks measure against.

import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { root } from "../../test/support/dist.js";

const RELEASE = "d054a06";

/** The folder of a built checkout of the release. It is made from the git history, once. */
export function builtRelease() {
  const folder = join(root, ".cache", RELEASE);
  if (existsSync(join(folder, "dist/engine-client.js"))) return folder;
  mkdirSync(folder, { recursive: true });
  execFileSync("tar", ["-x"], { cwd: folder, input: execFileSync("git", ["archive", RELEASE], { cwd: root, maxBuffer: 2 ** 28 }) });
  execFileSync("scripts/build.sh", { cwd: folder, stdio: ["ignore", 2, 2], env: { ...process.env, DRIFTFIELD_DIST: join(folder, "dist") } });
  return folder;
}
