// Turns mouse, touch and keys into moves of a plan.

/**
 * All in pixels from the plan's top left corner.
 * @typedef {object} Steerable
 * @property {(across: number, down: number) => void} pan
 * @property {(factor: number, across?: number, down?: number) => void} zoom
 * @property {() => void} fit
 * @property {(across: number, down: number) => void} tap
 * @property {(across: number, down: number) => void} hover
 */

export const ZOOM_STEP = 1.6;
/** In pixels: one press of an arrow key, and how far a click may slip before it is a drag. */
const PAN_STEP = 60;
const SLIP = 4;

/**
 * @param {HTMLElement} surface
 * @param {Steerable} plan
 */
export function steer(surface, plan) {
  /** @param {MouseEvent} event */
  const pixel = ({ clientX, clientY }) => {
    const { left, top } = surface.getBoundingClientRect();
    return /** @type {[number, number]} */ ([clientX - left, clientY - top]);
  };
  followPointers(surface, plan, pixel);
  followKeys(surface, plan);
  surface.addEventListener("dblclick", (event) => isOnButton(event) || plan.zoom(2, ...pixel(event)));
  surface.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY : 30 * event.deltaY;
      // A pinch on a touchpad arrives as small turns of the wheel with the control key.
      const turn = Math.max(-150, Math.min(150, event.ctrlKey ? 4 * pixels : pixels));
      plan.zoom(Math.exp(-turn / 350), ...pixel(event));
    },
    { passive: false },
  );
}

/** @param {Event} event */
function isOnButton({ target }) {
  return target instanceof Element && target.closest("button") !== null;
}

/**
 * @param {HTMLElement} surface
 * @param {Steerable} plan
 * @param {(event: MouseEvent) => [number, number]} pixel
 */
function followPointers(surface, plan, pixel) {
  /** @type {Map<number, [number, number]>} */
  const pressed = new Map();
  let isDragging = false;

  surface.addEventListener("pointerdown", (event) => {
    if (isOnButton(event) || event.button > 1) return;
    isDragging = pressed.size > 0;
    pressed.set(event.pointerId, pixel(event));
    surface.setPointerCapture(event.pointerId);
  });
  surface.addEventListener("pointermove", (event) => {
    const [last, now] = [pressed.get(event.pointerId), pixel(event)];
    if (!last) return plan.hover(...now);
    isDragging ||= Math.hypot(now[0] - last[0], now[1] - last[1]) > SLIP;
    if (!isDragging) return;
    pressed.set(event.pointerId, now);
    const other = [...pressed.values()].find((place) => place !== now);
    if (!other) return plan.pan(now[0] - last[0], now[1] - last[1]);
    const [before, after] = [last, now].map(([across, down]) => Math.hypot(across - other[0], down - other[1]));
    plan.pan((now[0] - last[0]) / 2, (now[1] - last[1]) / 2);
    if (before > 0 && after > 0) plan.zoom(after / before, (now[0] + other[0]) / 2, (now[1] + other[1]) / 2);
  });
  surface.addEventListener("pointerup", (event) => {
    if (pressed.delete(event.pointerId) && !isDragging) plan.tap(...pixel(event));
  });
  surface.addEventListener("pointercancel", (event) => pressed.delete(event.pointerId));
}

/**
 * @param {HTMLElement} surface
 * @param {Steerable} plan
 */
function followKeys(surface, plan) {
  bindKeys(surface, {
    ArrowLeft: () => plan.pan(PAN_STEP, 0),
    ArrowRight: () => plan.pan(-PAN_STEP, 0),
    ArrowUp: () => plan.pan(0, PAN_STEP),
    ArrowDown: () => plan.pan(0, -PAN_STEP),
  });
  bindKeys(document.body, {
    "+": () => plan.zoom(ZOOM_STEP),
    "=": () => plan.zoom(ZOOM_STEP),
    "-": () => plan.zoom(1 / ZOOM_STEP),
    0: () => plan.fit(),
  });
}

/**
 * Leaves the browser's shortcuts alone, and the typing by which a menu is searched.
 * @param {HTMLElement} scope
 * @param {Record<string, () => void>} actions By key. Letters are in lower case.
 */
export function bindKeys(scope, actions) {
  scope.addEventListener("keydown", (event) => {
    const act = actions[event.key] ?? actions[event.key.toLowerCase()];
    if (!act || event.ctrlKey || event.metaKey || event.altKey || event.target instanceof HTMLSelectElement) return;
    event.preventDefault();
    act();
  });
}
