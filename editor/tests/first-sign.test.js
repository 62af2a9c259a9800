// From opening the page to files with the bytes that the dmdpack command writes.
import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { after, before, test } from 'node:test';
import { eventually, startServer, useBrowser } from './support/browser.js';
import { dmdpack, nativePack, ROOT, unzip } from './support/native.js';

const openEditor = useBrowser({ before, after });
const example = (name) => join(ROOT, 'examples', name);

test('the gallery has a moving picture of every example', async (t) => {
  const { page } = await openEditor(t, { reducedMotion: 'no-preference' });
  for (const name of ['shop', 'scoreboard', 'fuel']) {
    const card = page.locator(`[data-example=${name}] .screen`);
    await card.locator('img').first().evaluate((image) => image.decode());
    const first = await card.screenshot();
    await eventually(async () => first.equals(await card.screenshot()), false);
  }
  const loaded = () =>
    page.locator('[data-example]').evaluateAll((cards) =>
      cards
        .filter((each) => each.querySelector('img').naturalWidth)
        .map((each) => each.dataset.example)
        .sort(),
    );
  await eventually(loaded, readdirSync(join(ROOT, 'examples')).sort());
});

test('from a file and offline, an example gives the native pack, card image and UF2', async (t) => {
  const editor = await openEditor(t, { offline: true });
  await editor.startFrom('cafe');
  const pack = await editor.download('SIGN.DMD');
  assert.equal(pack.name, 'SIGN.DMD');
  assert.ok(pack.bytes.equals(nativePack(example('cafe'))));

  const image = join(pack.path, '../native.img');
  dmdpack(example('cafe'), ['build', '--image', image], 'card');
  assert.ok((await editor.download('Card image')).bytes.equals(readFileSync(image)));

  const uf2 = dmdpack(example('cafe'), ['firmware', '--board', 'interstate75', '--sign', 'sign.yaml'], 'sign.uf2');
  assert.ok((await editor.download('UF2', 'interstate75')).bytes.equals(readFileSync(uf2)));
});

test('it shows the current, the boards and the wiring', async (t) => {
  const editor = await openEditor(t);
  const { page } = editor;
  await editor.startFrom('cafe');
  await page.locator('.figures', { hasText: '1.3 A peak' }).waitFor();
  await page.getByRole('tab', { name: 'Boards' }).click();
  assert.match(await page.locator('.boards .cannot').first().textContent(), /^uno.*it has one data line/);
  await page.getByRole('tab', { name: 'Wiring' }).click();
  await page.getByRole('row', { name: 'Latch GP9' }).waitFor();
  const diagram = await editor.downloading(() =>
    page.getByRole('img', { name: /from the controller outwards/ }).click(),
  );
  assert.equal(diagram.bytes.toString('latin1', 1, 4), 'PNG');
});

test('a wall gives a zip with a pack for each tile', async (t) => {
  const editor = await openEditor(t);
  await editor.startFrom('wall');
  const cards = unzip((await editor.download('SIGN.DMD')).path);
  assert.deepEqual(readdirSync(cards).sort(), ['tile-r1c1', 'tile-r1c2', 'tile-r2c1', 'tile-r2c2']);
  assert.ok(readFileSync(join(cards, 'tile-r2c1/SIGN.DMD')).equals(nativePack(example('wall'), 'tile-r2c1/SIGN.DMD')));
});

test('by keyboard alone, an example on other panels gives a pack, and a zip that builds the same', async (t) => {
  const editor = await openEditor(t);
  const { keyboard } = editor.page;
  const tabTo = async (selector) => {
    for (let presses = 0; !(await editor.page.locator(`${selector}:focus`).count()); presses++) {
      assert.ok(presses < 60, `Tab never reaches ${selector}`);
      await keyboard.press('Tab');
    }
  };
  await editor.page.locator('main').waitFor();
  await tabTo('[data-example=shop]');
  await keyboard.press('Enter');
  await editor.page.locator('select:focus').waitFor();
  await keyboard.type('hub75-64x32');
  for (const count of ['2', '1']) {
    await keyboard.press('Tab');
    await keyboard.type(count);
  }
  await editor.opening(() => keyboard.press('Enter'));
  assert.match(await editor.script(), /panel: hub75-64x32\n {2}grid: 2x1\n/);

  await tabTo('.cm-content');
  await keyboard.press('Escape');
  await tabTo('button[aria-label=Play]');
  const folder = unzip((await editor.downloading(() => keyboard.press('Control+s'))).path);
  assert.ok(existsSync(join(folder, 'DejaVuSans-Bold.ttf')), 'the zip has the font that the script names');
  await editor.page.locator('.name').focus();
  await tabTo('header .primary');
  await keyboard.press('Enter');
  await editor.page.getByRole('dialog').waitFor();
  await tabTo('button:has-text("SIGN.DMD")');
  const pack = await editor.downloading(() => keyboard.press('Enter'));
  assert.ok(pack.bytes.equals(nativePack(folder)));
});

test('everything is in view at 1280x720, and on a tablet either way up', async (t) => {
  const editor = await openEditor(t, { hasTouch: true });
  const { page } = editor;
  await editor.startFrom('bus-stop');
  await page.getByLabel('Program').waitFor();
  for (const [width, height] of [
    [1280, 720],
    [1024, 768],
    [768, 1024],
  ]) {
    await page.setViewportSize({ width, height });
    const outside = () =>
      page.evaluate(() =>
        [...document.querySelectorAll('header > *, .typing, .preview canvas, .timeline > *, .panel')]
          .filter((element) => {
            const box = element.getBoundingClientRect();
            return (
              box.left < 0 || box.top < 0 || box.right > innerWidth || box.bottom > innerHeight || box.height === 0
            );
          })
          .map((element) => element.outerHTML.slice(0, 60)),
      );
    await eventually(outside, []);
  }
});

test('from a server, it still works once the server has gone', async (t) => {
  const server = await startServer();
  t.after(server.stop);
  assert.match(server.url, /^http:\/\/127\.0\.0\.1:/);
  assert.equal((await fetch(`${server.url}..%2fdmdpack`)).status, 404);
  const editor = await openEditor(t, { url: server.url, serviceWorkers: 'allow' });
  await editor.page.evaluate(() => navigator.serviceWorker.ready.then(() => true));
  await server.stop();
  await editor.page.reload();
  await editor.startFrom('chinese');
  assert.ok((await editor.download('SIGN.DMD')).bytes.equals(nativePack(example('chinese'))));
});

test('the page is not allowed to reach another server', async (t) => {
  const asked = [];
  const other = createServer((request, response) => (asked.push(request.url), response.end()));
  await new Promise((resolve) => other.listen(0, '127.0.0.1', resolve));
  t.after(() => other.close());
  const { page } = await openEditor(t);
  page.context().removeAllListeners('request');
  const refused = await page.evaluate(async (url) => {
    const load = (tag) =>
      new Promise((onload, onerror) =>
        document.body.append(Object.assign(document.createElement(tag), { src: url + tag, onload, onerror })),
      );
    const attempts = await Promise.allSettled([fetch(url, { mode: 'no-cors' }), load('img'), load('script')]);
    return attempts.map(({ status }) => status);
  }, `http://127.0.0.1:${other.address().port}/`);
  assert.deepEqual([refused, asked], [['rejected', 'rejected', 'rejected'], []]);
});
