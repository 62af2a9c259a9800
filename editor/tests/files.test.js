// Files that are dropped on a sign.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, before, test } from 'node:test';
import { zipSync } from 'fflate';
import { useBrowser } from './support/browser.js';
import { exampleFile, folderWith, nativePack, ROOT, unzip } from './support/native.js';

const openEditor = useBrowser({ before, after });

const DISPLAY = 'display: {panel: hub75-64x32}\n';
const SCRIPT = `${DISPLAY}pages:\n  - text: One\n`;
const LEFT_HALF_SVG =
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 1"><rect width="1" height="1" fill="red"/></svg>';
const box = (x) => `${DISPLAY}pages: [{zones: [{box: [${x}, 0, 32, 32], text: "", background: red}]}]`;

test('a picture, a font, a table and an SVG each get a page, and the zip builds with no other program', async (t) => {
  const editor = await openEditor(t);
  await editor.open({ 'sign.yaml': SCRIPT });
  await editor.drop({
    'my cup, #1.png': exampleFile('cafe/cup.png'),
    'small.bdf': readFileSync(join(ROOT, 'fonts/small.bdf')),
    'Preise.csv': '\ufeffGetränk;Preis\r\nTee;2,50\r\nSaft;3\r\n',
    'logo.svg': LEFT_HALF_SVG,
  });
  await editor.toast('Added logo.svg.png');
  await editor.shows(box(0));
  assert.deepEqual(await editor.page.locator('.pages button').allTextContents(), [
    '1One',
    '2my cup, #1.png',
    '3Hello',
    '4Row 1',
    '5Row 2',
    '6logo.svg.png',
  ]);
  const pack = await editor.download('SIGN.DMD');
  assert.ok(pack.bytes.equals(nativePack(unzip((await editor.zip()).path))));
});

test('an SVG that the script names is drawn as it is, and replacing or removing it can be undone', async (t) => {
  const editor = await openEditor(t);
  await editor.open({ 'sign.yaml': `${DISPLAY}pages: [{image: logo.svg}]`, 'logo.svg': LEFT_HALF_SVG });
  await editor.shows(box(0));
  await editor.drop({ 'logo.svg': LEFT_HALF_SVG.replace('<rect', '<rect x="1"') });
  await editor.shows(box(32));
  await editor.button('Undo').click();
  await editor.shows(box(0));
  await editor.page.getByRole('tab', { name: 'logo.svg', exact: true }).click();
  await editor.button('Remove this file').click();
  await editor.page.locator('.problems', { hasText: 'logo.svg' }).waitFor();
  await editor.button('Undo').click();
  await editor.page.locator('.problems button').waitFor({ state: 'detached' });
});

test('a video that the browser decodes plays for its length, and any other needs the command line', async (t) => {
  const editor = await openEditor(t);
  const clip = join(folderWith(), 'clip.webm');
  const filter =
    'color=black:64x32:d=1,drawbox=0:0:32:32:white:fill:enable=lt(t\\,0.4),drawbox=32:0:32:32:white:fill:enable=gte(t\\,0.4)';
  execFileSync('ffmpeg', ['-v', 'error', '-f', 'lavfi', '-i', filter, '-c:v', 'libvpx', clip]);
  await editor.open({ 'sign.yaml': SCRIPT });
  await editor.drop({ 'old.avi': 'RIFF....AVI ', 'clip.webm': readFileSync(clip) });
  await editor.toast(/old\.avi is not added.*needs the command line/);
  await editor.shows(box(32));
  assert.equal(await editor.page.locator('.time').textContent(), '0:03.5 / 0:04.0');
  await editor.page.getByRole('slider', { name: 'Frame' }).fill('92');
  await editor.shows(box(0));
  const pack = await editor.download('SIGN.DMD');
  assert.ok(pack.bytes.equals(nativePack(unzip((await editor.zip()).path))));
});

test('a zip with a top folder, backslashes and a script in UTF-16 gives the same pack as clean files', async (t) => {
  const editor = await openEditor(t);
  const script = `${DISPLAY}pages:\n  - image: art/café.png\n`;
  const cup = exampleFile('cafe/cup.png');
  const zip = zipSync({
    'My sign\\sign.yaml': Buffer.from(`\ufeff${script.replaceAll('\n', '\r\n')}`, 'utf16le'),
    'My sign\\art\\café.png': cup,
  });
  await editor.open({ 'My sign.zip': zip });
  assert.equal(await editor.script(), script);
  assert.equal(await editor.page.getByLabel('Name of the sign').inputValue(), 'My sign');
  const expected = nativePack(folderWith({ 'sign.yaml': script, 'art/café.png': cup }));
  assert.ok((await editor.download('SIGN.DMD')).bytes.equals(expected));
  assert.ok(nativePack(unzip((await editor.zip()).path)).equals(expected));
  await editor.drop({ 'cut.zip': zip.subarray(0, 100) });
  await editor.toast('cut short');
  assert.equal(await editor.script(), script);
});

test('a dropped file goes where the sign has or wants it, in any letter case', async (t) => {
  const editor = await openEditor(t);
  const script = `${DISPLAY}pages:\n  - image: art\\logo.svg\n  - image: cup.png\n`;
  const cup = exampleFile('cafe/cup.png');
  await editor.open({ 'sign.yaml': script, 'cup.png': 'damaged', 'Spare.png': cup });
  await editor.drop({ 'Logo.SVG': LEFT_HALF_SVG, 'CUP.PNG': cup, 'spare.png': cup });
  await editor.toast(/spare\.png/i);
  const names = await editor.page.getByRole('tablist', { name: 'Files' }).getByRole('tab').allTextContents();
  assert.deepEqual(names, ['sign.yaml', 'Spare.png', 'art/logo.svg', 'art/logo.svg.png', 'cup.png']);
  assert.equal(await editor.script(), `${script}  - {image: Spare.png}\n`);
  await editor.built();
  assert.deepEqual(await editor.page.locator('.problems .error').allTextContents(), []);
});

test('a JPEG as Windows names it gets a page, and a file that no sign can show says so', async (t) => {
  const editor = await openEditor(t);
  const jpeg = join(folderWith(), 'half.jpg');
  execFileSync('ffmpeg', [
    '-v',
    'error',
    '-f',
    'lavfi',
    '-i',
    'color=black:64x32:d=0.04,drawbox=0:0:32:32:white:fill',
    jpeg,
  ]);
  await editor.open({ 'sign.yaml': SCRIPT });
  await editor.drop({ 'logo.pdf': '%PDF-1.7', 'download.jfif': readFileSync(jpeg) });
  await editor.toast(/logo\.pdf.*as PNG or SVG/);
  await editor.shows(box(0));
});

test('a script as an old Notepad saves it opens, has its controls, and brings its font into the zip', async (t) => {
  const editor = await openEditor(t);
  const fonts = 'fonts: {big: {file: DejaVuSans-Bold.ttf, size: 16}}\n';
  const script = `${DISPLAY}${fonts}pages:\n  - {text: Café, font: big}\n  - value: queue\n`;
  await editor.open({ 'shop.yaml.txt': Buffer.from(script.replaceAll('\n', '\r\n'), 'latin1') });
  await editor.page.getByLabel('Value: queue').waitFor();
  const folder = unzip((await editor.zip()).path);
  assert.deepEqual(readdirSync(folder).sort(), ['DejaVuSans-Bold.ttf', 'sign.yaml']);
  await editor.drop({ 'cup.png': exampleFile('cafe/cup.png') });
  await editor.toast(/cup\.png.*has no page/);
});

test("a table is read and converted by the script's encoding, and its page shows a column that has a name", async (t) => {
  const editor = await openEditor(t);
  const script = `encoding: windows-1251\n${SCRIPT}`;
  await editor.open({ 'sign.yaml': script });
  await editor.drop({ 'tea.csv': Buffer.from(';\xf7\xe0\xe9\r\n1;\xe4\xe0\r\n', 'latin1') });
  await editor.toast('Added tea.csv');
  assert.equal(await editor.script(), `${script}  - {each: tea.csv, text: "{чай}", scroll: auto}\n`);
  await editor.page.getByRole('tab', { name: 'tea.csv' }).click();
  await editor.page.getByRole('button', { name: 'Edit it as' }).click();
  assert.equal(await editor.script(), ';чай\n1;да\n');
});
