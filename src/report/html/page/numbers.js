// Reads the numbers that `../packing.rs` wrote.

/**
 * Gives a function that gives the next number at each call.
 * @param {string} base64
 */
export function numberReader(base64) {
  const bytes = atob(base64);
  let at = 0;
  // Multiplying keeps 53 bits, where shifting would keep 32.
  return () => {
    for (let number = 0, weight = 1; ; weight *= 128) {
      const byte = bytes.charCodeAt(at++);
      number += (byte & 127) * weight;
      if (!(byte & 128)) return number;
    }
  };
}

/** @param {number} zigzag */
export function signed(zigzag) {
  return zigzag % 2 ? -(zigzag + 1) / 2 : zigzag / 2;
}
