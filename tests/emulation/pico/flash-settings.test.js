// Saved settings beside a sign in flash, on chips of every size.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';

import { MS } from '../rig/index.js';
import { MESSAGE, readStatus } from '../rig/messages.js';
import * as bench from './bench.js';
import { MB, flashed } from './flashed.js';
import { flashFromUf2 } from './uf2.js';

const { assertNear, play, send, set, start } = bench;

const SECTOR = 4096;
const still = bench.build({ display: { panel: 'max7219-fc16' }, pages: [{ text: 'A' }] });

function saveBrightness(board, percent) {
  set(board, 'brightness', percent);
  send(board, MESSAGE.save);
}

/** The boot ROM erases each sector that the file has a block in, and no other. */
function reflash(board, { firmware, wiring }) {
  const file = readFileSync(firmware);
  const flash = flashFromUf2(file, wiring);
  for (let at = 0; at < file.length; at += 512) {
    const sector = file.readUInt32LE(at + 12) & (16 * MB - SECTOR);
    board.chip.flash.set(flash.subarray(sector, sector + SECTOR), sector);
  }
  board.powerCut();
  board.runFor(80 * MS);
}

const brightnessOf = (board) => readStatus(board).settings.brightness;
const isErased = (bytes) => bytes.every((byte) => byte === 0xff);

test('settings saved at the end of 2 MB move to the end of a larger chip, and outlive flashing', () => {
  const large = flashed(still, { flashBytes: 16 * MB });
  const board = start(still, { wiring: large.wiring });
  saveBrightness(board, 30);
  saveBrightness(board, 40);
  const oldPlace = () => board.chip.flash.subarray(2 * MB - 2 * SECTOR, 2 * MB);
  assert.ok(!isErased(oldPlace()));
  board.chip.flash.fill(0x5a, -2 * SECTOR); // another program's files
  reflash(board, large);
  assert.equal(brightnessOf(board), 40);

  saveBrightness(board, 50);
  saveBrightness(board, 60);
  reflash(board, large);
  assert.equal(brightnessOf(board), 60, 'the old place is not read again');
  oldPlace().fill(0);
  reflash(board, large);
  assert.equal(brightnessOf(board), 60, 'nor is it needed');
});

for (const [panel, size] of [
  ['hub75-64x32', [64, 32]],
  ['dmg1083', [78, 78]],
]) {
  test(`${panel} is scanned as ever while flash plays and a sector is erased`, () => {
    const display = { panel };
    const pack = bench.scrollingSign(display, size, (x, y) => (y < 8 ? (x * y * 37) % 256 : 0), 30);
    const fromCard = play(start(pack), 40);
    const board = start(pack, { image: null, ...flashed(pack) });
    board.chip.flash.fill(0, -2 * SECTOR);
    board.chip.xip.flush();
    const fromNs = board.nowNs;
    board.runFor(40 * MS);
    send(board, MESSAGE.save);
    assert.equal(board.chip.rom.erases, 1);
    assert.ok(play(board, 70).pictures >= 2);
    const during = board.report(fromNs);
    assertNear(during.refresh_hz, fromCard.refresh_hz, 0.002);
    assert.ok(during.longest_dark_ns < 20e3, `dark for ${during.longest_dark_ns} ns`);
    assert.equal(during.foreign_frames, 0);
  });
}
