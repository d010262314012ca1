/** @typedef {{name: string, colour: string}} Phase */

/** @param {string} id @returns {HTMLElement} */
export const byId = id => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {string} tag @param {...(string | Node)} children Strings become text, never markup. @returns {HTMLElement} */
export function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

/** An entry of a legend. @param {Phase} phase @returns {HTMLElement} */
export function swatch({ name, colour }) {
  const patch = Object.assign(element('span'), { className: 'swatch' });
  patch.style.background = colour;
  return element('span', patch, name);
}

/** Wraps a drawing function so that any number of calls draw once, soon. @param {() => void} draw @returns {() => void} */
export function soon(draw) {
  let pending = false;
  return () => {
    if (!pending) setTimeout(() => { pending = false; draw(); }, 150);
    pending = true;
  };
}
