// The user's board, which the downloads and the pins must agree on.
import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { useBrowser } from './support/browser.js';

const openEditor = useBrowser({ before, after });

test('a board is chosen once, for the downloads and the pins, unless the script names one', async (t) => {
  const editor = await openEditor(t);
  const { page } = editor;
  const pins = page.getByLabel('Pins of');
  await editor.open({ 'sign.yaml': 'display: {panel: hub75-64x32}\npages: [{text: One}]\n' });
  await page.getByRole('tab', { name: 'Wiring' }).click();
  const first = await editor.download('UF2', 'interstate75');
  assert.equal(await pins.inputValue(), 'interstate75');
  await page.reload();
  assert.ok((await editor.download('UF2')).bytes.equals(first.bytes));

  await editor.open({ 'sign.yaml': 'display: {panel: hub75-64x32, player: pico2}\npages: [{text: One}]\n' });
  await page.getByRole('tab', { name: 'Wiring' }).click();
  assert.equal(await pins.inputValue(), 'pico2');
  await editor.button('Download').click();
  assert.equal(await page.getByLabel('Your board').inputValue(), 'pico2');
});

test('Download waits for the list of boards, if it is pressed first', async (t) => {
  const init = () => {
    const { postMessage } = Worker.prototype;
    const released = new Promise((resolve) => (globalThis.release = resolve));
    Worker.prototype.postMessage = async function (message) {
      if (message.job?.name === 'catalog') {
        await released;
      }
      postMessage.call(this, message);
    };
  };
  const editor = await openEditor(t, { init });
  await editor.open({ 'sign.yaml': 'display: {panel: p10}\npages: [{text: One}]\n' });
  await editor.button('Download').click();
  await editor.page.evaluate(() => globalThis.release());
  await editor.page.getByLabel('Your board').waitFor();
});
