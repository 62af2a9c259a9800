// What the Uno does when the card, the pack or the processor goes wrong.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { runToNewFrames, testCardChanges, withoutFileSystem } from '../rig/card-faults.js';
import { MS, SECOND, makeCardImage } from '../rig/index.js';
import { crc32, readStatus } from '../rig/messages.js';
import * as signs from '../rig/signs.js';
import * as bench from './bench.js';

const { assertKeepsPace, assertNear, build, cardImage, damagedCardImage: damaged } = signs;
const { noiseSign, play, powerUp, start } = bench;
bench.checkStackAfterwards();

const display = { panel: 'p10', grid: '2x1' };
const pack = noiseSign(display, [64, 16]);
const shownRecords = (board) => board.panel.frames.map(({ record }) => record);

test('a stall holds the last whole frame, lit as ever, and the pace comes back', () => {
  const board = start(pack);
  const before = play(board, 100);
  board.card.stall(100 * MS);
  const during = play(board, 400);
  assert.ok(during.late_frames > 0);
  assert.equal(during.foreign_frames, 0);
  assertNear(during.duty, before.duty, 0.005);
  assertKeepsPace(play(board, 400), 30);
});

test('a frame with damaged data or a damaged header is skipped and never shown', () => {
  const image = damaged(pack, pack.records[3].dataOffset + 9, pack.records[7].offset + 8);
  const board = start(pack, { image });
  play(board, 450);
  assert.deepEqual(shownRecords(board).slice(0, 9), [0, 1, 2, 4, 5, 6, 8, 9, 10]);
});

test('with a single buffer too, a damaged frame is never shown', () => {
  const pages = ['A', 'B', 'C'].map((text) => ({ text, duration: '200ms' }));
  const wide = build({ display: { panel: 'p10', grid: '16x1' }, pages });
  const board = start(wide, { image: damaged(wide, wide.records[1].dataOffset + 9) });
  play(board, 500);
  assert.deepEqual(shownRecords(board).filter((record) => record >= 0), [0, 2]);
  const [first, second] = board.panel.frames;
  assert.ok(second.ns - first.ns > 380 * MS, 'the first page did not stay as it was');
});

testCardChanges(bench, display, pack);

const stillOn = (panel, grid) => cardImage(build({ display: { panel, grid }, pages: [{ text: 'A' }] }));

const FAULTS = [
  [1, /no card/i, () => null],
  [2, /file system/i, withoutFileSystem],
  [4, /SIGN\.DMD/, () => makeCardImage({ files: { 'OTHER.DMD': pack.bytes } })],
  [5, /newer/i, () => damaged(pack, 4)],
  [6, /damaged/i, () => damaged(pack, pack.sections.get('DRIV').offset + 12)],
  [7, /too big/i, () => stillOn('p10', '17x1')],
  [8, /panel/i, () => stillOn('hub75-32x16', '1x1')],
];

for (const [code, line, makeImage] of FAULTS) {
  test(`fault ${code} blinks its number, says ${line} and leaves the panel dark`, () => {
    const board = powerUp(pack, { image: makeImage() });
    board.runFor(8 * SECOND, () => board.blinkCode() > 0);
    assert.equal(board.blinkCode(), code);
    assert.match(board.uartText(), line);
    assert.equal(board.panel.longestLitNs, 0);
    assert.deepEqual(board.report().violations, []);
  });
}

/** The front of the pack with one byte changed, and all the CRCs over it made right again. */
function forge(offset, value) {
  const [DIRECTORY_AT, ENTRY_BYTES, RECORD_CRC_AT] = [12, 16, 24];
  const bytes = Buffer.from(pack.bytes);
  const seal = (from, to, at) => bytes.writeUInt32LE(crc32(bytes.subarray(from, to)), at);
  bytes[offset] = value;
  const record = pack.records[0].offset;
  seal(record, record + RECORD_CRC_AT, record + RECORD_CRC_AT);
  const drive = pack.sections.get('DRIV');
  const entry = DIRECTORY_AT + ENTRY_BYTES * [...pack.sections.keys()].indexOf('DRIV');
  seal(drive.offset, drive.offset + drive.bytes.length, entry + 12);
  const end = DIRECTORY_AT + ENTRY_BYTES * pack.sections.size;
  seal(0, end, end);
  return bytes;
}

test('no wild field under a good CRC hangs the 8-bit build or sends it out of its RAM', () => {
  const image = cardImage(pack);
  const packAt = image.find(pack.bytes.subarray(0, 64));
  const span = (from, count) => Array.from({ length: count }, (_, index) => from + index);
  const offsets = [...span(pack.sections.get('DRIV').offset, 30), ...span(pack.records[0].offset, 20)];
  const errors = new Set();
  for (const offset of offsets) {
    image.patch(packAt, forge(offset, pack.bytes[offset] === 0 ? 0xff : 0));
    const board = powerUp(pack, { image });
    board.runFor(80 * MS);
    errors.add(readStatus(board).error);
    assert.deepEqual(board.violations.list(), []);
    assert.ok(board.nowNs < 200 * MS);
  }
  assert.ok(errors.has(0) && errors.has(6), 'some of them should play, and some be refused');
});

/** Sends the processor into an endless loop, placed in the last word of flash. */
function hang(board, interruptsOn) {
  const [JUMP_TO_SELF, SREG, INTERRUPTS_ON] = [0xcfff, 0x5f, 0x80];
  const { cpu } = board.chip;
  cpu.progMem[cpu.progMem.length - 1] = JUMP_TO_SELF;
  cpu.pc = cpu.progMem.length - 1;
  cpu.data[SREG] = interruptsOn ? INTERRUPTS_ON : 0;
}

for (const interruptsOn of [true, false]) {
  test(`a hang with interrupts ${interruptsOn ? 'on' : 'off'} leaves no row lit, and ends`, () => {
    const board = start(pack);
    const rowNs = SECOND / play(board, 100).refresh_hz / pack.drive.addresses;
    hang(board, interruptsOn);
    board.runFor(20 * MS);
    runToNewFrames(board);
    assert.ok(board.panel.longestLitNs < rowNs);
    // Where it can, it restarts without passing through the bootloader.
    assert.equal(board.watchdogResets, interruptsOn ? 0 : 1);
    board.watchdogResets = 0;
    assertKeepsPace(play(board, 300), 30);
    const { resets, resetCause } = readStatus(board);
    assert.deepEqual([resets, resetCause], [1, 'watchdog']);
  });
}
