// The map's layers: how each turns a pixel's values into a colour, and its legend.
import { element, swatch } from './dom.js';

/** @typedef {import('./dom.js').Phase} Phase */
/** @typedef {(layer: string) => number} Pixel NaN where a value was not retrieved. */
/** @typedef {{label: string, topic?: string, colour: (pixel: Pixel) => number[], legend: () => HTMLElement[]}} Layer */

const rgb = (/** @type {string} */ hex) => [1, 3, 5].map(at => parseInt(hex.slice(at, at + 2), 16));
const mix = (/** @type {number[]} */ a, /** @type {number[]} */ b, /** @type {number} */ share) => a.map((from, i) => from + (b[i] - from) * share);

/** Viridis, which rises evenly in lightness, and so reads the same to colour-blind eyes. */
const RAMP = ['#440154', '#414487', '#2a788e', '#22a884', '#7ad151', '#fde725'];
const STOPS = RAMP.map(rgb);
const GROUND = [rgb('#0e1c2c'), rgb('#2b2e2c')];

/** @param {string} label @param {string} unit @param {string} name @param {number[]} ticks Evenly spaced on the scale. @param {(value: number) => number} scale @returns {Layer} */
function continuous(label, unit, name, ticks, scale) {
  const [low, high] = [scale(ticks[0]), scale(ticks[ticks.length - 1])];
  return {
    label,
    colour(pixel) {
      const at = Math.min(Math.max((scale(pixel(name)) - low) / (high - low), 0), 0.9999) * (STOPS.length - 1);
      return Number.isNaN(at) ? GROUND[pixel('land')] : mix(STOPS[Math.floor(at)], STOPS[Math.floor(at) + 1], at % 1);
    },
    legend() {
      const ramp = Object.assign(element('span', ...ticks.map(tick => element('span', String(tick)))), { className: 'ramp' });
      ramp.style.background = `linear-gradient(to right, ${RAMP})`;
      return [element('span', unit), ramp];
    },
  };
}

/** @param {Phase[]} phases @returns {Layer[]} */
export function layersFor(phases) {
  const colours = phases.map(phase => rgb(phase.colour));
  return [
    {
      label: 'Phase',
      colour(pixel) {
        // A thin cloud lets the ground show through, as it does in the sky.
        const [ground, depth] = [GROUND[pixel('land')], pixel('depth')];
        if (Number.isNaN(depth)) return phases[pixel('phase')].name === 'clear' ? ground : colours[pixel('phase')];
        return mix(ground, colours[pixel('phase')], 0.3 + 0.7 * depth / (depth + 1.5));
      },
      legend: () => [...phases.slice(1).map(swatch), swatch(phases[0]), element('span', 'brighter is thicker')],
    },
    continuous('Temperature', 'cloud temperature, K', 'temperature', [210, 230, 250, 270, 290], value => value),
    continuous('Optical depth', 'optical depth', 'depth', [0.1, 1, 10, 100], Math.log),
    continuous('Water path', 'liquid and ice water path, g/m²', 'water_path', [1, 10, 100, 1000], Math.log),
    { ...continuous('Microwave ice', 'ice water path from a sounder, g/m²', 'microwave_ice', [100, 1000, 10000], Math.log), topic: 'microwave' },
  ];
}
