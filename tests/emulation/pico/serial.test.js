// Serial control of the Pico, its brightness on each driver, its clock chip and its settings.
import assert from 'node:assert/strict';
import { test } from 'node:test';

import { Ds3231, MS } from '../rig/index.js';
import { MESSAGE, crc32, frameMessage, readStatus, words } from '../rig/messages.js';
import * as bench from './bench.js';

const { assertKeepsPace, assertNear, build, noiseSign, play, send, set, start } = bench;

const WRITE_BYTES = 1024;
const MOMENT = new Date('2031-05-06T07:08:09Z');
const white = (panel, rest) =>
  build({ display: { panel, ...rest }, pages: [{ background: 'white' }] });
const still = build({ display: { panel: 'hub75-32x16' }, pages: [{ text: 'OPEN' }] });
const plain = white('p10');
const tileNoise = noiseSign({ panel: 'dmg1083' }, [78, 78], 60);

test('a DMG1083 keeps 60 fps of noise and 1,920 Hz while messages flow without a pause', () => {
  const board = start(tileNoise, { rtc: new Ds3231(MOMENT) });
  play(board, 40);
  const fromNs = board.nowNs;
  while (board.nowNs < fromNs + 400 * MS) {
    assert.equal(readStatus(board).panelId, tileNoise.play.panelId);
  }
  const report = board.report(fromNs);
  assert.deepEqual(report.violations, []);
  assertKeepsPace(report, 60);
  assert.ok(report.refresh_hz >= 1920 && report.least_sweeps >= 32);
});

test('noise and half-sent messages at the full rate of the line never reach the panel', () => {
  const board = start(noiseSign({ panel: 'hub75-64x32' }, [64, 32], 60));
  const half = frameMessage(MESSAGE.write, 0, Buffer.alloc(40)).slice(0, 30);
  board.uartWrite([...half, ...Array.from({ length: 3000 }, bench.randomBytes()), ...half]);
  assertKeepsPace(play(board, 300), 60);
  assert.equal(readStatus(board).streaming, false);
});

test('with no card, a drive message and the longest writes put a whole frame on show', () => {
  const frame = still.frame(0);
  const board = bench.powerUp(still, { image: null });
  board.runFor(30 * MS);
  send(board, MESSAGE.drive, 0, still.sections.get('DRIV').bytes);
  for (let at = 0; at < frame.length; at += WRITE_BYTES) {
    send(board, MESSAGE.write, 0, [...words(at), ...frame.subarray(at, at + WRITE_BYTES)]);
  }
  send(board, MESSAGE.swap, 0, words(crc32(frame)));
  play(board, 20);
  assert.deepEqual(
    board.panel.frames.map(({ wire }) => wire),
    [frame],
  );
});

test('the refresh setting moves matrix-16x16 between 60 and 600 Hz as it plays', () => {
  const board = start(white('matrix-16x16'));
  for (const hz of [600, 60, 333]) {
    set(board, 'refresh', hz);
    play(board, 40);
    assertNear(play(board, 100).refresh_hz, hz, 0.005);
  }
});

/** The light of the first LED, with the MBI5153's current gain counted in. */
function lightAt(panel, percent) {
  const board = start(white(panel, { brightness: `${percent}%` }));
  const report = play(board, 25);
  return { light: board.panel.light()[0] * (report.current_gain ?? 1), report };
}

for (const [panel, percents, tolerance] of [
  ['p10', [50, 5], 0.025],
  ['hub75-64x32', [50, 5], 0.025],
  ['dmg1083', [70, 40, 15, 5], 0.05],
]) {
  test(`light on ${panel} follows the brightness, at the same refresh rate`, () => {
    const full = lightAt(panel, 100);
    for (const percent of percents) {
      const { light, report } = lightAt(panel, percent);
      assertNear(light / full.light, percent / 100, tolerance);
      assertNear(report.refresh_hz, full.report.refresh_hz, 0.002);
    }
  });
}

test('a MAX7219 takes the intensity step that is nearest to the brightness', () => {
  const duties = [100, 47, 3].map((percent) => lightAt('max7219-fc16', percent).report.duty);
  assert.deepEqual(duties, [31 / 32, 15 / 32, 1 / 32]);
});

test('below its least gain, a DMG1083 gets every grey value scaled, and keeps its pace', () => {
  const board = start(noiseSign({ panel: 'dmg1083', brightness: '15%' }, [78, 78], 60));
  play(board, 40);
  const report = play(board, 400);
  assert.equal(report.halvings, 2);
  assertKeepsPace(report, 60);
});

for (const panel of ['p10', 'dmg1083-slow', 'max7219-fc16']) {
  test(`brightness 0 makes ${panel} wholly dark, and it comes back`, () => {
    const board = start(white(panel, { brightness: '4%' }));
    set(board, 'brightness', 0);
    play(board, 150);
    assert.equal(play(board, 50).refresh_hz, 0);
    set(board, 'brightness', 4);
    play(board, 150);
    assert.ok(play(board, 50).refresh_hz > 0);
    assert.ok(board.panel.light()[0] > 0);
  });
}

for (const [panel, pins] of [
  ['p10', 'its own pins'],
  ['dmg1083-slow', "the UART's pins"],
]) {
  test(`with ${panel}, a clock chip on ${pins} is set, and read after a power cut`, () => {
    const board = start(white(panel), { rtc: new Ds3231(null, { celsius: -7.25 }) });
    assert.equal(readStatus(board).utcSeconds, 0);
    send(board, MESSAGE.setTime, 0, words(MOMENT / 1000));
    assert.equal(board.rtc.stopped, false);
    board.powerCut();
    play(board, 1200);
    const { utcSeconds, celsius } = readStatus(board);
    assert.equal(utcSeconds, MOMENT / 1000 + 1);
    assert.equal(celsius, -7.25);
  });
}

function saveBrightness(board, percent) {
  set(board, 'brightness', percent);
  send(board, MESSAGE.save);
}

function brightnessAfterPowerCut(board) {
  board.powerCut();
  board.runFor(20 * MS);
  return readStatus(board).settings.brightness;
}

test('saved settings outlive a power cut, until a factory reset', () => {
  const board = start(plain);
  saveBrightness(board, 40);
  assert.equal(brightnessAfterPowerCut(board), 40);
  assertNear(play(board, 50).duty, 0.4, 0.02);
  set(board, 'reset', 0);
  assert.equal(brightnessAfterPowerCut(board), -1);
});

/** Leaves no room in either sector, so that the next save must erase one. */
function fillSettingsSectors(board) {
  const { flash } = board.chip;
  for (const start of [flash.length - 8192, flash.length - 4096]) {
    flash.copyWithin(start + 4096 - 32, start, start + 32);
  }
}

test('a power cut in the middle of writing or erasing the flash leaves the last settings', () => {
  const board = start(plain);
  saveBrightness(board, 30);
  saveBrightness(board, 40);
  for (const erasing of [true, false]) {
    if (erasing) {
      fillSettingsSectors(board);
    }
    set(board, 'brightness', 70);
    board.uartWrite(frameMessage(MESSAGE.save));
    for (let waits = 0; waits < 100 && !board.chip.rom.writing; waits++) {
      board.runFor(0.1 * MS);
    }
    assert.ok(board.chip.rom.writing);
    assert.equal(board.chip.rom.erases, Number(erasing));
    assert.equal(brightnessAfterPowerCut(board), 40);
    board.chip.flash.fill(0xff, -8192);
    board.chip.xip.flush();
    saveBrightness(board, 40);
  }
  saveBrightness(board, 70);
  assert.equal(brightnessAfterPowerCut(board), 70);
});

for (const panel of ['hub75-32x16', 'dmg1083-slow']) {
  test(`${panel} is scanned as ever while a flash sector is erased`, () => {
    const board = start(white(panel));
    const before = play(board, 30);
    saveBrightness(board, 100);
    set(board, 'speed', 50);
    send(board, MESSAGE.save);
    fillSettingsSectors(board);
    const fromNs = board.nowNs;
    set(board, 'speed', 60);
    send(board, MESSAGE.save);
    const during = board.report(fromNs);
    assert.equal(board.chip.rom.erases, 1);
    assert.deepEqual(during.violations, []);
    assertNear(during.refresh_hz, before.refresh_hz, 0.001);
    assert.ok(during.longest_dark_ns < 20e3);
  });
}
