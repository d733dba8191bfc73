/**
 * What some parts add to the report, in their order.
 * @param {import("../types.js").Part[]} parts
 */
export async function summaryOf(parts) {
  return (await Promise.all(parts.map((part) => part.summary?.() ?? []))).flat();
}
