// Measures the first load's size, and how soon the preview follows a key in each example.
//   scripts/editor --build && node editor/tests/bench.js [EXAMPLE...]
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

async function openAt(context, example) {
  const editor = new Editor(await context.newPage());
  await editor.page.goto(FILE_URL);
  await editor.startFrom(example);
  return editor;
}

const browser = await chromium.launch(launchOptions());
const session = await browser.newBrowserCDPSession();
const cpuMs = async () =>
  (await session.send('SystemInfo.getProcessInfo')).processInfo.reduce((sum, { cpuTime }) => sum + cpuTime * 1000, 0);
const median = (times) => times.sort((a, b) => a - b)[times.length >> 1].toFixed(0);

// With reduced motion, the gallery would load stills in place of its recordings.
const moving = await browser.newContext({ ...CONTEXT, reducedMotion: 'no-preference' });
const loaded = new Set();
moving.on('request', (request) => request.url().startsWith('file:') && loaded.add(fileURLToPath(request.url())));
await (await openAt(moving, 'clock')).page.close();
const bytes = [...loaded].reduce((sum, path) => sum + gzipSync(readFileSync(path)).length, 0);
console.log(`first load, as far as a playing clock: ${(bytes / 1e6).toFixed(2)} MB gzipped, in ${loaded.size} files`);

const editor = await openAt(await browser.newContext(CONTEXT), 'clock');
const { page } = editor;
for (const example of process.argv.length > 2 ? process.argv.slice(2) : readdirSync(join(ROOT, 'examples'))) {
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
