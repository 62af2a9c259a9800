// Work is never lost.
import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, before, test } from 'node:test';
import { Editor, eventually, startServer, useBrowser } from './support/browser.js';
import { exampleFile, unzip } from './support/native.js';

const openEditor = useBrowser({ before, after });

const SCRIPT = 'display: {panel: p10}\npages:\n  - text: One\n';

async function anotherTab({ page }, url) {
  const editor = new Editor(await page.context().newPage());
  await editor.page.goto(url);
  return editor;
}

/** The script of each sign in the gallery, by its name. */
async function allSigns(editor) {
  const signs = {};
  const home = async () => {
    await editor.page.getByRole('link', { name: 'All signs' }).click();
    await editor.page.getByRole('heading', { name: 'Your signs' }).waitFor();
  };
  await home();
  for (const name of await editor.page.locator('.own strong').allTextContents()) {
    await editor.opening(() => editor.page.locator('.own').getByText(name, { exact: true }).click());
    signs[name] = await editor.script();
    await home();
  }
  return signs;
}

test('edits and files outlive a reload and a crash', async (t) => {
  const editor = await openEditor(t);
  await editor.open({ 'sign.yaml': SCRIPT, 'cup.png': exampleFile('cafe/cup.png') });
  await editor.append('# before the reload');
  await editor.saved();
  await editor.page.reload();
  await editor.append(', and the crash');
  await editor.saved();
  const url = editor.page.url();
  const session = await editor.page.context().newCDPSession(editor.page);
  await Promise.all([editor.page.waitForEvent('crash'), void session.send('Page.crash').catch(() => {})]);
  const revived = await anotherTab(editor, url);
  await revived.built();
  assert.equal(await revived.script(), `${SCRIPT}# before the reload, and the crash`);
  assert.deepEqual(readFileSync(join(unzip((await revived.zip()).path), 'cup.png')), exampleFile('cafe/cup.png'));
});

test('another example, and an import of the same name, leave a sign as it was', async (t) => {
  const editor = await openEditor(t);
  await editor.open({ 'sign.yaml': SCRIPT });
  await editor.append('# mine');
  await editor.open({ 'sign.yaml': `${SCRIPT}# imported` });
  await editor.page.getByRole('link', { name: 'All signs' }).click();
  await editor.startFrom('r16c8');
  const signs = await allSigns(editor);
  assert.deepEqual(
    [Object.keys(signs).length, signs.sign, signs['sign 2']],
    [3, `${SCRIPT}# mine`, `${SCRIPT}# imported`],
  );

  await editor.button('Delete sign').click();
  await editor.button('Cancel').click();
  await editor.button('Delete sign 2').click();
  await editor.button('Delete').click();
  await eventually(() => editor.page.locator('.own strong').allTextContents(), ["Key cutter's counter", 'sign']);
});

test('a second tab takes up the edits of the first, and when both edit, both are kept', async (t) => {
  const first = await openEditor(t);
  await first.open({ 'sign.yaml': SCRIPT });
  await first.saved();
  const second = await anotherTab(first, first.page.url());
  await second.built();
  await first.append('# a');
  await first.saved();
  await second.page.evaluate(() => dispatchEvent(new Event('focus')));
  await eventually(() => second.script(), `${SCRIPT}# a`);

  await first.append('b');
  await first.saved();
  await second.append('c');
  await second.toast('Both versions are kept');
  await second.saved();
  await second.page.reload();
  assert.deepEqual(await allSigns(second), { sign: `${SCRIPT}# ab`, 'sign (copy)': `${SCRIPT}# ac` });
});

test('when storage is full it says so, keeps the last whole save, and saves once there is room', async (t) => {
  const server = await startServer();
  t.after(server.stop);
  const editor = await openEditor(t, { url: server.url });
  const session = await editor.page.context().newCDPSession(editor.page);
  const { origin } = new URL(server.url);
  await session.send('Storage.overrideQuotaForOrigin', { origin, quotaSize: 300_000 });
  await editor.open({ 'sign.yaml': SCRIPT });
  await editor.saved();
  await editor.drop({ 'noise.bin': randomBytes(1e6) });
  await editor.page.getByRole('alert').getByText('storage is full').waitFor();
  await editor.append('# later');

  const other = await anotherTab(editor, editor.page.url());
  await other.built();
  assert.equal(await other.script(), SCRIPT);
  await session.send('Storage.overrideQuotaForOrigin', { origin });
  await editor.saved();
  await other.page.reload();
  await other.built();
  assert.equal(await other.script(), `${SCRIPT}# later`);
  await other.page.getByRole('tab', { name: 'noise.bin' }).waitFor();
});

test('when storage is refused, the work stays in the tab, goes out as a zip, and guards against leaving', async (t) => {
  const init = () => {
    IDBFactory.prototype.open = () => {
      throw new DOMException('denied', 'SecurityError');
    };
  };
  const editor = await openEditor(t, { init });
  await editor.open({ 'sign.yaml': SCRIPT });
  await editor.append('# mine');
  const { path } = await editor.downloading(() => editor.button('Save as zip now').click());
  assert.equal(readFileSync(join(unzip(path), 'sign.yaml'), 'utf8'), `${SCRIPT}# mine`);
  assert.deepEqual(await allSigns(editor), { sign: `${SCRIPT}# mine` });
  // Chromium can crash if a test ends while a page is part way through closing, so this one reloads.
  const asked = editor.page.waitForEvent('dialog');
  await editor.page.evaluate(() => void globalThis.setTimeout(() => globalThis.location.reload()));
  const dialog = await asked;
  assert.equal(dialog.type(), 'beforeunload');
  await dialog.dismiss();
  await editor.page.locator('.own').getByText('Not saved').waitFor();
});
