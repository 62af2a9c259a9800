// What the Pico does when the card, the pack, the panel or the processor goes wrong.
import assert from 'node:assert/strict';
import { test } from 'node:test';

import * as cards from '../rig/card-faults.js';
import { MS, SECOND, makeCardImage } from '../rig/index.js';
import { readStatus } from '../rig/messages.js';
import * as bench from './bench.js';

const { assertKeepsPace, assertNear, build, cardImage, damagedCardImage, noiseSign } = bench;
const { play, powerUp, start } = bench;
const { paddedCardImage, runToNewFrames, testCardChanges, withoutFileSystem } = cards;

const display = { panel: 'p10', grid: '2x1' };
const pack = bench.scrollingSign(display, [64, 16], bench.randomBytes(), 30);
const tilePack = noiseSign({ panel: 'dmg1083' }, [78, 78], 30);
const still = (panel, rest) => build({ display: { panel, ...rest }, pages: [{ text: 'A' }] });
const shownRecords = (board) => board.panel.frames.map(({ record }) => record);

for (const [name, sign] of [
  ['P10', pack],
  ['DMG1083', tilePack],
]) {
  test(`a stall holds the last whole frame on a ${name}, lit as ever, and the pace returns`, () => {
    const board = start(sign, { image: paddedCardImage(sign) });
    const before = play(board, 50);
    board.card.stall(100 * MS);
    const during = play(board, 350);
    assert.ok(during.late_frames > 0);
    assert.equal(during.foreign_frames, 0);
    assertNear(during.refresh_hz, before.refresh_hz, 0.001);
    assert.ok(during.longest_dark_ns < 20e3);
    assertKeepsPace(play(board, 250), 30);
  });

  test(`on a ${name}, a frame with damaged data or a damaged header is never shown`, () => {
    const offsets = [sign.records[2].dataOffset + 9, sign.records[4].offset + 8];
    const board = start(sign, { image: damagedCardImage(sign, ...offsets) });
    play(board, 260);
    assert.deepEqual(shownRecords(board).slice(0, 5), [0, 1, 3, 5, 6]);
    assert.match(board.uartText(), /damaged frame skipped/);
  });
}

testCardChanges(bench, display, pack);

test('a swap to a sign with another drive description starts the tile afresh', () => {
  const board = start(still('dmg1083-slow'));
  const dimmer = still({ base: 'dmg1083-slow', registers: { cfg1: '0xD305' } }, { rotate: 90 });
  board.card.insert(cardImage(dimmer));
  board.panel.expect(dimmer);
  runToNewFrames(board, 1);
  assert.equal(play(board, 20).gain_code, 5);
  assert.equal(board.panel.frames.at(-1).record, 0);
});

function tooManyLanes() {
  const lines = Array.from({ length: 16 }, (_, lane) => `D${lane}`);
  const map = { lane: 'y1:16', addr: 'y16:1', clock: 'x1:32' };
  return cardImage(still({ base: 'p10', lines, map }));
}

const FAULTS = [
  [1, /no card/, () => null],
  [2, /unknown file system/, withoutFileSystem],
  [4, /no SIGN\.DMD/, () => makeCardImage({ files: { 'OTHER.DMD': pack.bytes } })],
  [5, /newer format/, () => damagedCardImage(pack, 4)],
  [6, /damaged pack/, () => damagedCardImage(pack, pack.sections.get('DRIV').offset + 12)],
  [7, /too big/, () => cardImage(still('p10', { grid: '16x8', bits: 11 }))],
  [8, /unsupported panel/, tooManyLanes],
];

for (const [code, line, makeImage] of FAULTS) {
  test(`fault ${code} blinks its number, says ${line} and leaves the panel dark`, () => {
    const board = powerUp(pack, { image: makeImage() });
    board.runFor(8 * SECOND, () => board.blinkCode() > 0);
    assert.equal(board.blinkCode(), code);
    assert.match(board.uartText(), line);
    assert.equal(board.panel.longestLitNs, 0);
    assert.deepEqual(board.report().violations, []);
    assert.deepEqual(board.watchdogResets, []);
  });
}

test('damage anywhere before the frames never shows a wrong picture or stops the player', () => {
  const board = powerUp(pack, { image: null });
  const headerBytes = 16 + 16 * pack.sections.size;
  const tables = ['DRIV', 'PLAY', 'PROG'].map((type) => pack.sections.get(type).offset + 5);
  for (const offset of [1, 6, 9, 17, 21, headerBytes - 1, ...tables]) {
    board.card.insert(damagedCardImage(pack, offset));
    board.reset();
    const from = board.uartBytes.length;
    assert.ok(board.runFor(500 * MS, () => board.uartText().includes('error 6', from)));
    play(board, 10);
    assert.deepEqual(board.panel.frames, []);
  }
});

test('an OE that is active low is never driven low before a row has been latched', () => {
  const board = start(still('hub75-32x16'));
  play(board, 5);
  board.powerCut();
  runToNewFrames(board, 1);
  play(board, 5);
});

test('if the processor hangs, the scan goes on until the watchdog restarts the sign', () => {
  const board = start(pack, { card: { initNs: 30 * MS } });
  const { refresh_hz } = play(board, 50);
  board.chip.hang();
  assertNear(play(board, 500).refresh_hz, refresh_hz, 0.001);
  runToNewFrames(board);
  assert.equal(board.watchdogResets.length, 1);
  assert.ok(board.panel.longestLitNs < SECOND / refresh_hz / pack.drive.addresses);
  play(board, 100, 1);
  assertKeepsPace(play(board, 300, 1), 30);
  const { resets, resetCause } = readStatus(board);
  assert.deepEqual([resets, resetCause], [1, 'watchdog']);
});

test('if the DMA stops, the panel goes dark, and the player starts it again', () => {
  const board = start(pack);
  board.chip.rp.dma.channels.slice(0, 4).forEach((channel) => channel.abort());
  play(board, 100);
  assert.equal(board.panel.lit, false);
  runToNewFrames(board);
  assert.equal(readStatus(board).restartCause, 'panel');
});

test('a tile that the watchdog cut off in mid-line is reset at once, even with no card', () => {
  const board = start(still('dmg1083-slow'));
  board.card.remove();
  board.chip.hang();
  assert.ok(board.runFor(SECOND, () => board.watchdogResets.length > 0));
  board.panel.wasReset = false;
  board.runFor(10 * MS);
  assert.ok(board.panel.wasReset);
});

test('a tile that is plugged in late shows a still page within a second or so', () => {
  const board = start(still('dmg1083-slow'));
  const picture = board.panel.picture();
  board.panel.powerCut();
  assert.ok(board.runFor(1050 * MS, () => board.panel.shownFields !== null));
  assert.deepEqual(board.panel.picture(), picture);
  play(board, 20);
});

// The count of milliseconds wraps 250 ms after every start.
test('the pace holds while the counts of milliseconds and of microseconds wrap', () => {
  const board = start(pack, { timerStartUs: 2 ** 32 - 400e3 });
  assertKeepsPace(play(board, 600), 30);
});

test('the runner catches set-up that is missing', () => {
  const breakages = {
    'in-reset': (rp) => (rp.peripherals[0x4000c].reset |= 1 << 17),
    'spi-set-up': (rp) => (rp.spi[1].control1 = 0),
    clocks: (rp) => (rp.pllUsb.pwr |= 1),
  };
  for (const [rule, breakIt] of Object.entries(breakages)) {
    const board = start(pack, { image: paddedCardImage(pack) });
    breakIt(board.chip.rp);
    board.runFor(50 * MS);
    assert.deepEqual(board.violations.rules(), [rule]);
  }
});
