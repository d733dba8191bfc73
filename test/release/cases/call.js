/**
 * The case of one call. Its name begins with the operation's, so that a pattern can pick it.
 * @param {string} operation
 * @param {string} label
 * @param {object | ((df: any) => Promise<object>)} request A function makes it from earlier calls.
 * @param {Partial<import("../pin.js").Case>} [options]
 * @returns {import("../pin.js").Case}
 */
export function call(operation, label, request, options) {
  return { name: `${operation}: ${label}`, run: async (df) => df[operation](typeof request === "function" ? await request(df) : request), ...options };
}
