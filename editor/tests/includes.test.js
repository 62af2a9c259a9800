// Signs that are made of several YAML files.
import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { useBrowser } from './support/browser.js';
import { nativePack, unzip } from './support/native.js';

const openEditor = useBrowser({ before, after });

const DISPLAY = 'display: {panel: p10, grid: 2x1}\n';
const tab = ({ page }) =>
  page.getByRole('tablist', { name: 'Files' }).getByRole('tab', { selected: true }).textContent();

test('dropped files of pages and of vars are included, and the zip builds the same', async (t) => {
  const editor = await openEditor(t);
  await editor.open({ 'sign.yaml': `${DISPLAY}pages:\n  - text: One\n` });
  await editor.drop({ 'brand.yaml': 'vars: {town: York}' });
  await editor.toast('Added brand.yaml, which the script now includes');
  await editor.drop({ 'more.yaml': 'pages: [{text: "${town}"}]' });
  await editor.shows(`${DISPLAY}pages: [{text: York}]`);
  await editor.button('Page 2: York').click();
  assert.equal(await tab(editor), 'more.yaml');
  assert.ok((await editor.download('SIGN.DMD')).bytes.equals(nativePack(unzip((await editor.zip()).path))));
});

test('an included file with a display is a part of its sign, and not a sign of its own', async (t) => {
  const editor = await openEditor(t);
  await editor.open({ 'brand.yaml': DISPLAY, 'york.yaml': 'include: brand.yaml\npages: [{text: York}]' });
  await editor.button('Page 1: York').waitFor();
  await editor.drop({ 'brand.yaml': 'display: {panel: p10, grid: 3x1}\ntimezone: Asia/Tokyo' });
  await editor.toast('Replaced brand.yaml');
  await editor.shows('display: {panel: p10, grid: 3x1}\npages: [{text: York}]');
  await editor.page.getByText('Clock (Asia/Tokyo)').waitFor();
});

test('an error in an included file is shown at its place, where icons are explained', async (t) => {
  const editor = await openEditor(t);
  const { page } = editor;
  await editor.open({
    'sign.yaml': `${DISPLAY}pages: [{include: ./more.yaml}]`,
    'more.yaml': 'pages:\n  - icon: cup\n  - {text: A, align: centr}',
  });
  await page.locator('.problems button', { hasText: 'more.yaml:3' }).click();
  assert.equal(await tab(editor), 'more.yaml');
  assert.equal(await page.locator('.cm-lintRange-error').textContent(), 'centr');
  await editor.append('\n  - icon: ');
  await page.keyboard.type('coffe');
  await page.locator('.help-card').getByRole('img', { name: 'cup' }).waitFor();
  await page.getByRole('option', { name: /^cup/, selected: true }).click();
  assert.match(await editor.script(), /icon: cup$/);
});
