// What users stored with the release opens whole. The samples were written by the release.

import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { connect } from "../../support/dist.js";
import { SAVED_FIT } from "./commands.js";

const SAMPLES = ["data-contents.bin", "data-entry.json", "fit-entry.json", "fit-file.json", "workspace.driftfield"];

/** @param {string} name */
export const sample = (name) => readFileSync(new URL(`../../../internal/operations/store/testdata/v1/${name}`, import.meta.url));

export const start = () => connect({ workers: 1 });

/** @param {any} client */
async function imported({ call }) {
  await call("store.import", { bytes: sample("workspace.driftfield") });
  const { dataSets, fits, problems } = await call("store.list");
  return { dataSets, fits, problems, opened: await call("store.getData", { id: dataSets[0].id }) };
}

/** @type {import("../pin.js").Case[]} */
export const cases = [
  { name: "stored: the samples are untouched", run: () => SAMPLES.map((name) => createHash("sha256").update(sample(name)).digest("hex").slice(0, 16)) },
  { name: "stored: a workspace file", run: imported },
  { name: "stored: a fit file of the page", run: ({ call }) => call("store.readFitFile", { text: String(sample("fit-file.json")) }) },
  { name: "stored: a fit file of the command line", run: ({ call }) => call("store.readFitFile", { text: readFileSync(SAVED_FIT, "utf8") }) },
  {
    name: "stored: a stored fit predicts from its stored data",
    async run(client) {
      const { fits, opened } = await imported(client);
      const { model, mean, method } = fits[0].fit;
      return client.call("predict", { data: opened.data, model, mean, method, ahead: 1 });
    },
  },
];
