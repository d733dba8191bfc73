// driftfield.html: every page, script, font and example in one file. From disk, modules and fetch fail,
// so it has one classic script, which shows the page that ?page= names.

import { readFile } from "node:fs/promises";
import { promisify } from "node:util";
import { gzip } from "node:zlib";
import { bundleText, once } from "./generated.js";
import { POLYFILLS, readPages } from "./site.js";

/** @import { Build } from "./generated.js" */

/** @type {import("esbuild").Plugin} The fonts go in once, and not with every style sheet. */
const withoutFonts = {
  name: "without fonts",
  setup: (bundler) => bundler.onLoad({ filter: /ui[\\/]fonts\.css$/ }, () => ({ contents: "", loader: "css" })),
};

/**
 * @param {Build} shared
 * @param {string} licences
 */
export async function singleFile(shared, licences) {
  /** @param {string} source */
  const sheet = (source) => bundleText(shared, { entryPoints: [source], plugins: [withoutFonts] });
  const embedStyle = once(async () => ({ embedStyle: await sheet("web/embed/embed.css") }));
  const build = { ...shared, modules: { ...shared.modules, "driftfield:embed-style": embedStyle } };
  const pages = await readPages();
  const icon = `data:image/svg+xml;base64,${await readFile("web/assets/icon.svg", "base64")}`;

  const templates = pages.map(async ({ name, path, html, sources }) => {
    const sheets = await Promise.all(sources.filter((source) => source.endsWith(".css")).map(sheet));
    const [title] = /<title>.*?<\/title>/s.exec(html) ?? [""];
    const [, body] = /<body[^>]*>(.*)<\/body>/s.exec(html) ?? [];
    return `<template data-page="${name}">${title}<style>${sheets.join("")}</style>${relink(body, path, icon)}</template>`;
  });
  const files = Object.entries(build.payload).map(async ([path, contents]) => {
    const packed = await promisify(gzip)(contents);
    return `<script type="application/gzip" data-file="${path}">${packed.toString("base64")}</script>`;
  });
  const fonts = bundleText(build, { entryPoints: ["web/ui/fonts.css"], loader: { ".woff2": "dataurl" } });
  const script = bundleText(build, {
    stdin: { contents: starter(pages), resolveDir: "." },
    format: "iife",
    inject: POLYFILLS,
    define: { "import.meta.url": '"inline:/"' },
  });

  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="${icon}">
<style>${await fonts}.hosted-only{display:none}</style>
</head>
<body>
<noscript>Driftfield computes its figures in your browser, which needs JavaScript.</noscript>
${(await Promise.all([...templates, ...files])).join("\n")}
<template data-page="licences"><title>Licences</title><pre>${licences.replaceAll("&", "&amp;").replaceAll("<", "&lt;")}</pre></template>
<script>${(await script).replaceAll("<!--", "\\x3C!--")}</script>
</body>
</html>
`;
}

/** @param {{name: string, sources: string[]}[]} pages */
function starter(pages) {
  const starts = pages.map(({ name, sources }) => {
    const imports = sources.filter((source) => source.endsWith(".js")).map((source) => `await import("./${source}");`);
    return `async ${name}() { ${imports.join(" ")} }`;
  });
  return `
    const starts = { ${starts.join(", ")}, licences() {} };
    const asked = new URLSearchParams(location.search).get("page");
    const page = Object.hasOwn(starts, asked) ? asked : "main";
    document.body.prepend(document.querySelector('template[data-page="' + page + '"]').content);
    starts[page]();`;
}

/**
 * Points a page's links at the other pages in the file.
 * @param {string} body
 * @param {string} path
 * @param {string} icon
 */
function relink(body, path, icon) {
  return body.replace(/\b(href|src)="(?![a-z]+:|#)([^"]*)"/g, (whole, attribute, address) => {
    const { pathname, search, hash } = new URL(address, `https://site.invalid/${path}`);
    /** @type {Record<string, string | undefined>} */
    const targets = {
      "/": (search || "?") + hash,
      "/tutorial/": `?page=tutorial${hash}`,
      "/licences.txt": "?page=licences",
      "/assets/icon.svg": icon,
    };
    return targets[pathname] ? `${attribute}="${targets[pathname]}"` : whole;
  });
}
