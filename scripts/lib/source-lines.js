// Clears from a Go program's memory image what serves only to print stacks: the source file and line of every
// instruction, and most functions' names, inlined calls and descriptions of their arguments.
//
// Go keeps them even under -ldflags=-s. No worker shows a stack, and the runtime reads a missing table as "?".
// The tables that it needs to run, those of stack sizes and pointers, stay. So does all that describes reflect's
// functions and those that the runtime marks with a kind, such as wrappers, since it reads their names and `recover`
// counts their frames. The layout is that of pcHeader and _func in Go's package runtime.

/** The header starts with Go 1.20's magic number, then the sizes of an instruction and of a pointer. */
const SIGNATURE = Buffer.of(0xf1, 0xff, 0xff, 0xff, 0, 0, 1, 8);
/** Places in the header: of the number of functions, and of the offset at which each part starts. */
const HEADER = { count: 8, names: 32, units: 40, tables: 56, functions: 64, size: 72 };
/** Places in a function's record. It ends with the offsets of `extraCount` further tables, and then of `dataCount` blocks of data. */
const FUNCTION = { name: 4, stack: 16, file: 20, line: 24, extraCount: 28, unit: 32, startLine: 36, kind: 40, dataCount: 43, extras: 44 };
/** Positions among those tables and blocks, as in Go's internal/abi. WebAssembly is never preempted, so it needs no safe points either. */
const FOR_STACKS = { tables: [0, 2, 3], data: [3, 5, 6] };
const NO_DATA = 0xffffffff;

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
    else forget(image.subarray(record));
    keep(word(record + FUNCTION.stack));
    for (let k = 0; k < word(record + FUNCTION.extraCount); k++) keep(word(record + FUNCTION.extras + 4 * k));
    for (const field of [FUNCTION.file, FUNCTION.line, FUNCTION.unit, FUNCTION.startLine]) image.writeUInt32LE(0, record + field);
  }
}

/** @param {Buffer} record A function's, which loses its name and whatever else only a printed stack would show. */
function forget(record) {
  const [tables, blocks] = [record.readUInt32LE(FUNCTION.extraCount), record[FUNCTION.dataCount]];
  record.writeUInt32LE(0, FUNCTION.name);
  for (const k of FOR_STACKS.tables) if (k < tables) record.writeUInt32LE(0, FUNCTION.extras + 4 * k);
  for (const k of FOR_STACKS.data) if (k < blocks) record.writeUInt32LE(NO_DATA, FUNCTION.extras + 4 * (tables + k));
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
