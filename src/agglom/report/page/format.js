// Numbers and words as the page writes them.

export function isMissing(value) {
  return value === null || value === undefined || value === "";
}

function withMinusSign(text) {
  return text.replaceAll("-", "−");
}

/** Whole numbers in full, and others to three significant digits. */
export function format(value) {
  if (isMissing(value)) return "";
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (typeof value === "string") return value;
  if (Number.isInteger(value) || Math.abs(value) >= 999.5) {
    return withMinusSign(Math.round(value).toLocaleString("en-US"));
  }
  return withMinusSign(Math.abs(value) < 1e-4 ? value.toExponential(2) : value.toPrecision(3));
}

/** A p or q, without trailing zeros: 999 draws give 0.001, and no more digits than that. */
export function probability(value) {
  return value >= 1e-4 ? String(Number(value.toPrecision(3))) : format(value);
}

export function percent(share) {
  const isNearAnEnd = (share > 0 && share < 0.01) || (share > 0.99 && share < 1);
  return withMinusSign(`${(100 * share).toFixed(isNearAnEnd ? 1 : 0)}%`);
}

/** "7.1 (5.0 to 10.2)", or the value alone if it has no interval. */
export function withInterval({ value, low, high }, write = format) {
  if (isMissing(value)) return "";
  if (isMissing(low) || isMissing(high)) return write(value);
  return `${write(value)} (${write(low)} to ${write(high)})`;
}

export function capitalised(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** The change that multiplies by this factor, such as +28% or −7%. */
export function signedPercent(factor) {
  const change = Math.round(100 * (factor - 1));
  return withMinusSign(`${change > 0 ? "+" : ""}${(change || 0).toLocaleString("en-US")}%`);
}

/** A ratio to two digits, and to three where it begins with 1 and the third matters. */
export function times(ratio) {
  if (ratio >= 19.95 || ratio === 0) return format(Math.round(ratio));
  if (ratio < 0.995) return ratio.toPrecision(2);
  return ratio.toFixed(ratio < 1.2 ? 2 : 1);
}

/** An index near 0, to two digits and at most four decimals. */
export function twoDigits(index) {
  const rounded = Number(Number(index.toPrecision(2)).toFixed(4));
  return withMinusSign(String(rounded || 0));
}
