// Clears the source file and line of every instruction, and the names of most functions, from a Go program's memory image.
//
// Go keeps them even under -ldflags=-s, to print stacks. No worker shows a stack, and the runtime
// reads a missing table as "?". The tables that it needs to run, those of stack sizes, pointers
// and inlining, stay. So do the names that it reads: those of reflect's stubs, and of the functions
// that it marks with a kind, such as wrappers. The layout is that of pcHeader and _func in Go's package runtime.

/** The header starts with Go 1.20's magic number, then the sizes of an instruction and of a pointer. */
const SIGNATURE = Buffer.of(0xf1, 0xff, 0xff, 0xff, 0, 0, 1, 8);
/** Places in the header: of the number of functions, and of the offset at which each part starts. */
const HEADER = { count: 8, names: 32, units: 40, tables: 56, functions: 64, size: 72 };
/** Places in a function's record. It ends with the offsets of `extraCount` further tables. */
const FUNCTION = { name: 4, stack: 16, file: 20, line: 24, extraCount: 28, unit: 32, startLine: 36, kind: 40, extras: 44 };

/** @param {Buffer} memory Changed in place. */
export function clearSourceLines(memory) {
  const start = memory.indexOf(SIGNATURE);
  const image = memory.subarray(start);
  const word = (/** @type {number} */ at) => image.readUInt32LE(at);
  if (start < 0 || word(HEADER.names) < HEADER.size || word(HEADER.names) > 2 * HEADER.size) {
    throw new Error("this Go toolchain lays out its table of functions in another way: update source-lines.js");
  }
  const [tables, functions] = [word(HEADER.tables), word(HEADER.functions)];
  const given = Buffer.from(image.subarray(tables, functions));
  const names = Buffer.from(image.subarray(word(HEADER.names), word(HEADER.units)));
  image.fill(0, word(HEADER.names), functions);

  // Functions share equal tables, so all are cleared and then those still in use are put back.
  const keep = (/** @type {number} */ offset) => offset && given.copy(image, tables + offset, offset, endOfTable(given, offset));
  for (let i = 0; i < word(HEADER.count); i++) {
    const record = functions + word(functions + 8 * i + 4);
    const from = word(record + FUNCTION.name);
    const name = names.toString("latin1", from, names.indexOf(0, from));
    if (image[record + FUNCTION.kind] || name.startsWith("reflect.")) image.write(name, word(HEADER.names) + from, "latin1");
    keep(word(record + FUNCTION.stack));
    for (let k = 0; k < word(record + FUNCTION.extraCount); k++) keep(word(record + FUNCTION.extras + 4 * k));
    for (const field of [FUNCTION.file, FUNCTION.line, FUNCTION.unit, FUNCTION.startLine]) image.writeUInt32LE(0, record + field);
  }
}

/**
 * A table is pairs of variable-length numbers, and ends with a zero in place of a later pair.
 * @param {Buffer} bytes
 * @param {number} at
 */
function endOfTable(bytes, at) {
  do {
    for (let numbers = 0; numbers < 2; at++) if (bytes.readUInt8(at) < 0x80) numbers++;
  } while (bytes[at] !== 0);
  return at + 1;
}
