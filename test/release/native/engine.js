// The JavaScript API on top of main.go.

import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

/**
 * Starts the native engine. Its calls must be awaited one at a time.
 * @returns {any}
 */
export function loadNative() {
  const child = spawn("go", ["run", "."], { cwd: fileURLToPath(new URL(".", import.meta.url)), stdio: ["pipe", "pipe", "inherit"] });
  const answers = createInterface({ input: child.stdout })[Symbol.asyncIterator]();

  /** @type {(operation: string, request?: object) => Promise<unknown>} */
  async function call(operation, request = {}) {
    /** @type {string[]} */
    const files = [];
    const json = JSON.stringify(request, (_key, node) => {
      if (node instanceof Uint8Array) return { $array: files.push(Buffer.from(node).toString("base64")) - 1 };
      return node instanceof Float64Array ? [...node] : node;
    });
    child.stdin.write(`${JSON.stringify({ operation, json, files })}\n`);
    const line = await answers.next();
    if (line.done) throw new Error("the native engine has stopped");
    const answer = JSON.parse(line.value);
    if (answer.error) throw new Error(answer.error);
    return JSON.parse(answer.json, (_key, node) => (node?.$array === undefined ? node : Float64Array.from(answer.arrays[node.$array] ?? [])));
  }
  const close = () => child.stdin.end();
  return new Proxy({}, { get: (_, name) => (name === "close" ? close : call.bind(null, String(name))) });
}
