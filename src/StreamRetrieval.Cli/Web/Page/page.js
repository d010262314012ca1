// Connects the stream of events to the map, the sites, the alerts and the figures. Text from the server is only ever set as text.
import { BetaPlot } from './beta.js';
import { byId, element } from './dom.js';
import { ScanMap } from './map.js';
import { Sites } from './sites.js';

/** @typedef {{ready: boolean, seconds: number, pixels: number, spectra: number, latencySum: number, latencyCount: number, lag: number}} Status */
/** @typedef {{id: string, type: string, subject: string, data: {message: string}}} CloudEvent */

const MOST_RECENT_ALERTS = 60;
const map = new ScanMap();
const beta = new BetaPlot();
const sites = new Sites();
/** @type {Map<string, HTMLElement>} */
const standing = new Map();
/** The last few seconds, over which rates are taken. @type {Status[]} */
let statuses = [];

/** @param {CloudEvent} alert */
function showAlert(alert) {
  const kind = alert.type.split('.').pop();
  const item = () => Object.assign(element('li', alert.data.message), { className: kind });
  byId('recent').prepend(item());
  byId('recent').children[MOST_RECENT_ALERTS]?.remove();
  if (kind === 'detected') return;
  standing.delete(alert.subject);
  if (kind === 'raised') standing.set(alert.subject, item());
  byId('standing').replaceChildren(...standing.values());
}

/** @param {Status} now */
function showStatus(now) {
  statuses = [...statuses.slice(-4), now];
  const [then] = statuses;
  const seconds = now.seconds - then.seconds;
  const messages = now.latencyCount - then.latencyCount;
  const rate = (/** @type {'pixels' | 'spectra'} */ what) => seconds > 0 ? Math.round((now[what] - then[what]) / seconds).toLocaleString('en') : '–';
  byId('pixel-rate').textContent = rate('pixels');
  byId('spectrum-rate').textContent = rate('spectra');
  byId('latency').textContent = messages > 0 ? `${Math.round(1000 * (now.latencySum - then.latencySum) / messages).toLocaleString('en')} ms` : '–';
  byId('lag').textContent = now.lag.toLocaleString('en');
  showConnection(now.ready ? 'live' : 'waiting for Kafka');
}

/** @param {string} state */
function showConnection(state) {
  byId('connection').textContent = state;
  byId('connection').classList.toggle('live', state === 'live');
}

function connect() {
  const events = new EventSource('events');
  const on = (/** @type {string} */ name, /** @type {(data: any) => void} */ handle) => events.addEventListener(name, event => handle(JSON.parse(event.data)));

  // Each connection starts with all that the server has kept, so the page starts afresh too.
  on('hello', hello => {
    map.reset(hello.layers, hello.phases);
    sites.reset(hello.phases);
    beta.show(null);
    standing.clear();
    statuses = [];
    for (const list of ['standing', 'recent']) byId(list).replaceChildren();
  });
  on('tile', tile => map.add(tile));
  on('point', point => sites.add(point));
  on('beta', curve => beta.show(curve));
  on('alert', showAlert);
  on('status', showStatus);

  // A browser gives up for good after some failures, so reconnecting is not left to it.
  events.onerror = () => {
    events.close();
    showConnection('disconnected; reconnecting');
    setTimeout(connect, 2000);
  };
}

connect();
