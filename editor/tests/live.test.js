// What changes while a sign runs: messages, values, timers and pages with conditions.
import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { eventually, useBrowser } from './support/browser.js';

const openEditor = useBrowser({ before, after });

const sign = (...pages) => `display: {panel: p10, grid: 2x1}\npages:\n${pages.map((page) => `  - ${page}\n`).join('')}`;

test('a message takes any text, and a stand-in or a text that is too long is reported', async (t) => {
  const editor = await openEditor(t);
  const { page } = editor;
  const name = '<u>';
  const script = sign(`message: {name: "${name}", initial: Shut}`);
  await editor.open({ 'sign.yaml': script });
  const input = page.getByLabel(`Message: ${name}`);
  assert.equal(await input.inputValue(), 'Shut');
  assert.match(await page.locator('.needs').textContent(), /^Needs firmware 1\.1\.0 or later, for messages\./);
  await input.fill('a=Ж');
  await editor.shows(script, '--value', `${name}=a=Ж`);
  await page.locator('.notice', { hasText: 'Ж' }).waitFor();
  assert.equal(await page.locator('u').count(), 0);
  await input.fill('a'.repeat(256));
  await page.locator('.notice', { hasText: 'takes 256 bytes' }).waitFor();
  await input.fill('Open');
  await editor.shows(script, '--value', `${name}=Open`);
  assert.equal(await page.locator('.notice').textContent(), '');
});

test('a bar follows its value, which keeps its number when another value goes', async (t) => {
  const editor = await openEditor(t);
  const script = (...zones) => `vars: {what: tank}\n${sign(`stack: [{bar: "\${what}"}, ${zones}]`)}`;
  await editor.open({ 'sign.yaml': script('{value: other}') });
  await editor.page.getByLabel('Value: other').fill('7');
  await editor.page.getByLabel('Value: tank').fill('40');
  await editor.shows(script('{value: other}'), '--value', 'tank=40', '--value', 'other=7');
  await editor.replaceScript(script());
  await editor.shows(script(), '--value', 'tank=40');
});

test('a timer is set, started, stopped and reset', async (t) => {
  const editor = await openEditor(t);
  const { page } = editor;
  const script = sign('timer: {name: game, from: "10:00"}');
  const reading = () => page.getByRole('timer').textContent();
  await editor.open({ 'sign.yaml': script });
  await page.getByLabel('Time for game').fill('4:30');
  await editor.button('Set').click();
  await editor.shows(script, '--timer', 'game=4:30');
  await editor.button('Start').click();
  await page.locator('.reading.running').waitFor();
  await eventually(async () => (await reading()) === '4:30', false);
  await editor.button('Stop').click();
  await page.locator('.reading:not(.running)').waitFor();
  await editor.shows(script, '--timer', `game=${await reading()}`);
  await editor.button('Reset').click();
  await eventually(reading, '10:00');
  await editor.shows(script);
});

test('the timeline has the pages that hold, or all of them, and dated pages say when they end', async (t) => {
  const editor = await openEditor(t);
  const { page } = editor;
  const script = sign('{text: One}', '{text: Two, when: {dates: 2021-03-01}}', '{text: Three}');
  const pages = () => page.locator('.pages button').allTextContents();
  await editor.open({ 'sign.yaml': script });
  await eventually(pages, ['1One', '2Three']);
  await page.getByText('The last dated page ran out after 2021-03-01.').waitFor();
  await editor.button('Page 2: Three').click();
  await editor.shows(script, '--page', '3');
  assert.equal(await page.locator('.time').textContent(), '0:04.5 / 0:06.0');
  await page.getByLabel('Pages to play').selectOption('all');
  await editor.button('Page 2: Two').click();
  await editor.shows(script, '--page', '2');
  await page.getByLabel('Pages to play').selectOption('');
  await eventually(pages, ['1One', '2Three']);
  await page.getByLabel('Clock', { exact: true }).fill('2021-03-01T12:00');
  await eventually(pages, ['1One', '2Two', '3Three']);
});
