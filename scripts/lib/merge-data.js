// node merge-data.js FILE.wasm … joins the data segments of Go's WebAssembly, in place, and clears its source lines.
//
// The linker leaves out each short run of zeros, which makes some 70,000 segments. Their
// headers do not compress and the zeros do, so one segment is 7% less to download.

import { readFile, writeFile } from "node:fs/promises";
import { clearSourceLines } from "./source-lines.js";

const HEADER_BYTES = 8;
const DATA_SECTION = 11;
const I32_CONST = 0x41;
const END = 0x0b;

/**
 * A whole number in LEB128. Five bytes hold any that is below 2³¹, signed or not.
 * @param {number} value
 */
const encode = (value) => [0, 7, 14, 21, 28].map((shift) => ((value >> shift) & 0x7f) | (shift < 28 ? 0x80 : 0));

/** @param {Buffer} bytes */
function cursor(bytes) {
  let at = 0;
  return {
    done: () => at >= bytes.length,
    /** @param {number} length */
    take: (length) => bytes.subarray(at, (at += length)),
    number() {
      for (let value = 0, shift = 0; ; shift += 7) {
        value |= (bytes[at] & 0x7f) << shift;
        if (bytes[at++] < 0x80) return value;
      }
    },
  };
}

/** @param {Buffer} section */
function merged(section) {
  const input = cursor(section);
  const segments = Array.from({ length: input.number() }, () => {
    const [mode, opcode, offset, end] = [input.number(), input.number(), input.number(), input.number()];
    if (mode !== 0 || opcode !== I32_CONST || end !== END) throw new Error("a data segment is not at a constant address");
    return { offset, bytes: input.take(input.number()) };
  });
  const first = segments.reduce((least, { offset }) => Math.min(least, offset), Infinity);
  const last = segments.reduce((most, { offset, bytes }) => Math.max(most, offset + bytes.length), 0);
  const memory = Buffer.alloc(last - first);
  for (const { offset, bytes } of segments) memory.set(bytes, offset - first);
  clearSourceLines(memory);
  return Buffer.concat([Buffer.from([1, 0, I32_CONST, ...encode(first), END, ...encode(memory.length)]), memory]);
}

for (const path of process.argv.slice(2)) {
  const input = cursor(await readFile(path));
  const parts = [input.take(HEADER_BYTES)];
  while (!input.done()) {
    const id = input.number();
    const given = input.take(input.number());
    const section = id === DATA_SECTION ? merged(given) : given;
    parts.push(Buffer.from([id, ...encode(section.length)]), section);
  }
  await writeFile(path, Buffer.concat(parts));
}
