// A sign in flash: how it gives way to a card, and what a copy that was cut short does.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';

import { inject, paddedCardImage, runToNewFrames } from '../rig/card-faults.js';
import { MS, SECOND, makeCardImage } from '../rig/index.js';
import { crc32, readStatus } from '../rig/messages.js';
import * as bench from './bench.js';
import { MB, flashed } from './flashed.js';
import { flashFromUf2 } from './uf2.js';

const { assertKeepsPace, cardImage, noiseSign, play, powerUp, start } = bench;

const SIGN_AT = 256 * 1024;
const [BLOCK, SECTOR] = [256, 4096];
const FPS = 60;

const smallSign = (seed) =>
  bench.scrollingSign({ panel: 'max7219-fc16', grid: '4x1' }, [32, 8], bench.randomBytes(seed), FPS);
const [inFlash, onCard] = [smallSign(1), smallSign(2)];
const noCard = { image: null, ...flashed(inFlash) };

function sourceOf(board) {
  const { error, source, cardError } = readStatus(board);
  return [error, source, cardError];
}

function assertComesToPlay(board, pack) {
  board.panel.expect(pack);
  const { frames } = board.panel;
  const before = frames.length;
  assert.ok(board.runFor(SECOND, () => frames.length > before && frames.at(-1).record >= 0));
  runToNewFrames(board);
  assertKeepsPace(play(board, 150), FPS);
}

test('a board with no socket plays its flash, or says that it has no sign', () => {
  const board = start(inFlash, { image: null, ...flashed(inFlash, { card: null }) });
  assertKeepsPace(play(board, 150), FPS);
  assert.equal(board.uartText(), 'dmdpack: playing (flash)\r\n');
  assert.deepEqual(sourceOf(board), [0, 'flash', 0]);

  const empty = powerUp(inFlash, { image: null, ...flashed(null, { card: null }) });
  empty.runFor(50 * MS);
  assert.deepEqual(sourceOf(empty), [4, 'flash', 0]);
});

test('a card wins at power-up and when put in later, and flash plays while it is out', () => {
  const image = paddedCardImage(onCard);
  const board = start(onCard, { ...noCard, image });
  assertKeepsPace(play(board, 100), FPS);
  assert.equal(board.panel.frames.filter(({ record }) => record < 0).length, 0);
  assert.deepEqual(sourceOf(board), [0, 'card', 0]);
  for (const next of [cardImage(onCard), null]) {
    board.card.remove();
    assertComesToPlay(board, inFlash);
    assert.deepEqual(sourceOf(board), [0, 'flash', 1]);
    if (next) {
      board.card.insert(next);
      assertComesToPlay(board, onCard);
    }
  }
  const lines = board.uartText().match(/(?<=dmdpack: ).*/g);
  assert.deepEqual(lines, ['playing', 'playing (flash)', 'playing', 'playing (flash)']);
  assert.deepEqual(board.ledChanges, []);
});

test('no frame is late while an empty socket, and then a slow and odd card, is tried', () => {
  const board = start(inFlash, noCard);
  assertKeepsPace(play(board, 600), FPS);
  board.card.insert(makeCardImage({ litter: true }));
  inject(board, 'slow-start', 400);
  for (const name of ['ignore-commands', 'slow-response', 'sector-gap', 'stall']) {
    inject(board, name);
  }
  assertKeepsPace(play(board, 1400), FPS);
  assert.deepEqual(sourceOf(board), [0, 'flash', 4]);
});

test('a damaged card has its code blinked over the flash, and is tried again ever less often', () => {
  const board = start(inFlash, { ...noCard, image: bench.damagedCardImage(onCard, 20) });
  const { blocksRead } = board.card;
  assertKeepsPace(play(board, 1100), FPS);
  assert.equal(board.card.blocksRead, blocksRead);
  assert.deepEqual(sourceOf(board), [0, 'flash', 6]);
  assert.match(board.uartText(), /error 6: damaged pack\r\ndmdpack: playing \(flash\)/);
  assert.ok(board.runFor(6 * SECOND, () => board.blinkCode() > 0));
  assert.equal(board.blinkCode(), 6);
  board.runUntil(11 * SECOND);
  assert.equal(board.uartText().match(/error 6/g).length, 2, 'at power-up, and 5 s later');
  board.card.insert(cardImage(onCard));
  assertComesToPlay(board, onCard);
});

test('a card that fails in play gives way to flash, and comes back by itself', () => {
  const board = start(onCard, { ...noCard, image: paddedCardImage(onCard) });
  board.card.options.maxHz = 1;
  board.card.options.overclockErrorRate = 1e-2;
  assert.ok(board.runFor(3 * SECOND, () => board.uartText().includes('playing (flash)')));
  board.card.options.maxHz = Infinity;
  assert.ok(board.runFor(6 * SECOND, () => board.uartText().endsWith('playing\r\n')));
  assertComesToPlay(board, onCard);
});

// Two signs of the same shape, so that each frame of one lies just where the other's does. They are
// too long to be checked before the first frame.
const display = { panel: 'hub75-32x16', grid: '2x1' };
const [newer, older] = [1, 2].map((seed) => noiseSign(display, [64, 16], 120, seed));
const flashOf = (pack, options) => flashFromUf2(readFileSync(flashed(pack, options).firmware));

function powerUpWith(pack, flash) {
  const board = powerUp(pack, { image: null, ...flashed(null, { flashBytes: flash.length }) });
  board.chip.flash.set(flash);
  return board;
}

function assertRefused(board) {
  assert.ok(board.runFor(SECOND, () => board.uartText().includes('6: damaged pack (flash)')));
  assert.equal(board.panel.frames.filter(({ record }) => record < 0).length, 0);
  board.runFor(10 * MS);
  assert.equal(play(board, 20).pictures, 0);
  assert.deepEqual(sourceOf(board), [6, 'flash', 1]);
}

test('a small sign that lacks a block, or has an older block, never starts', () => {
  const torn = flashOf(inFlash);
  const end = SIGN_AT + inFlash.bytes.length;
  torn.fill(0xff, end - (end % BLOCK), end);
  const oldBlock = flashOf(inFlash);
  flashOf(onCard).copy(oldBlock, 0, 0, SIGN_AT);
  for (const flash of [torn, oldBlock]) {
    const board = powerUpWith(inFlash, flash);
    assertRefused(board);
    assert.equal(board.panel.frames.length, 0);
    assert.ok(board.ledChanges.length > 0);
  }
});

test('frames that an older sign left under a long one are never shown', () => {
  assert.equal(older.bytes.length, newer.bytes.length);
  const flash = flashOf(newer);
  flashOf(older).copy(flash, SIGN_AT + 10 * SECTOR, SIGN_AT + 10 * SECTOR, SIGN_AT + 16 * SECTOR);
  const board = powerUpWith(newer, flash);
  board.runToFirstFrame();
  assertRefused(board);
  assert.match(board.uartText(), /damaged frame skipped/);
});

/** As wiring.h lays it out, with noise behind the pack up to the settings. */
function filledFlash(pack, flashBytes) {
  const flash = Buffer.alloc(flashBytes, 0xff);
  flashOf(null, { flashBytes }).copy(flash, 0, 0, SIGN_AT);
  const sign = flash.subarray(SIGN_AT, -2 * SECTOR).fill('padding');
  sign.set(pack.bytes);
  const block = flash.subarray(flash.indexOf('dmdpack wiring 2'));
  const crc = crc32(sign);
  block.writeUInt32LE(sign.length, 20);
  block.writeUInt32LE(crc, 24);
  block.writeUInt32LE(crc32(block.subarray(0, 88)), 88);
  sign.forEach((byte, at) => (sign[at] = byte ^ (crc >>> (8 * (at % 4)))));
  return flash;
}

test('a sign of 16 MB starts at once, and keeps its pace while it is checked', () => {
  const board = powerUpWith(inFlash, filledFlash(inFlash, 16 * MB));
  assert.ok(board.runToFirstFrame() < 150 * MS);
  assertKeepsPace(play(board, 700), FPS);
});
