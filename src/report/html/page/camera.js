// What part of the model a plan shows. The model's +y is up.

/** A camera does not change: each move gives a new one. */
export class Camera {
  /**
   * @param {{width: number, height: number}} size In CSS pixels.
   * @param {number} x The middle of the view, in the model.
   * @param {number} y
   * @param {number} scale Pixels for each length unit.
   */
  constructor({ width, height }, x, y, scale) {
    this.width = width;
    this.height = height;
    this.x = x;
    this.y = y;
    this.scale = scale;
  }

  /**
   * @param {{width: number, height: number}} size
   * @param {Box} box
   * @param {ModelFile} file A box without width or height shows 20 m.
   */
  static fitting(size, [left, bottom, right, top], file) {
    const margin = 0.1 * Math.min(size.width, size.height);
    // The north arrow stands in the margin at the side.
    const side = Math.max(margin, 0.11 * Math.min(size.width, 640));
    const scale = Math.min((size.width - 2 * side) / (right - left), (size.height - 2 * margin) / (top - bottom));
    const isUsable = scale > 0 && scale < Infinity;
    return new Camera(size, (left + right) / 2, (bottom + top) / 2, isUsable ? scale : (file.metres * margin) / 2 || 1);
  }

  /** @param {number} x */
  across(x) {
    return this.width / 2 + (x - this.x) * this.scale;
  }

  /** @param {number} y */
  down(y) {
    return this.height / 2 - (y - this.y) * this.scale;
  }

  /**
   * The place in the model under a pixel.
   * @param {number} across
   * @param {number} down
   */
  placeAt(across, down) {
    return [this.x + (across - this.width / 2) / this.scale, this.y - (down - this.height / 2) / this.scale];
  }

  /** @returns {Box} */
  box() {
    const [[left, top], [right, bottom]] = [this.placeAt(0, 0), this.placeAt(this.width, this.height)];
    return [left, bottom, right, top];
  }

  /**
   * @param {number} across
   * @param {number} down
   */
  sees(across, down) {
    return across >= 0 && across <= this.width && down >= 0 && down <= this.height;
  }

  /** @param {Box} box */
  seesBox([left, bottom, right, top]) {
    return (
      this.across(right) >= 0 &&
      this.across(left) <= this.width &&
      this.down(bottom) >= 0 &&
      this.down(top) <= this.height
    );
  }

  /**
   * Adds a line of the model to a path. A canvas calculates in single precision, so a line to a far point is first cut
   * to a circle around the view.
   * @param {CanvasRenderingContext2D} pen
   * @param {number} x1
   * @param {number} y1
   * @param {number} x2
   * @param {number} y2
   */
  traceLine(pen, x1, y1, x2, y2) {
    const [across, down] = [this.across(x1), this.down(y1)];
    const [dx, dy] = [this.across(x2) - across, this.down(y2) - down];
    const squared = dx * dx + dy * dy;
    if (squared === 0) return;
    const nearest = -(across * dx + down * dy) / squared;
    const reach = (this.width + this.height) / Math.sqrt(squared);
    const [start, end] = [Math.max(0, nearest - reach), Math.min(1, nearest + reach)];
    pen.moveTo(across + start * dx, down + start * dy);
    pen.lineTo(across + end * dx, down + end * dy);
  }

  /**
   * Moves the drawing by so many pixels.
   * @param {number} across
   * @param {number} down
   */
  panned(across, down) {
    return new Camera(this, this.x - across / this.scale, this.y + down / this.scale, this.scale);
  }

  /**
   * Changes the scale, and leaves the place under a pixel where it is.
   * @param {number} scale
   * @param {number} across
   * @param {number} down
   */
  zoomed(scale, across, down) {
    const [x, y] = this.placeAt(across, down);
    return new Camera(this, x, y, scale).panned(across - this.width / 2, down - this.height / 2);
  }
}

/**
 * @param {Box} box
 * @param {number[]} place
 */
export function contains([left, bottom, right, top], [x, y]) {
  return x >= left && x <= right && y >= bottom && y <= top;
}

/**
 * @param {Box} outer
 * @param {Box} inner
 */
export function encloses(outer, [left, bottom, right, top]) {
  return contains(outer, [left, bottom]) && contains(outer, [right, top]);
}

/**
 * The next number that is 1, 2 or 5 times a power of ten.
 * @param {number} number
 */
export function roundUp(number) {
  const power = 10 ** Math.floor(Math.log10(number));
  return power * ([1, 2, 5].find((digit) => digit * power >= number) ?? 10);
}

/**
 * A number that the pixels of one square of the view have in common.
 * @param {number} across
 * @param {number} down
 * @param {number} side
 */
export function cellOf(across, down, side) {
  return Math.floor(down / side) * 65536 + Math.floor(across / side);
}
