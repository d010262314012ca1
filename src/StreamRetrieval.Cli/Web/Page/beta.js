// The last finished scene's beta against temperature. It is flat where clouds are all ice, and rises where they hold drops.
import { byId, soon } from './dom.js';

/** @typedef {{celsius: number, mean: number, sd: number, fraction: number | null}} Bin */
/** @typedef {{scene: string, threshold: number | null, points: Bin[]}} Curve */

const LEFT = 44, BOTTOM = 22, QUIET = '#9db0c2', LINE = '#263646', ICE = '#9ad4f5', LIQUID = '#e69f00';

export class BetaPlot {
  /** @type {Curve | null} */
  #curve = null;
  #redraw = soon(() => this.#draw());

  constructor() { window.addEventListener('resize', this.#redraw); }

  /** @param {Curve | null} curve */
  show(curve) {
    this.#curve = curve;
    byId('beta').hidden = !curve?.points.length;
    byId('beta-scene').textContent = !curve ? 'No scene has ended yet.'
      : curve.threshold === null ? `${curve.scene}: too little thin, cold cloud for an all-ice baseline.` : `${curve.scene}: beta against °C, with the share of liquid.`;
    this.#redraw();
  }

  #draw() {
    if (!this.#curve?.points.length) return;
    const { points, threshold } = this.#curve;
    const canvas = /** @type {HTMLCanvasElement} */ (byId('beta'));
    const [width, height] = [canvas.clientWidth, canvas.clientHeight];
    [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
    const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.font = '12px system-ui, sans-serif';
    const low = Math.floor(10 * Math.min(1, ...points.map(bin => bin.mean - bin.sd))) / 10;
    const high = Math.ceil(10 * Math.max(1.2, ...points.map(bin => bin.mean + bin.sd))) / 10;
    const x = (/** @type {number} */ celsius) => LEFT + (width - LEFT) * (celsius + 72) / 54;
    const y = (/** @type {number} */ beta) => 8 + (height - BOTTOM - 8) * (high - beta) / (high - low);
    const write = (/** @type {string} */ text, /** @type {number} */ left, /** @type {number} */ top, /** @type {CanvasTextAlign} */ textAlign, fillStyle = QUIET) =>
      Object.assign(pen, { fillStyle, textAlign }).fillText(text, left, top);
    const fill = (/** @type {string} */ fillStyle, /** @type {[number, number, number, number]} */ ...box) => Object.assign(pen, { fillStyle }).fillRect(...box);

    for (const tick of [low, (low + high) / 2, high]) {
      fill(LINE, LEFT, y(tick), width, 1);
      write(tick.toFixed(2), LEFT - 6, y(tick) + 4, 'right');
    }
    for (let celsius = -70; celsius <= -30; celsius += 10) write(String(celsius), x(celsius), height - 4, 'center');
    if (threshold !== null) fill(`${LIQUID}88`, LEFT, y(threshold), width, 1);
    for (const { celsius, mean, sd, fraction } of points) {
      const colour = fraction ? LIQUID : ICE;
      fill(`${colour}55`, x(celsius) - 1, y(mean + sd), 2, y(mean - sd) - y(mean + sd));
      fill(colour, x(celsius) - 3, y(mean) - 3, 6, 6);
      if (fraction) write(`${Math.round(100 * fraction)}%`, x(celsius) - 3, y(mean) - 7, 'right', LIQUID);
    }
  }
}
