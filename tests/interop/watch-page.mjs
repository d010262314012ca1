// Opens the live page in Chromium as a person would, and prints what it showed as JSON.
// Usage: node watch-page.mjs CHROMIUM URL
import { chromium } from 'playwright-core';

const [executablePath, url] = process.argv.slice(2);
const browser = await chromium.launch({ executablePath });
const page = await browser.newPage({ viewport: { width: 390, height: 800 } });
page.setDefaultTimeout(90_000);
/** @type {string[]} */
const faults = [];
page.on('console', message => message.type() === 'error' && faults.push(message.text()));
page.on('pageerror', error => faults.push(error.message));
page.on('dialog', dialog => faults.push('a script ran') && dialog.dismiss());
page.on('request', request => request.url().startsWith(url) || faults.push(`it asked for ${request.url()}`));

const picture = () => page.evaluate(() => document.querySelector('canvas#map').toDataURL());
/** @param {string} before */
const changeFrom = before => page.waitForFunction(old => document.querySelector('canvas#map').toDataURL() !== old, before, { polling: 200 });

await page.goto(url);
await page.locator('#map').waitFor();
await changeFrom(await picture());
const legends = [await page.locator('#legend').innerText()];
const phases = await picture();
await page.getByRole('button', { name: /temperature/i }).click();
await changeFrom(phases);
legends.push(await page.locator('#legend').innerText());
const alert = await page.locator('#recent .raised').first().innerText();
await page.locator('#recent .cleared').first().waitFor();
const sites = await page.locator('#sites').innerText();
await page.locator('#beta').waitFor();
const overflow = await page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
console.log(JSON.stringify({ faults, legends, alert, sites, overflow }));
await browser.close();
