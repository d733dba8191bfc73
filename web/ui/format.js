/** Numbers and units as a reader wants them. */

/** @typedef {{value?: number, length?: number, time?: number}} UnitPowers */
/** @typedef {{value?: string, length?: string, time?: string}} Units */

/** @param {number} power An integer. */
export function superscript(power) {
  return String(power).replace(/./g, (digit) => (digit === "-" ? "⁻" : "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)]));
}

/**
 * @param {number} value
 * @param {number} digits Significant digits to keep.
 */
export function roundTo(value, digits) {
  return Number(value.toPrecision(digits));
}

const decimal = new Intl.NumberFormat("en", { maximumFractionDigits: 20 });

/**
 * Rounds to significant digits, but keeps every digit before the point: 0.413, −12,535, 8.4×10⁻⁶.
 * @param {number} value
 * @param {number} [digits]
 * @returns {string}
 */
export function formatNumber(value, digits = 3) {
  if (Number.isNaN(value)) return "–";
  if (value < 0) return `−${formatNumber(-value, digits)}`;
  if (value === Infinity) return "∞";
  if (value === 0) return "0";
  if (value < 1e-4 || value >= 1e7) {
    const [mantissa, power] = value
      .toExponential(digits - 1)
      .split("e")
      .map(Number);
    return `${mantissa === 1 ? "" : `${mantissa}×`}10${superscript(power)}`;
  }
  return decimal.format(value >= 10 ** digits ? Math.round(value) : roundTo(value, digits));
}

/**
 * Spells a unit from its powers: {length: 1, time: -1} gives "km/day".
 * It is empty when the quantity is a pure number or a unit that it needs has no name.
 * @param {UnitPowers} powers
 * @param {Units} units
 */
export function formatUnit(powers, units) {
  const used = /** @type {const} */ (["value", "length", "time"]).filter((kind) => powers[kind]);
  if (used.some((kind) => !units[kind])) return "";
  /** @param {number} sign */
  const side = (sign) =>
    used
      .map((kind) => ({ name: units[kind] ?? "", power: sign * (powers[kind] ?? 0) }))
      .filter(({ power }) => power > 0)
      .map(({ name, power }) => (power === 1 ? name : bracket(name) + superscript(power)))
      .join("·");
  return side(-1) ? `${side(1) || "1"}/${side(-1)}` : side(1);
}

/** @param {string} name */
function bracket(name) {
  return /[/ ·]/.test(name) ? `(${name})` : name;
}

/**
 * A number with its unit, if it has one: "250 km/day".
 * @param {number} value
 * @param {string} [unit]
 */
export function formatQuantity(value, unit) {
  return unit ? `${formatNumber(value)} ${unit}` : formatNumber(value);
}

/**
 * An axis or column label with its unit, if it has one: "time lag u (day)".
 * @param {string} label
 * @param {string} [unit]
 */
export function withUnit(label, unit) {
  return unit ? `${label} (${unit})` : label;
}

/**
 * Reads a typed number, with either minus sign and either decimal mark. Anything else is NaN,
 * and so is "1,000", which could mean one or a thousand.
 * @param {string} text
 */
export function parseNumber(text) {
  const plain = text.trim().replace("−", "-");
  if (/^[+-]?[1-9]\d{0,2},\d{3}$/.test(plain)) return NaN;
  const pointed = plain.replace(",", ".");
  const value = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(pointed) ? Number(pointed) : NaN;
  return Number.isFinite(value) ? value : NaN;
}

const tenths = new Intl.NumberFormat("en", { minimumFractionDigits: 1, maximumFractionDigits: 1 });

/**
 * A log-likelihood or a criterion. Only differences matter, so all have one decimal.
 * @param {number} value
 */
export function formatScore(value) {
  return tenths.format(Math.abs(value) < 0.05 ? 0 : value).replace("-", "−");
}

/** @param {number} share */
export function percent(share) {
  return `${formatNumber(100 * share)}%`;
}
