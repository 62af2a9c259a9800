// Measures the first load's size, and how soon the preview follows a key in each example.
//   scripts/editor --build && node editor/tests/bench.js
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { chromium } from 'playwright-core';
import { CONTEXT, Editor, FILE_URL, launchOptions } from './support/browser.js';
import { ROOT } from './support/native.js';

const KEYS = 7;

/** Runs in the page: the time from the next key to the first drawing of the preview after its build. */
function timeNextKey() {
  const preview = document.querySelector('.preview');
  window.latency = new Promise((resolve) => {
    addEventListener(
      'keydown',
      ({ timeStamp }) => {
        // The figures are written when the player has taken the new sign, in the task that draws it.
        new MutationObserver(() => requestAnimationFrame(() => resolve(performance.now() - timeStamp))).observe(
          preview.querySelector('.figures'),
          { childList: true },
        );
      },
      { once: true, capture: true },
    );
  });
}

const browser = await chromium.launch(launchOptions());
const session = await browser.newBrowserCDPSession();
const cpuMs = async () =>
  (await session.send('SystemInfo.getProcessInfo')).processInfo.reduce((sum, { cpuTime }) => sum + cpuTime * 1000, 0);
const median = (times) => times.sort((a, b) => a - b)[times.length >> 1].toFixed(0);
const context = await browser.newContext(CONTEXT);
const loaded = new Set();
context.on('request', (request) => request.url().startsWith('file:') && loaded.add(fileURLToPath(request.url())));
const editor = new Editor(await context.newPage());
const { page } = editor;
await page.goto(FILE_URL);
await editor.startFrom('clock');
const bytes = [...loaded].reduce((sum, path) => sum + gzipSync(readFileSync(path)).length, 0);
console.log(`first load, as far as a playing clock: ${(bytes / 1e6).toFixed(2)} MB gzipped, in ${loaded.size} files`);

for (const example of readdirSync(join(ROOT, 'examples'))) {
  await page.getByRole('link', { name: 'All signs' }).click();
  await editor.startFrom(example);
  await editor.append('#');
  await editor.built();
  const [times, cpuTimes] = [[], []];
  for (let key = 0; key < KEYS; key++) {
    await page.waitForTimeout(300);
    await page.evaluate(timeNextKey);
    const startMs = await cpuMs();
    await page.keyboard.press('x');
    times.push(await page.evaluate(() => window.latency));
    cpuTimes.push((await cpuMs()) - startMs);
  }
  console.log(`${example.padEnd(16)} ${median(times)} ms, with ${median(cpuTimes)} ms of CPU time in all of Chromium`);
}
await browser.close();
