// Sending to a board, with a stand-in for Web Serial whose board follows docs/serial.md.
import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { eventually, useBrowser } from './support/browser.js';

const openEditor = useBrowser({ before, after });

const TYPES = { swap: 4, release: 5, drive: 6, time: 7, value: 8, timer: 13, message: 14 };

/** Runs in the page. The board has no card, says "done" to everything, and keeps what it is sent in `heard`. */
function fakeSerial() {
  const [END, ESCAPE, STATUS, DRIVE, REPLY] = [0xc0, 0xdb, 1, 6, 128];
  const crc32 = (bytes) => {
    let crc = ~0;
    for (const byte of bytes) {
      crc ^= byte;
      for (let bit = 0; bit < 8; bit++) {
        crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
      }
    }
    return [...new Uint8Array(Uint32Array.of(~crc).buffer)];
  };
  const status = new DataView(new ArrayBuffer(48));
  status.setUint8(0, 1);
  status.setUint8(1, 1);
  status.setUint16(4, 1028, true);
  status.setUint16(6, 65535, true);
  const answer = ([type, sequence, , , ...rest]) => {
    const payload = rest.slice(0, -4);
    window.heard.push({ type, payload });
    if (type === DRIVE) {
      status.setUint32(12, new Uint32Array(Uint8Array.from(crc32(payload)).buffer)[0], true);
    }
    const reply = [type + REPLY, sequence, 0, 0, ...(type === STATUS ? new Uint8Array(status.buffer) : [])];
    const escaped = [...reply, ...crc32(reply)].flatMap(
      (byte) => ({ [END]: [ESCAPE, 0xdc], [ESCAPE]: [ESCAPE, 0xdd] })[byte] ?? byte,
    );
    return Uint8Array.of(END, ...escaped, END);
  };
  const message = [];
  let escaping = false;
  const transform = (bytes, line) => {
    for (const byte of bytes) {
      if (byte === END && message.length > 0) {
        line.enqueue(answer(message.splice(0)));
      } else if (byte !== END && byte !== ESCAPE) {
        message.push(escaping ? { 0xdc: END, 0xdd: ESCAPE }[byte] : byte);
      }
      escaping = byte === ESCAPE;
    }
  };
  const { readable, writable } = new TransformStream({ transform });
  const port = {
    readable,
    writable,
    open: async () => (window.portOpen = true),
    close: async () => (window.portOpen = false),
  };
  window.heard = [];
  Object.defineProperty(navigator, 'serial', { value: { requestPort: async () => port } });
}

test('a sign, a value and the time go to the board, which is let go when the dialog closes', async (t) => {
  const editor = await openEditor(t, { init: fakeSerial });
  const { page } = editor;
  const heard = (type) =>
    page.evaluate((wanted) => window.heard.filter((each) => each.type === wanted).map(({ payload }) => payload), type);
  await editor.open({ 'sign.yaml': 'display: {panel: p10}\npages: [{value: queue}, {text: Two}]' });
  await editor.button('Send to board').click();
  await page.getByRole('status').getByText('no card').waitFor();

  await page.getByRole('dialog').getByRole('spinbutton', { name: 'queue' }).fill('258');
  await editor.button('Set queue').click();
  await page.getByText('queue is 258').waitFor();
  assert.ok((await heard(TYPES.value)).some((payload) => payload.slice(4).join() === '2,1,0,0'));
  await editor.button('Set its clock').click();
  await page.getByText('The clock is set').waitFor();
  assert.equal((await heard(TYPES.time))[0].length, 4);

  await editor.button('Show this sign').click();
  await eventually(async () => (await heard(TYPES.swap)).length > 0, true);
  assert.notDeepEqual(await heard(TYPES.drive), []);
  await editor.button('Close').click();
  await eventually(() => page.evaluate(() => [window.heard.at(-1).type, window.portOpen]), [TYPES.release, false]);
});

test('messages and timer commands go to the board', async (t) => {
  const editor = await openEditor(t, { init: fakeSerial });
  const dialog = editor.page.getByRole('dialog');
  const last = () => editor.page.evaluate(() => window.heard.at(-1));
  await editor.open({ 'sign.yaml': 'display: {panel: p10}\npages: [{message: notice}, {timer: game}]' });
  await editor.button('Send to board').click();
  await dialog.getByRole('textbox', { name: 'notice' }).fill('Café = 2');
  await editor.button('Set notice').click();
  await dialog.getByText('notice is Café = 2').waitFor();
  const { type, payload } = await last();
  assert.deepEqual([type, Buffer.from(payload.slice(4)).toString()], [TYPES.message, 'Café = 2']);
  await dialog.getByRole('button', { name: 'Start', exact: true }).click();
  await dialog.getByText('Timer game: start').waitFor();
  assert.equal((await last()).type, TYPES.timer);
  await dialog.getByLabel('Time for game').fill('4:15');
  await dialog.getByLabel('Time for game').press('Enter');
  await dialog.getByText('Timer game: 4:15').waitFor();
  assert.deepEqual((await last()).payload.slice(4), [255, 0, 0, 0]);
});

test('a browser with no Web Serial does not offer it', async (t) => {
  const editor = await openEditor(t, { init: () => delete Navigator.prototype.serial });
  await editor.open({ 'sign.yaml': 'display: {panel: p10}\npages: [One]' });
  assert.deepEqual([await editor.button('Download').count(), await editor.button('Send to board').count()], [1, 0]);
});
