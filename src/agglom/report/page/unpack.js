// The reverse of report/packing.py.

const GAP = 65535;

export function bytesOf(base64) {
  const letters = atob(base64);
  const bytes = new Uint8Array(letters.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = letters.charCodeAt(at);
  return bytes;
}

/** A table that is stored as one list a column, as one object a row. */
export function unpackTable(columns) {
  const names = Object.keys(columns);
  const rowAt = (at) => Object.fromEntries(names.map((name) => [name, columns[name][at]]));
  return columns[names[0]].map((_, at) => rowAt(at));
}

/** Seven bits to a byte, and a run of zeros as a zero and its length. */
export function unpackIntegers(base64) {
  const values = [];
  let number = 0;
  let place = 1;
  let isRunLength = false;
  for (const byte of bytesOf(base64)) {
    number += (byte & 127) * place;
    place *= 128;
    if (byte > 127) continue;
    if (isRunLength) {
      for (let count = 0; count < number; count++) values.push(0);
      isRunLength = false;
    } else if (number === 0) {
      isRunLength = true;
    } else {
      values.push(number);
    }
    number = 0;
    place = 1;
  }
  return values;
}

/** A curve's `distance`, and its series by their names in curves.parquet. */
export function unpackCurve({ low, step, spacing, series }) {
  const curve = {};
  for (const [name, base64] of Object.entries(series)) {
    const levels = new Uint16Array(bytesOf(base64).buffer);
    curve[name] = Array.from(levels, (level) => (level === GAP ? null : low + level * step));
  }
  curve.distance = curve.observed.map((_, at) => at * spacing);
  return curve;
}

/** What is stored under `key_of(...codes)`, or null. */
export function lookUp(stored, ...codes) {
  const key = codes.join("\n");
  return Object.hasOwn(stored, key) ? stored[key] : null;
}
