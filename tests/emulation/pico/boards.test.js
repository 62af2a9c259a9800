// Each built-in board, from the file that `dmdpack firmware` writes, on its maker's wiring.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { test } from 'node:test';

import { Ds3231, MS, runTool } from '../rig/index.js';
import { readStatus } from '../rig/messages.js';
import * as bench from './bench.js';
import { fromCard, fromFlash, writeFirmware, writeProfile } from './firmware.js';
import { isDriven } from './panel-port.js';
import { assertShowsSource } from './pictures.js';
import { WIRINGS } from './wirings.js';

const { assertKeepsPace, build, dmdpack, noiseSign, play, powerUp, start } = bench;
const { promisedFps, randomBytes, scrollingSign } = bench;

const SMALL = [{ panel: 'hub75-64x32' }, [64, 32]];
const BIG = [{ panel: 'hub75-128x64' }, [128, 64]];
const TILE = [{ panel: 'dmg1083' }, [78, 78]];
const TINY = { panel: 'hub75-32x16' };

test('the rig has the wiring of every built-in board', () => {
  const listed = runTool(dmdpack, ['boards']).matchAll(/^(\S+) +rp\d+ /gm);
  assert.deepEqual(Array.from(listed, ([, name]) => name).sort(), Object.keys(WIRINGS).sort());
});

for (const [board, wall] of [
  ['pico', SMALL],
  ['interstate75', BIG],
  ['interstate75w', SMALL],
  ['interstate75w-rp2350', SMALL],
  ['feather-rgb-wing', SMALL],
  ['waveshare-rgb-matrix', SMALL],
  ['limelight', TILE],
]) {
  test(`${board} shows the source picture on ${wall[0].panel}, from flash`, () => {
    assertShowsSource(...wall, (pack) => fromFlash(board, pack));
  });
}

for (const board of ['feather-rgb-wing', 'waveshare-rgb-matrix']) {
  test(`${board} shows it through the emulator's own pin multiplexer too`, () => {
    const options = (pack) => ({ ...fromFlash(board, pack), throughGpio: true });
    assertShowsSource(TINY, [32, 16], options);
  });
}

function measure(t, pack, options) {
  const board = start(pack, options);
  play(board, 40);
  const report = play(board, 150);
  t.diagnostic(`${report.fps} fps, ${report.refresh_hz} Hz, lit for ${report.duty ?? 'all'}`);
  assertKeepsPace(report, pack.play.fps);
  return report;
}

for (const [board, wall, source, hz] of [
  ['interstate75', BIG, fromCard, 300],
  ['interstate75w', SMALL, fromFlash, 600],
  ['interstate75w-rp2350', SMALL, fromFlash, 600],
  ['feather-rgb-wing', SMALL, fromCard, 600],
  ['waveshare-rgb-matrix', SMALL, fromFlash, 600],
]) {
  test(`${board} shows 60 fps of noise on ${wall[0].panel} at ${hz} Hz`, (t) => {
    const pack = noiseSign(...wall, 60);
    assert.ok(measure(t, pack, source(board, pack)).refresh_hz >= hz);
  });
}

// The noise lasts for a second, so that it fits in flash.
for (const [board, display, size, source] of [
  ['feather-rgb-wing', { panel: 'hub75-64x32', grid: '5x1' }, [320, 32], fromCard],
  ['limelight', ...TILE, fromFlash],
]) {
  test(`${board} keeps the highest rate, and the refresh, that the compiler promises`, (t) => {
    const makeSign = (fps) =>
      scrollingSign({ ...display, player: board }, size, randomBytes(), fps, { duration: '1s' });
    const pack = makeSign(promisedFps(makeSign));
    const slower = new RegExp(`${board} .* at (\\d+) Hz in place`).exec(bench.inspect(pack));
    const hz = Number(slower?.[1] ?? 1920);
    const measured = measure(t, pack, source(board, pack)).refresh_hz;
    assert.ok(measured >= hz && measured < hz * 1.03, `${measured} Hz, not ${hz}`);
  });
}

/** Starts a board, and gives each change in how `pins` are driven, up to its first picture. */
function watchStart(pack, options, pins) {
  const board = powerUp(pack, options);
  const { rp } = board.chip;
  const unwritten = Buffer.from(rp.sram.subarray(0x1000, 0x2000));
  const changes = [];
  for (const number of pins) {
    const pin = rp.gpio[number];
    pin.addListener(() => {
      const level = isDriven(pin) ? Number(pin.outputValue) : 'floating';
      if (level !== (changes.findLast((change) => change.number === number)?.level ?? 'floating')) {
        const copied = !unwritten.equals(rp.sram.subarray(0x1000, 0x2000));
        changes.push({ number, level, copied, cycles: Math.round((board.nowNs * rp.clkSys) / 1e9) });
      }
    });
  }
  board.runFor(1000 * MS, () => board.card.commands[0] > 0 || board.panel.frames.length > 0);
  return changes;
}

for (const [board, display, levels] of [
  ['interstate75', TINY, [[13, 1], [16, 1], [18, 1]]],
  ['interstate75w-rp2350', TINY, [[13, 1], [18, 0]]],
  ['limelight', { panel: 'dmg1083-slow' }, [[7, 0], [1, 0], [22, 0]]],
]) {
  test(`on ${board}, OE and then the held pins are set before the program is in RAM`, (t) => {
    const pack = build({ display, pages: [{ text: 'A' }] });
    const pins = levels.map(([number]) => number);
    const changes = watchStart(pack, { ...fromFlash(board, pack), throughGpio: true }, pins);
    const early = changes.filter(({ copied }) => !copied);
    t.diagnostic(early.map(({ number, cycles }) => `GP${number} after ${cycles} cycles`).join(', '));
    assert.deepEqual(early.map(({ number, level }) => [number, level]), levels);
    const later = changes.slice(early.length);
    assert.ok(later.every(({ number, level }) => number === pins[0] && level !== 'floating'));
  });
}

test('a block with a wrong CRC gives the wiring of a bare Pico, and holds no pin', () => {
  const firmware = writeFirmware('interstate75');
  const file = readFileSync(firmware);
  file[file.indexOf('dmdpack wiring 2') + 36] ^= 1;
  writeFileSync(firmware, file);
  const board = assertShowsSource(TINY, [32, 16], () => ({ firmware }));
  assert.equal(isDriven(board.chip.rp.gpio[16]), false);
});

for (const [panel, lack] of [
  ['hub75-64x64', 'address lines'],
  ['dmg1083', 'lanes'],
]) {
  test(`a board with too few ${lack} for the pack on its card refuses it, and stays blank`, () => {
    const card = { select: 17, clock: 14, mosi: 22, miso: 28 };
    const wiring = { ...WIRINGS['waveshare-rgb-matrix'], card };
    const pack = build({ display: { panel }, pages: [{ text: 'A' }] });
    const firmware = writeFirmware(writeProfile({ ...wiring, blank: 'high' }));
    const board = powerUp(pack, { firmware, wiring });
    assert.throws(() => board.runToFirstFrame(), /error 8/);
    play(board, 20);
    assert.equal(board.panel.frames.length, 0);
    assert.equal(board.chip.rp.gpio[wiring.enable].outputValue, true);
  });
}

test('a new sign keeps its panel blank, though RAM remembers a panel whose OE is the other way', () => {
  const [before, after] = [{ panel: 'p10' }, TINY].map((display) =>
    build({ display, pages: [{ text: 'A' }] }),
  );
  const { sram } = start(before, fromFlash('interstate75', before)).chip.rp;
  const board = powerUp(after, fromFlash('interstate75', after));
  board.chip.rp.sram.set(sram.subarray(0, 256 * 1024));
  board.runToFirstFrame();
  play(board, 5);
});

test("the Interstate 75's LED, which is lit by a low, blinks when it has no sign", () => {
  const pack = build({ display: TINY, pages: [{ text: 'A' }] });
  const board = powerUp(pack, { ...fromCard('interstate75'), image: null });
  board.runFor(3000 * MS, () => board.blinkCode() > 0);
  assert.equal(board.blinkCode(), 1);
  assert.equal(board.ledChanges.filter(({ lit }) => lit).length, 1);
});

test("the Waveshare's clock chip, keys, buzzer and UART work", () => {
  const programs = ['always', 'manual'].map((when) => ({ name: when, when, pages: [{ text: when[0] }] }));
  const alarms = [{ time: '07:30', sound: 'buzzer' }];
  const pack = build({ display: TINY, programs, alarms });
  const rtc = new Ds3231(new Date('2031-05-06T07:29:59.950Z'));
  const board = start(pack, { ...fromFlash('waveshare-rgb-matrix', pack), rtc });
  assert.ok(board.runFor(700 * MS, () => board.sound.some(({ level }) => level > 0)));
  const [menu, down] = [0, 2];
  bench.press(board, menu);
  assert.equal(readStatus(board).ringing, false);
  bench.press(board, down);
  assert.equal(readStatus(board).program, 1);
});
