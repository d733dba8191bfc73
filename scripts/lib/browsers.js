// The oldest browsers that Driftfield supports. The build lowers syntax for them, and support/lint.js finds what it cannot lower.

/** By their names in MDN's compatibility data, which esbuild knows too. */
export const OLDEST = { chrome: "111", firefox: "115", safari: "16.4" };

export const buildTarget = Object.entries(OLDEST).map(([name, version]) => name + version);
