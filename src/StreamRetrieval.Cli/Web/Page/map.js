// The latest scan of each sector, as the satellite saw it, with the coast and a graticule worked out from the pixels themselves.
import { byId, element, soon } from './dom.js';
import { layersFor } from './layers.js';

/** @typedef {import('./dom.js').Phase} Phase */
/** @typedef {{name: string, offset: number, step: number}} Scale */
/** @typedef {{scene: string, topic: string, time: string, tiles: Uint16Array[], lines: number, columns: number}} Scan */

const MISSING = 65535, MOST_SECTORS = 4, GRATICULE_DEGREES = 5;

export class ScanMap {
  #canvas = /** @type {HTMLCanvasElement} */ (byId('map'));
  #sector = /** @type {HTMLSelectElement} */ (byId('sector'));
  /** @type {Map<string, Scan>} */
  #scans = new Map();
  /** @type {Record<string, Scale & {index: number}>} */
  #scales = {};
  /** @type {Phase[]} */
  #phases = [];
  /** @type {import('./layers.js').Layer[]} */
  #layers = [];
  #chosen = 0;
  /** What is drawn: for each place on the canvas its tile, from 1, and its pixel in that; and how many tiles are done. */
  #shown = { scan: /** @type {Scan | undefined} */ (undefined), tile: new Uint16Array(), pixel: new Uint32Array(), done: 0 };
  #redraw = soon(() => this.#draw());

  constructor() {
    window.onresize = this.#redraw;
    this.#sector.onchange = () => this.#followSector();
    this.#canvas.onpointermove = this.#canvas.onpointerdown = event => this.#probe(event);
  }

  /** @param {Scale[]} scales @param {Phase[]} phases */
  reset(scales, phases) {
    this.#scales = Object.fromEntries(scales.map((scale, index) => [scale.name, { ...scale, index }]));
    this.#phases = phases;
    this.#layers = layersFor(phases);
    this.#scans.clear();
    this.#sector.replaceChildren();
    byId('layers').replaceChildren(...this.#layers.map((layer, index) => Object.assign(element('button', layer.label), { onclick: () => this.#choose(index) })));
    this.#choose(this.#chosen);
  }

  /** @param {{key: string, topic: string, scene: string, time: string, values: string}} message */
  add({ key, topic, scene, time, values }) {
    let scan = this.#scans.get(key);
    if (!scan) this.#sector.add(new Option(key, key));
    if (scan?.scene !== scene) this.#scans.set(key, scan = { scene, topic, time, tiles: [], lines: scan?.lines ?? 0, columns: scan?.columns ?? 0 });
    if (this.#scans.size > MOST_SECTORS) {
      this.#scans.delete(this.#sector.options[0].value);
      this.#sector.remove(0);
    }

    const tile = new Uint16Array(Uint8Array.from(atob(values), letter => letter.charCodeAt(0)).buffer);
    scan.tiles.push(tile);
    for (let at = 0, count = this.#count(tile); at < count; at++) {
      scan.lines = Math.max(scan.lines, tile[at] + 1);
      scan.columns = Math.max(scan.columns, tile[count + at] + 1);
    }
    this.#followSector();
  }

  /** @param {number} index */
  #topic(index) { return this.#layers[index].topic ?? 'imager'; }

  // A layer belongs to imagers or to sounders, so choosing a sector may change the layer, and the other way round.
  #followSector() {
    const topic = this.#scans.get(this.#sector.value)?.topic;
    if (topic === this.#topic(this.#chosen)) this.#redraw();
    else this.#choose(this.#layers.findIndex((_, index) => this.#topic(index) === topic));
  }

  /** @param {number} index */
  #choose(index) {
    this.#chosen = index;
    const suitable = [...this.#scans].filter(([, scan]) => scan.topic === this.#topic(index)).map(([key]) => key);
    if (suitable.length && !suitable.includes(this.#sector.value)) [this.#sector.value] = suitable;
    [...byId('layers').children].forEach((button, i) => button.setAttribute('aria-pressed', String(i === index)));
    byId('legend').replaceChildren(...this.#layers[index].legend());
    this.#shown.scan = undefined;
    this.#draw();
  }

  /** @param {Uint16Array} tile */
  #count(tile) { return tile.length / Object.keys(this.#scales).length; }

  /** @param {Uint16Array} tile @param {number} count @param {number} at @returns {import('./layers.js').Pixel} */
  #pixel(tile, count, at) {
    return name => {
      const { index, offset, step } = this.#scales[name];
      return tile[index * count + at] === MISSING ? NaN : offset + step * tile[index * count + at];
    };
  }

  /** @param {number} place @returns {import('./layers.js').Pixel | undefined} */
  #pixelAt(place) {
    const tile = this.#shown.scan?.tiles[this.#shown.tile[place] - 1];
    return tile && this.#pixel(tile, this.#count(tile), this.#shown.pixel[place]);
  }

  #draw() {
    const [canvas, scan] = [this.#canvas, this.#scans.get(this.#sector.value)];
    [canvas.hidden, byId('no-scan').hidden, this.#sector.hidden] = [!scan, !!scan, this.#scans.size < 2];
    byId('scene').textContent = scan ? `${this.#sector.value}, ${scan.time.slice(0, 16).replace('T', ' ')} UTC` : 'Latest scan';
    if (!scan) return;

    // Room is kept for the lines still to come, so that the map fills in and does not grow at each tile.
    const [width, height] = [scan.columns, Math.max(scan.lines, Math.round(0.8 * scan.columns))];
    if (this.#shown.scan !== scan || canvas.width !== width || canvas.height !== height) {
      [canvas.width, canvas.height] = [width, height];
      this.#shown = { scan, tile: new Uint16Array(width * height), pixel: new Uint32Array(width * height), done: 0 };
    }
    canvas.style.width = `${Math.min(byId('map-frame').clientWidth, Math.max(window.innerHeight - 270, 300) * width / height)}px`;

    const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d', { willReadFrequently: true }));
    const image = context.getImageData(0, 0, width, height);
    while (this.#shown.done < scan.tiles.length) this.#paint(scan.tiles[this.#shown.done++], image);
    context.putImageData(image, 0, 0);
  }

  /** @param {Uint16Array} tile @param {ImageData} image */
  #paint(tile, { data, width }) {
    const square = (/** @type {import('./layers.js').Pixel} */ of) => 1000 * Math.floor(of('latitude') / GRATICULE_DEGREES) + Math.floor(of('longitude') / GRATICULE_DEGREES);
    for (let at = 0, count = this.#count(tile); at < count; at++) {
      const [pixel, place] = [this.#pixel(tile, count, at), tile[at] * width + tile[count + at]];
      [this.#shown.tile[place], this.#shown.pixel[place]] = [this.#shown.done, at];
      const before = [place % width > 0 ? this.#pixelAt(place - 1) : undefined, this.#pixelAt(place - width)];
      const white = before.some(other => other && other('land') !== pixel('land')) ? 0.85 : before.some(other => other && square(other) !== square(pixel)) ? 0.16 : 0;
      data.set([...this.#layers[this.#chosen].colour(pixel).map(value => value + (255 - value) * white), 255], 4 * place);
    }
  }

  /** @param {PointerEvent} event */
  #probe({ offsetX, offsetY }) {
    const { width, clientWidth } = this.#canvas;
    const pixel = this.#pixelAt(Math.floor(offsetY * width / clientWidth) * width + Math.floor(offsetX * width / clientWidth));
    if (!pixel) return;
    const [north, east] = [pixel('latitude'), pixel('longitude')];
    byId('probe').textContent = [
      `${Math.abs(north).toFixed(2)}°${north < 0 ? 'S' : 'N'} ${Math.abs(east).toFixed(2)}°${east < 0 ? 'W' : 'E'}`,
      this.#phases[pixel('phase')].name,
      `${pixel('temperature').toFixed(1)} ± ${pixel('temperature_sd').toFixed(1)} K`,
      `${pixel('height').toFixed(0)} m`,
      `optical depth ${pixel('depth').toFixed(1)}`,
      `${pixel('water_path').toFixed(0)} g/m²`,
      `supercooled ${(100 * pixel('supercooled')).toFixed(0)}%`,
    ].filter(part => !part.includes('NaN')).join(' · ');
  }
}
