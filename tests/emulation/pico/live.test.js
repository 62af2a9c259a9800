// Live signs on the Pico: clock, schedule, triggers, keys, light sensor and alarms, at the pins.
import assert from 'node:assert/strict';
import { test } from 'node:test';

import { Ds3231, MS, SECOND } from '../rig/index.js';
import { MESSAGE, crc32, readStatus, words } from '../rig/messages.js';
import * as bench from './bench.js';

const { assertKeepsPace, assertNear, build, play, press, send, start } = bench;

const [MENU, UP, DOWN, BACK] = [0, 1, 2, 3];
const P10 = { panel: 'p10', grid: '2x1' };
const clockAt = (time) => new Ds3231(new Date(`2031-05-06T${time}Z`));
const shown = (board) => board.panel.frames.at(-1).wire;
const program = (name, when) => ({ name, when, pages: [{ text: name }] });

/** The wire frame of a page that is built as plain text. */
const frameOf = (display, page) => build({ display, pages: [page] }).frame(0);

for (const display of [P10, { panel: 'dmg1083-slow' }]) {
  test(`a clock on ${display.panel} shows the chip's time in the sign's zone, and moves on`, () => {
    const page = { clock: '%H:%M', font: 'small' };
    const pack = build({ display, timezone: 'Europe/Berlin', pages: [page] });
    const board = start(pack, { rtc: clockAt('07:08:59.500') });
    play(board, 100);
    assert.deepEqual(shown(board), frameOf(display, { text: '09:08', font: 'small' }));
    play(board, 500);
    assert.deepEqual(shown(board), frameOf(display, { text: '09:09', font: 'small' }));
  });
}

test('a value that is set over serial is shown', () => {
  const page = { font: 'small', align: 'right' };
  const board = start(build({ display: P10, pages: [{ ...page, value: 'queue' }] }));
  send(board, MESSAGE.setValue, 0, words(crc32(Buffer.from('queue')), 42));
  play(board, 30);
  assert.deepEqual(shown(board), frameOf(P10, { ...page, text: '42' }));
});

for (const [panel, width, height, hz] of [
  ['dmg1083', 78, 78, 1920],
  ['hub75-128x64', 128, 64, 300],
]) {
  for (const content of ['graphics', 'noise']) {
    test(`${panel} keeps 60 fps with a clock over ${content} and messages flowing`, (t) => {
      const stripes = (x, y, channel) => ((x >> 2) * 37 + (y >> 3) * 91 + channel * 77) % 256;
      const sample = content === 'noise' ? bench.randomBytes() : stripes;
      const zones = [
        { box: [0, 0, width, height], image: 'art.png', fit: 'none', scroll: 'left', loop: true },
        { box: [0, 0, width, 16], clock: '%H:%M:%S', font: 'small', background: 'black' },
      ];
      const script = { display: { panel, player: 'pico' }, fps: 60, pages: [{ zones }] };
      const pack = build(script, { 'art.png': bench.makePng(width + 24, height, sample) });
      const board = start(pack, { rtc: clockAt('09:59:59.500') });
      play(board, 100);
      const fromNs = board.nowNs;
      while (board.nowNs < fromNs + 600 * MS) {
        readStatus(board);
        board.runFor(60 * MS);
      }
      const report = board.report(fromNs);
      t.diagnostic(`${report.fps} fps, ${report.refresh_hz} Hz`);
      assert.equal(readStatus(board).utcSeconds % 3600, 0);
      assert.deepEqual(report.violations, []);
      assertKeepsPace(report, 60);
      assert.ok(report.refresh_hz >= hz);
    });
  }
}

test('a timed program takes over at its time', () => {
  const programs = [program('OPEN', { time: '09:00-17:30' }), program('SHUT', 'always')];
  const board = start(build({ display: P10, programs }), { rtc: clockAt('08:59:59.700') });
  assert.deepEqual(shown(board), frameOf(P10, { text: 'SHUT' }));
  play(board, 400);
  assert.deepEqual(shown(board), frameOf(P10, { text: 'OPEN' }));
});

// On these three, none, some and all of the switches share their pins with the panel's lanes.
for (const panel of ['max7219-fc16', 'hub75-32x16', 'dmg1083-slow']) {
  const inputs = [1, 2, 3, 4, 5];
  const programs = [...inputs.map((input) => program(`${input}`, { input })), program('0')];
  const grid = panel.startsWith('max') ? '4x2' : '1x1';
  const pack = build({ display: { panel, grid }, programs });

  test(`on ${panel}, each trigger input chooses its program, and harms no picture`, () => {
    const board = start(pack);
    for (const input of inputs) {
      board.setInput(input, true);
      assert.equal(play(board, 50).foreign_frames, 0);
      assert.equal(readStatus(board).program, input - 1);
      board.setInput(input, false);
    }
    play(board, 50);
    assert.equal(readStatus(board).program, inputs.length);
  });

  test(`on ${panel}, all four keys work`, () => {
    const board = start(pack);
    const after = (key) => {
      press(board, key);
      return readStatus(board).program;
    };
    assert.deepEqual([UP, UP, DOWN, BACK].map(after), [0, 1, 0, 5]);
    assert.ok(after(MENU) > 5);
    assert.equal(after(BACK), 5);
  });
}

test('a lane that the panel pulls down is not taken for a key', () => {
  const programs = [program('A'), program('B', 'manual')];
  const board = bench.powerUp(build({ display: { panel: 'dmg1083-slow' }, programs }));
  board.runFor(5 * MS);
  board.setKey(DOWN, true);
  board.powerCut();
  play(board, 150);
  assert.equal(readStatus(board).program, 0);
});

test('a program that is chosen by key is still chosen after a power cut', () => {
  const programs = [program('A'), program('B', 'manual')];
  const board = start(build({ display: P10, programs }));
  press(board, DOWN);
  play(board, 2100);
  board.powerCut();
  play(board, 60);
  assert.deepEqual(shown(board), frameOf(P10, { text: 'B' }));
});

test('brightness follows the light sensor, and is full without one', () => {
  const pack = build({ display: { ...P10, brightness: 'sensor' }, pages: [{ text: 'A' }] });
  const board = start(pack);
  for (const [light, duty] of [
    [0.5, 0.55],
    [0, 0.1],
  ]) {
    board.setLight(light);
    play(board, 1800);
    assertNear(play(board, 50).duty, duty, 0.03);
  }
  const without = start(pack, { lightSensor: false });
  play(without, 700);
  assert.ok(play(without, 50).duty > 0.99);
});

function wavFile(samples, hz) {
  const format = [16, 1 | (1 << 16), hz, hz, 1 | (8 << 16)];
  const parts = ['RIFF', words(36 + samples.length), 'WAVEfmt ', words(...format), 'data'];
  return Buffer.concat([...parts, words(samples.length), samples].map((part) => Buffer.from(part)));
}

function startAlarm(display, sound, files) {
  const pages = [{ text: 'Good morning', scroll: 'left' }];
  const pack = build({ display, pages, alarms: [{ time: '07:30', sound }] }, files);
  const board = start(pack, { rtc: clockAt('07:29:59.800') });
  play(board, 100);
  assert.deepEqual(board.sound, []);
  return board;
}

function assertKeySilences(board) {
  press(board, MENU);
  play(board, 300);
  const count = board.sound.length;
  play(board, 100);
  assert.equal(board.sound.length, count);
  assert.equal(board.sound.at(-1).level, 0);
}

test('an alarm sounds the buzzer at 2,667 Hz until a key stops it', () => {
  const board = startAlarm(P10, 'buzzer');
  play(board, 700);
  const rises = board.sound.filter(({ level }, at) => level > board.sound[at - 1]?.level);
  assertNear((20 * SECOND) / (rises[20].ns - rises[0].ns), 2667, 0.005);
  assertKeySilences(board);
});

test("an alarm's WAV tone reaches the pin sample for sample at 16 kHz, as the sign moves", () => {
  const samples = Uint8Array.from({ length: 6000 }, (_, at) => 128 + 127 * Math.sin(at / 7));
  const board = startAlarm(P10, 'tone.wav', { 'tone.wav': wavFile(samples, 16000) });
  assertKeepsPace(play(board, 600), 30);
  const heard = board.sound.slice(0, samples.length);
  assert.equal(heard.length, samples.length);
  heard.forEach(({ ns, level }, at) => {
    assert.ok(Math.abs(level - samples[at]) <= 1, `sample ${at} is ${level}`);
    assert.ok(Math.abs(ns - heard[0].ns - (at * SECOND) / 16000) < 20e3, `sample ${at} is late`);
  });
  assertKeySilences(board);
});

test("an alarm on a DMG1083 leaves the sound pin to the tile's lane", () => {
  const board = startAlarm({ panel: 'dmg1083-slow' }, 'buzzer');
  assertKeepsPace(play(board, 400), 30);
  assert.ok(readStatus(board).ringing);
  assert.deepEqual(board.sound, []);
});
