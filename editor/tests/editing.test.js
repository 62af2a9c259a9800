// Typing a script, and the preview that follows it.
import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { eventually, useBrowser } from './support/browser.js';
import { folderWith, nativePack } from './support/native.js';

const openEditor = useBrowser({ before, after });

const sign = (...pages) => `display: {panel: p10, grid: 2x1}\npages:\n${pages.map((page) => `  - ${page}\n`).join('')}`;

test('the preview follows an edit, and keeps its place when a page before it grows', async (t) => {
  const editor = await openEditor(t);
  const script = sign('{text: One}', '{text: Two}');
  await editor.open({ 'sign.yaml': script });
  await editor.shows(script, '--frame', '0');
  await editor.button('Page 2: Two').click();
  await editor.shows(script, '--frame', '135');
  await editor.replaceScript(sign('{text: One, duration: 10s}', '{text: Three}'));
  await editor.shows(sign('{text: Three}'));
  assert.equal(await editor.page.locator('.time').textContent(), '0:11.5 / 0:13.0');
});

test('it plays at the frame rate of the sign, pauses, and steps by frames', async (t) => {
  const editor = await openEditor(t);
  const { page } = editor;
  const script = `fps: 20\n${sign('{text: A long line that moves along, scroll: left}')}`;
  await page.clock.install();
  await editor.open({ 'sign.yaml': script });
  await editor.button('Page 1: A long line that moves along').waitFor();
  await page.clock.pauseAt((await page.evaluate(() => Date.now())) + 3_600_000);
  await editor.button('Play').dispatchEvent('click');
  await page.clock.runFor(2025);
  await editor.button('Pause').dispatchEvent('click');
  await page.clock.resume();
  await editor.shows(script, '--frame', '40');
  await page.getByRole('slider', { name: 'Frame' }).press('ArrowRight');
  await editor.shows(script, '--frame', '41');
});

test('the clock, values, inputs, sensor, programs and keys act as they do in dmdpack preview', async (t) => {
  const editor = await openEditor(t);
  const { page } = editor;
  const script = `display: {panel: p10, grid: 2x1}
timezone: America/New_York
programs:
  - {name: Queue, when: {input: 2}, pages: [{value: queue}]}
  - {name: Time, pages: [{clock: "%H:%M"}]}
  - {name: Heat, when: manual, pages: [{temperature: C}]}
`;
  await editor.open({ 'sign.yaml': script });
  await page.getByLabel('Clock', { exact: true }).fill('2027-07-01T09:30');
  await editor.shows(script, '--at', '2027-07-01T13:30:00Z');
  await page.getByLabel('Value: queue').fill('42');
  await editor.button('2').click();
  await editor.button('Play').click();
  await editor.shows(script, '--input', '2', '--value', 'queue=42', '--frame', '30');
  await page.getByLabel('Program').selectOption('Heat');
  await page.getByLabel('Temperature, °C').fill('-7');
  await editor.shows(script, '--program', 'Heat', '--temperature', '-7');
  await editor.button('Menu').click();
  await page.getByText('The menu is open').waitFor();
});

test('an error is marked at its place, the last sign stays, and it cannot be downloaded', async (t) => {
  const editor = await openEditor(t);
  const { page } = editor;
  const script = sign('{text: One}');
  await editor.open({ 'sign.yaml': script });
  await editor.append('  - {qr: "😀😀", align: centr}');
  assert.equal(await page.locator('.cm-lintRange-error').textContent(), 'centr');
  assert.match(await page.locator('.problems').textContent(), /center.*sign\.yaml:4$/);
  await editor.shows(script);
  await editor.button('Download').click();
  await editor.toast('has an error');
  assert.equal(await page.getByRole('dialog').count(), 0);
  await page.locator('.problems button').click();
  await page.keyboard.type('X');
  assert.match(await editor.script(), /align: Xcentr/);
});

test('keys and values are completed, and explained under the pointer', async (t) => {
  const editor = await openEditor(t);
  const { page } = editor;
  await editor.open({ 'sign.yaml': sign('text: One') });
  await page.locator('.cm-line').getByText('grid').hover();
  assert.match(await page.locator('.help-card').textContent(), /Panels across and down.*Default: 1x1/);
  await editor.append('    ');
  for (const [typed, word] of [
    ['scro', 'scroll'],
    ['le', 'left'],
  ]) {
    await page.keyboard.type(typed);
    await page.getByRole('option', { name: word, exact: true, selected: true }).click();
  }
  assert.match(await editor.script(), /text: One\n {4}scroll: left$/);
});

test('a long build shows its progress, and gives way to the next edit', async (t) => {
  const editor = await openEditor(t);
  await editor.open({ 'sign.yaml': sign('{text: One}') });
  await editor.replaceScript(
    'display: {panel: p10, grid: 16x4}\npages: [{text: All day long, scroll: left, loop: true, duration: 12h}]',
  );
  await eventually(
    () => editor.page.locator('progress').evaluate((bar) => bar.position > 0 && bar.checkVisibility()),
    true,
  );
  const script = sign('{text: Two}');
  await editor.replaceScript(script);
  assert.ok((await editor.download('SIGN.DMD')).bytes.equals(nativePack(folderWith({ 'sign.yaml': script }))));
});

test('markup in a script, a name or a file name stays text', async (t) => {
  const editor = await openEditor(t);
  const { page } = editor;
  const markup = '<u id=x>a';
  const script = `display: {panel: p10, grid: 4x1}
programs:
  - {name: "${markup}", pages: [{text: "${markup}"}]}
  - {when: manual, pages: [{text: b}]}
`;
  await editor.open({ 'sign.yaml': script, [`${markup}.png`]: '' });
  await editor.button(`Page 1: ${markup}`).waitFor();
  await page.getByRole('option', { name: markup }).waitFor({ state: 'attached' });
  await page.getByLabel('Name of the sign').fill(markup);
  await editor.append(`"${markup}": 1`);
  await page.locator('.problems', { hasText: markup }).waitFor();
  await page.getByRole('tab', { name: `${markup}.png` }).click();
  assert.equal(await page.locator('#x').count(), 0);
  assert.equal((await editor.zip()).name, '_u id=x_a.zip');
  await page.getByRole('link', { name: 'All signs' }).click();
  await editor.button(`Delete ${markup}`).click();
  await page.getByRole('dialog').getByText(markup).waitFor();
  assert.equal(await page.locator('#x').count(), 0);
});
