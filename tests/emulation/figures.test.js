// A bar and an analog clock on each board, held against preview.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { PNG } from 'pngjs';

import { Ds3231, MS, runTool } from './rig/index.js';
import { MESSAGE, crc32, request, words } from './rig/messages.js';
import { assertKeepsPace, build, dmdpack, playFor } from './rig/signs.js';
import { powerUp } from './targets.js';

const display = { panel: 'p10', grid: '2x2' };
const clock = { width: 32, clock: { face: 'analog', second_hand: true } };
const bar = { bar: 'level', border: true };

function assertShows(board, pack, ...options) {
  const path = `${pack.path}.png`;
  runTool(dmdpack, ['preview', pack.path, '--plain', '-o', path, ...options]);
  const expected = PNG.sync.read(readFileSync(path)).data.filter((_, index) => index % 4 !== 3);
  assert.ok(expected.equals(Buffer.from(board.panel.picture().rgb)), `not as preview ${options}`);
}

function start(name, pack) {
  const board = powerUp({ board: name }, pack, { rtc: new Ds3231(new Date('2027-01-31T10:11:59Z')) });
  board.runToFirstFrame();
  board.runFor(40 * MS);
  return board;
}

for (const name of ['uno', 'pico']) {
  test(`the ${name} moves three hands as the minute turns, and a bar as it is set`, () => {
    const pack = build({ display: { ...display, player: name }, pages: [{ row: [clock, bar] }] });
    const board = start(name, pack);
    assertShows(board, pack, '--at', '2027-01-31T10:11:59Z');
    assert.equal(request(board, MESSAGE.setValue, 0, words(crc32(Buffer.from('level')), 70)).result, 0);
    board.runFor(1100 * MS);
    assertShows(board, pack, '--at', '2027-01-31T10:12:00Z', '--value', 'level=70');
  });
}

test('the uno keeps 30 fps with hands and a bar beside moving text', () => {
  const ticker = { text: 'Fresh bread every morning', scroll: 'left', loop: true };
  const row = [clock, { stack: [{ bar: { name: 'level', initial: 99 } }, ticker] }];
  const board = start('uno', build({ display: { ...display, player: 'uno' }, pages: [{ row }] }));
  const report = playFor(board, 1200);
  assertKeepsPace(report, 30);
});
