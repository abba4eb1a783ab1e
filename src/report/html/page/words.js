// Counts, lengths and sentences as the page writes them.

/** @param {number} count */
export function grouped(count) {
  return count.toLocaleString("en-US");
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function amount(count, noun) {
  return `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/**
 * Gives a message its capital, unless it starts with a name such as `mvdXML`.
 * @param {string} text
 */
export function sentence(text) {
  return text.replace(/^[a-z](?=[a-z-]*(\s|$))/, (letter) => letter.toUpperCase());
}

/**
 * To the millimetre or better.
 * @param {number} value
 * @param {ModelFile} file
 */
export function coordinate(value, { metres }) {
  return value.toFixed(Math.min(9, Math.max(1, Math.ceil(Math.log10(metres * 1000)))));
}

/**
 * A length to three digits. A metric one is given in the unit that suits its size.
 * @param {number} length
 * @param {ModelFile} file
 */
export function distance(length, { unit, metres }) {
  /** @param {number} number */
  const rounded = (number) =>
    number < 1e15 ? number.toLocaleString("en-US", { maximumSignificantDigits: 3 }) : number.toExponential(2);
  if (!/^[mcdk]?m$/.test(unit)) return `${rounded(length)} ${unit}`;
  const inMetres = length * metres;
  if (inMetres < 0.9995) return `${rounded(inMetres * 1000)} mm`;
  return inMetres < 999.5 ? `${rounded(inMetres)} m` : `${rounded(inMetres / 1000)} km`;
}

/**
 * A multiple of a round step, without the noise of its arithmetic.
 * @param {number} number
 */
export function roundNumber(number) {
  return String(Number(number.toPrecision(12)));
}

/**
 * As designers write it: `1+234.5` in metres, and `12+34.5` in feet.
 * @param {number} value In the model's unit.
 * @param {ModelFile} file
 */
export function station(value, { metres }) {
  const [length, digits] = Math.abs(metres / 0.3048 - 1) < 1e-4 ? [value, 2] : [value * metres, 3];
  const [whole, fraction] = Math.abs(length)
    .toFixed(3)
    .replace(/\.?0+$/, "")
    .split(".");
  const padded = whole.padStart(digits + 1, "0");
  return `${length < 0 ? "-" : ""}${padded.slice(0, -digits)}+${padded.slice(-digits)}${fraction ? `.${fraction}` : ""}`;
}
