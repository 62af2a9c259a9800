// Serial control of the Uno, and the settings that it keeps in EEPROM.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Ds3231, MS, SECOND } from '../rig/index.js';
import * as messages from '../rig/messages.js';
import { assertKeepsPace, assertNear, build, randomBytes } from '../rig/signs.js';
import * as bench from './bench.js';

const { MESSAGE, SETTING, crc32, frameMessage, readStatus, request, words } = messages;
const { noiseSign, play, start } = bench;
bench.checkStackAfterwards();

const WRITE_BYTES = 64;
const display = { panel: 'p10', grid: '8x1' };
const noise = noiseSign(display, [256, 16]);
const still = build({ display, pages: [{ text: 'OPEN' }] });

function send(board, type, argument, payload) {
  assert.equal(request(board, type, argument, payload).result, 0);
}

const set = (board, name, value) => send(board, MESSAGE.set, SETTING[name], words(value));

function stream(board, frame, timeoutSeconds) {
  for (let at = 0; at < frame.length; at += WRITE_BYTES) {
    send(board, MESSAGE.write, 0, [...words(at), ...frame.subarray(at, at + WRITE_BYTES)]);
  }
  send(board, MESSAGE.swap, timeoutSeconds, words(crc32(frame)));
  play(board, 30);
}

const shown = (board) => board.panel.frames.at(-1).wire;

test('8 panels keep 30 fps and 200 Hz while messages flow without a pause', () => {
  const board = start(noise);
  const fromNs = board.nowNs;
  while (board.nowNs < fromNs + 700 * MS) {
    assert.equal(readStatus(board).panelId, noise.play.panelId);
  }
  const report = board.report(fromNs);
  assert.deepEqual(report.violations, []);
  assertKeepsPace(report, 30);
  assert.ok(report.refresh_hz >= 200);
});

test('noise and half-sent messages at the full rate of the line never reach the panel', () => {
  const board = start(noise);
  const half = frameMessage(MESSAGE.write, 0, Buffer.alloc(40)).slice(0, 30);
  board.uartWrite([...half, ...Array.from({ length: 5000 }, randomBytes()), ...half]);
  assertKeepsPace(play(board, 500), 30);
  assert.equal(readStatus(board).streaming, false);
});

test('the longest message gets through at any moment of a busy show', () => {
  const board = start(noiseSign({ panel: 'p10', grid: '16x1' }, [512, 16]));
  for (let turn = 0; turn < 12; turn++) {
    send(board, MESSAGE.status, 0, Buffer.alloc(4 + WRITE_BYTES).fill(0xc0, 0, 16));
    play(board, 2 * turn);
  }
});

test('a streamed frame shows whole, and the card comes back after the time-out', () => {
  const board = start(still);
  stream(board, noise.frame(0), 1);
  assert.deepEqual(shown(board), noise.frame(0));
  play(board, 1100);
  assert.deepEqual(shown(board), still.frame(0));
  assert.equal(board.panel.frames.length, 3);
});

test('with no card, a drive message lets frames be streamed', () => {
  const board = bench.powerUp(noise, { image: null });
  board.runFor(50 * MS);
  send(board, MESSAGE.drive, 0, noise.sections.get('DRIV').bytes);
  stream(board, noise.frame(5), 0);
  assert.deepEqual(shown(board), noise.frame(5));
});

test('setting the time sets the clock chip, and clears its oscillator-stopped flag', () => {
  const board = start(still, { rtc: new Ds3231(null, { celsius: -7.25 }) });
  assert.equal(readStatus(board).utcSeconds, 0);
  const moment = Date.UTC(2096, 1, 29, 23, 59, 58) / 1000;
  send(board, MESSAGE.setTime, 0, words(moment));
  assert.equal(board.rtc.stopped, false);
  board.powerCut();
  play(board, 2300);
  const { utcSeconds, celsius } = readStatus(board);
  assert.equal(utcSeconds, moment + 2);
  assert.equal(celsius, -7.25);
});

test("without a clock chip, the board's own timer keeps the time that it was given", () => {
  const board = start(still);
  send(board, MESSAGE.setTime, 0, words(2e9));
  play(board, 1970);
  assert.equal(readStatus(board).utcSeconds, 2e9 + 1);
  play(board, 40);
  assert.equal(readStatus(board).utcSeconds, 2e9 + 2);
});

test('the refresh setting moves matrix-16x16 between 60 and 600 Hz as it plays', () => {
  const board = start(noiseSign({ panel: 'matrix-16x16' }, [16, 16]));
  for (const hz of [600, 60, 333]) {
    set(board, 'refresh', hz);
    play(board, 40);
    assertNear(play(board, 200).refresh_hz, hz, 0.005);
  }
});

test('saved settings outlive a power cut, until a factory reset', () => {
  const board = start(still);
  set(board, 'brightness', 40);
  send(board, MESSAGE.save);
  board.powerCut();
  play(board, 100);
  assertNear(play(board, 50).duty, 0.4, 0.02);
  set(board, 'reset', 0);
  board.powerCut();
  play(board, 100);
  assert.ok(play(board, 50).duty > 0.98);
});

test('a power cut at any point of a save leaves the old settings or the new', () => {
  const board = start(still);
  set(board, 'brightness', 40);
  send(board, MESSAGE.save);
  const saved = board.eeprom.memory.slice();
  const found = new Set();
  for (let cutMs = 2; cutMs < 110; cutMs += 7) {
    board.eeprom.memory.set(saved);
    board.powerCut();
    play(board, 50);
    set(board, 'brightness', 70);
    board.uartWrite(frameMessage(MESSAGE.save));
    board.runFor(cutMs * MS);
    board.powerCut();
    board.runFor(SECOND / 20);
    found.add(readStatus(board).settings.brightness);
  }
  assert.deepEqual([...found], [40, 70]);
});
