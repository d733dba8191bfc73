/** The options of a browser test that is too slow for every run. */
export const LONG = { skip: !process.env.DRIFTFIELD_LONG && "scripts/test.sh long runs it" };
