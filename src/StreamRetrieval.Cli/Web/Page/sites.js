// Each site's recent spectra: a strip of phase, then cloud base and water path, each with a band of one standard deviation.
import { byId, element, soon } from './dom.js';

/** @typedef {{site: string, time: number, phase: number} & Record<string, any>} Point */
/** @typedef {{points: Point[], canvas: HTMLCanvasElement}} Site */

const MOST_POINTS = 900, MOST_SITES = 24, LEFT = 44, QUIET = '#9db0c2', LINE = '#263646', LIQUID = 2, ICE = 5;

export class Sites {
  /** @type {Map<string, Site>} */
  #sites = new Map();
  /** @type {import('./dom.js').Phase[]} */
  #phases = [];
  #redraw = soon(() => this.#sites.forEach(site => this.#draw(site)));

  constructor() { window.addEventListener('resize', this.#redraw); }

  /** @param {import('./dom.js').Phase[]} phases */
  reset(phases) {
    this.#phases = phases;
    this.#sites.clear();
    byId('sites').replaceChildren();
  }

  /** @param {Point} point */
  add(point) {
    let site = this.#sites.get(point.site);
    if (!site && this.#sites.size < MOST_SITES) {
      this.#sites.set(point.site, site = { points: [], canvas: document.createElement('canvas') });
      Object.assign(site.canvas, { role: 'img', ariaLabel: `Phase, cloud base and water path over ${point.site}` });
      byId('sites').append(element('h3', point.site), site.canvas);
    }
    if (site && site.points.push(point) > MOST_POINTS) site.points.shift();
    this.#redraw();
  }

  /** @param {Site} site */
  #draw({ points, canvas }) {
    const [width, height] = [canvas.clientWidth, canvas.clientHeight];
    [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
    const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.font = '12px system-ui, sans-serif';
    const times = points.map(point => point.time);
    const [start, span] = [Math.min(...times), Math.max(Math.max(...times) - Math.min(...times), 600_000)];
    const dash = Math.max((width - LEFT) * 20_000 / span, 2);
    const x = (/** @type {number} */ time) => LEFT + (width - LEFT - dash) * (time - start) / span;
    const write = (/** @type {string} */ text, /** @type {number} */ left, /** @type {number} */ y, /** @type {CanvasTextAlign} */ align = 'left', colour = QUIET) =>
      Object.assign(pen, { fillStyle: colour, textAlign: align }).fillText(text, left, y);
    const fill = (/** @type {string} */ colour, /** @type {[number, number, number, number]} */ ...box) => Object.assign(pen, { fillStyle: colour }).fillRect(...box);

    /** @param {string} title @param {number} top @param {[string, (point: Point) => number][]} series Each a value's name, and the phase whose colour it takes. */
    const panel = (title, top, series) => {
      const largest = Math.max(1, ...points.flatMap(point => series.map(([name]) => point[name] ?? 0)));
      const step = 10 ** Math.floor(Math.log10(largest));
      const most = Math.ceil(1.1 * largest / step) * step;
      const y = (/** @type {number} */ value) => top + 82 * (1 - Math.min(Math.max(value / most, 0), 1));
      write(title, LEFT, top - 6);
      for (const tick of [0, most / 2, most]) {
        fill(LINE, LEFT, y(tick), width, 1);
        write(String(tick), LEFT - 6, y(tick) + 4, 'right');
      }
      for (const [name, phaseOf] of series) {
        for (const point of points.filter(point => point[name] > 0.05)) {
          const [colour, value, sd] = [this.#phases[phaseOf(point)].colour, point[name], point[`${name}Sd`]];
          fill(`${colour}22`, x(point.time), y(value + sd), dash, y(value - sd) - y(value + sd));
          fill(colour, x(point.time), y(value) - 1, dash, 2);
        }
      }
    };

    write('phase', LEFT - 6, 17, 'right');
    for (const point of points) fill(this.#phases[point.phase].colour, x(point.time), 6, dash, 14);
    panel('cloud base, m', 48, [['base', point => point.phase]]);
    panel('water path, g/m²', 162, [['ice', () => ICE], ['liquid', () => LIQUID]]);
    write('liquid', width - 30, 156, 'right', this.#phases[LIQUID].colour);
    write('ice', width - 2, 156, 'right', this.#phases[ICE].colour);
    write(new Date(start).toISOString().slice(0, 16).replace('T', ' '), LEFT, 262);
    write(`${new Date(start + span).toISOString().slice(11, 16)} UTC`, width - 2, 262, 'right');
  }
}
