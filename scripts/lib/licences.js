// licences.txt: the licence of everything that went into the build, read from its own source.

import { execFile } from "node:child_process";
import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";
import { filesUnder } from "./paths.js";

/** @typedef {{name: string, folder: string}} Part */

/** @param {import("./generated.js").Build} build Its scripts and style sheets must have been bundled. */
export async function licences({ goRoot, sources }) {
  const [goVersion] = (await readFile(join(goRoot, "VERSION"), "utf8")).split("\n");
  const parts = [
    { name: "Driftfield", folder: "." },
    { name: `The Go runtime and standard library, ${goVersion}`, folder: goRoot },
    ...(await goModules(goRoot)),
    ...(await npmPackages(sources)),
  ];
  const sections = await Promise.all(
    parts.map(async ({ name, folder }) => {
      const texts = await licenceTexts(folder);
      if (texts.length === 0) throw new Error(`${name} is bundled, but ${folder} holds no licence file`);
      return section(name, texts);
    }),
  );
  const data = section("Example data", [await readFile("examples/README.md", "utf8"), ...(await licenceTexts("examples"))]);
  return ["Driftfield is distributed with the following work, each part under its own terms.", ...sections, data].join("\n\n");
}

/**
 * @param {string} title
 * @param {string[]} texts
 */
function section(title, texts) {
  const rule = "=".repeat(80);
  return `${rule}\n${title}\n${rule}\n\n${texts.map((text) => text.trim()).join(`\n\n${"-".repeat(80)}\n\n`)}\n`;
}

/** @param {string} folder */
async function licenceTexts(folder) {
  const entries = await readdir(folder, { withFileTypes: true });
  const paths = entries
    .filter(({ name }) => /licen[sc]e|^copying|^notice/i.test(name))
    .map((entry) => (entry.isDirectory() ? filesUnder(join(folder, entry.name)) : [join(folder, entry.name)]));
  return Promise.all((await Promise.all(paths)).flat().map((path) => readFile(path, "utf8")));
}

/**
 * @param {string} goRoot
 * @returns {Promise<Part[]>}
 */
async function goModules(goRoot) {
  const format = "{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}\t{{.Dir}}{{end}}{{end}}";
  const env = { ...process.env, GOROOT: goRoot, GOTOOLCHAIN: "local", GOOS: "js", GOARCH: "wasm" };
  const { stdout } = await promisify(execFile)(join(goRoot, "bin/go"), ["list", "-deps", "-f", format, "./wasm/..."], { env });
  const lines = [...new Set(stdout.split("\n").filter(Boolean))].sort();
  return lines.map((line) => line.split("\t")).map(([name, folder]) => ({ name, folder }));
}

/**
 * @param {Set<string>} sources
 * @returns {Promise<Part[]>}
 */
function npmPackages(sources) {
  const folders = [...sources].flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
  return Promise.all(
    [...new Set(folders)].sort().map(async (folder) => {
      const { name, version } = JSON.parse(await readFile(join(folder, "package.json"), "utf8"));
      return { name: `${name} ${version}`, folder };
    }),
  );
}
