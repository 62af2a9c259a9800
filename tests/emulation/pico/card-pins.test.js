// The card on pins other than the Pico's: those of SPI0, and those of no SPI block, where PIO clocks it.
import assert from 'node:assert/strict';
import { test } from 'node:test';

import { inject, paddedCardImage, runToNewFrames } from '../rig/card-faults.js';
import { readStatus } from '../rig/messages.js';
import * as bench from './bench.js';
import { flashed } from './flashed.js';

const { assertKeepsPace, play, powerUp, start } = bench;

const ON_SPI0 = { select: 22, clock: 18, mosi: 19, miso: 16 };
const ON_TWO_BLOCKS = { select: 22, clock: 18, mosi: 27, miso: 28 };
const BACKWARDS = { select: 28, clock: 27, mosi: 26, miso: 22 };

const display = { panel: 'max7219-fc16', grid: '4x1' };
const small = bench.scrollingSign(display, [32, 8], bench.randomBytes(), 30);
const image = paddedCardImage(small);
const onPio = { image, ...flashed(null, { card: BACKWARDS }) };

test('a card on the pins of SPI0 is as fast as on those of SPI1', () => {
  const board = start(small, { image, ...flashed(null, { card: ON_SPI0 }) });
  assertKeepsPace(play(board, 150), 30);
  assert.equal(readStatus(board).cardKhz, readStatus(start(small, { image })).cardKhz);
});

for (const card of [ON_TWO_BLOCKS, BACKWARDS]) {
  test(`a card on ${JSON.stringify(card)} is read at 21.3 MHz, with no retry`, () => {
    const board = start(small, { image, ...flashed(null, { card }) });
    assertKeepsPace(play(board, 150), 30);
    const { cardKhz, retries } = readStatus(board);
    assert.deepEqual([cardKhz, retries], [21333, 0]);
  });
}

for (const [name, value, khz] of [
  ['max-clock', 13, 10666],
  ['miso-delay', 70, 7111],
]) {
  test(`with a ${name} of ${value}, PIO reads the card at ${khz} kHz`, () => {
    const board = inject(powerUp(small, onPio), name, value);
    board.runToFirstFrame();
    assertKeepsPace(play(board, 150), 30);
    assert.equal(readStatus(board).cardKhz, khz);
    assert.doesNotMatch(board.uartText(), /error/);
  });
}

test('PIO reads again after a glitch, and starts the card again after a brown-out', () => {
  const board = start(small, onPio);
  for (const name of ['gain-clock', 'lose-clock', 'flip-miso']) {
    const report = play(inject(board, name, 601), 100);
    assert.ok(report.pictures >= 2 && report.foreign_frames === 0, name);
  }
  runToNewFrames(inject(board, 'brown-out'), 3);
  const { error, retries, restarts } = readStatus(board);
  assert.ok(retries >= 2);
  assert.deepEqual([error, restarts], [0, 1]);
});
