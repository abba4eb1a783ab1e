// Writes labels into a drawing, each only where no earlier one stands.

const LINE_HEIGHT = 12;

export class Lettering {
  /** @type {Box[]} */
  #taken = [];

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {{width: number, height: number}} size
   */
  constructor(pen, size) {
    this.pen = pen;
    this.size = size;
  }

  /**
   * Writes lines around a pixel, or to its right. It tells whether there was room.
   * @param {string[]} lines
   * @param {number} across
   * @param {number} down
   * @param {{fill: string, angle?: number, isToTheRight?: boolean, widest?: number}} style
   */
  write(lines, across, down, { fill, angle = 0, isToTheRight = false, widest = Infinity }) {
    const { pen, size } = this;
    pen.font = "10.5px system-ui, sans-serif";
    const [width, height] = [Math.max(...lines.map((line) => pen.measureText(line).width)), LINE_HEIGHT * lines.length];
    const [cosine, sine] = [Math.abs(Math.cos(angle)), Math.abs(Math.sin(angle))];
    const [reachX, reachY] = [(width * cosine + height * sine) / 2 + 2, (width * sine + height * cosine) / 2];
    const middle = isToTheRight ? across + width / 2 : across;
    const [left, top, right, bottom] = [middle - reachX, down - reachY, middle + reachX, down + reachY];
    if (width > widest || left < 0 || top < 0 || right > size.width || bottom > size.height) return false;
    if (this.#taken.some((box) => box[0] < right && left < box[2] && box[1] < bottom && top < box[3])) return false;
    this.#taken.push([left, top, right, bottom]);

    pen.save();
    pen.translate(middle, down);
    pen.rotate(angle);
    Object.assign(pen, { fillStyle: fill, strokeStyle: "#fffb", lineWidth: 3, lineJoin: "round" });
    Object.assign(pen, { textAlign: "left", textBaseline: "middle" });
    lines.forEach((line, index) => {
      const y = LINE_HEIGHT * (index + 0.5) - height / 2;
      pen.strokeText(line, -width / 2, y);
      pen.fillText(line, -width / 2, y);
    });
    pen.restore();
    return true;
  }
}

/**
 * The angle at which text along a line reads from left to right.
 * @param {number} across
 * @param {number} down
 */
export function readingAngle(across, down) {
  return Math.atan(down / across) || 0;
}
