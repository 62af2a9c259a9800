// The refresh and frame rates that docs/pico.md and the build summary promise, at the pins. The
// card has 1 ms of latency for each read command, and is never clocked above 25 MHz.
import assert from 'node:assert/strict';
import { test } from 'node:test';

import { MS, US } from '../rig/index.js';
import * as bench from './bench.js';
import { WIRINGS } from './wirings.js';

const { assertKeepsPace, assertNear, build, makePng } = bench;
const { noiseSign, play, promisedFps, scrollingSign, start } = bench;

const TILE = [78, 78];
const BIG_PANEL = [128, 64];

function textSign(display, fps = 60) {
  const page = { text: 'Fresh bread', color: 'amber', scroll: 'left', loop: true };
  return build({ display, fps, pages: [page] });
}

/** Specks on black compress only into thousands of short matches, the slowest kind to expand. */
function speckSign(display, size, fps = 60) {
  const next = bench.randomBytes();
  const pack = scrollingSign(display, size, () => (next() < 40 ? next() : 0), fps);
  assert.ok(bench.ownRecords(pack).every(({ encoding }) => encoding === 1));
  return pack;
}

/** The first frames are left out: the player has no lead on the card yet. */
function measure(t, pack, ms, options) {
  const board = start(pack, options);
  play(board, 40);
  const [fromNs, busyNs] = [board.nowNs, board.chip.busyNs];
  const report = play(board, ms);
  const load = Math.round((100 * (board.chip.busyNs - busyNs)) / (board.nowNs - fromNs));
  t.diagnostic(`${report.fps} fps, ${report.refresh_hz} Hz, CPU awake ${load}%`);
  assertKeepsPace(report, pack.play.fps);
  return report;
}

for (const [content, makeSign, ms] of [
  ['text', (display) => textSign(display), 250],
  ['busy graphics', (display) => speckSign(display, TILE), 250],
  ['noise, over the join of its loop', (display) => noiseSign(display, TILE, 60), 1800],
]) {
  test(`a DMG1083 shows all 14 bits at 1,920 Hz and 60 fps of ${content}`, (t) => {
    const report = measure(t, makeSign({ panel: 'dmg1083' }), ms);
    assert.ok(report.refresh_hz >= 1920);
    assert.ok(report.least_sweeps >= 32);
  });
}

test('a DMG1083 keeps 60 fps of noise from a card that rests 20 us between sectors', (t) => {
  measure(t, noiseSign({ panel: 'dmg1083' }, TILE, 60), 250, { card: { blockGapNs: 20 * US } });
});

test('a DMG1083 with double refresh shows all 64 sweeps of each frame at over 3,840 Hz', (t) => {
  const report = measure(t, noiseSign({ panel: 'dmg1083-3840' }, TILE, 60), 200);
  assert.ok(report.refresh_hz >= 3840);
  assert.ok(report.least_sweeps >= 64);
});

test('the slow DMG1083 profile keeps 60 fps too', (t) => {
  assertNear(measure(t, textSign({ panel: 'dmg1083-slow' }), 400).refresh_hz, 194, 0.03);
});

for (const [content, makeSign] of [
  ['text', (display) => textSign(display)],
  ['busy graphics', (display) => speckSign(display, BIG_PANEL)],
  ['noise', (display) => noiseSign(display, BIG_PANEL, 60)],
]) {
  test(`HUB75 128x64 at 8 bits shows 60 fps of ${content} at 300 Hz`, (t) => {
    assert.ok(measure(t, makeSign({ panel: 'hub75-128x64' }), 250).refresh_hz >= 300);
  });
}

const SQUARE = {
  ...{ base: 'hub75-128x64', size: '88x88', row_chip: 'sm5368' },
  map: { lane: 'y44:2 c1:3', addr: 'y1:44', clock: 'x1:88' },
};

for (const [name, display, size] of [
  ['128x64 at 11 bits', { panel: 'hub75-128x64', bits: 11, player: 'pico' }, BIG_PANEL],
  ['88x88 at 1/44 and 11 bits', { panel: SQUARE, bits: 11, player: 'pico' }, [88, 88]],
  ['256x64 at 8 bits', { panel: 'hub75-128x64', grid: '2x1', player: 'pico2' }, [256, 64]],
]) {
  test(`a ${display.player} shows 30 fps of busy graphics on plain HUB75 ${name}`, (t) => {
    const wiring = WIRINGS[display.player];
    assert.ok(measure(t, speckSign(display, size, 30), 200, { wiring }).refresh_hz >= 300);
  });
}

test('HUB75 64x32 at 8 bits shows 60 fps of noise at 600 Hz', (t) => {
  assert.ok(measure(t, noiseSign({ panel: 'hub75-64x32' }, [64, 32], 60), 200).refresh_hz >= 600);
});

test('16 P10 panels keep equal row times while the card is read', (t) => {
  const pack = textSign({ panel: 'p10', grid: '16x1' });
  const report = measure(t, pack, 300);
  assertNear(report.refresh_hz, pack.drive.refreshHz, 0.01);
  assert.equal(report.row_time_spread, 0);
});

for (const [panel, width, height] of [
  ['hub75-128x64', 128, 64],
  ['hub75-64x32', 64, 32],
]) {
  test(`on ${panel}, light is in proportion to each of the 256 levels`, (t) => {
    const levelAt = (pixel) => pixel % 256;
    const ramp = makePng(width, height, (x, y) => levelAt(y * width + x));
    const script = { display: { panel, gamma: 'linear' }, pages: [{ image: 'ramp.png' }] };
    const board = start(build(script, { 'ramp.png': ramp }));
    t.diagnostic(`lit for ${play(board, 20).duty} of the time`);
    const light = board.panel.light();
    const full = light[255 * 3];
    assert.ok(full > 0.7 / board.panel.drive.addresses);
    light.forEach((share, led) => {
      assertNear(share, (full * levelAt(Math.floor(led / 3))) / 255, 0.001);
    });
  });
}

for (const [panel, grid, size] of [
  ['dmg1083', '1x1', TILE],
  ['hub75-128x64', '2x1', [256, 64]],
  ['max7219-fc16', '32x4', [256, 32]],
]) {
  test(`noise on ${grid} ${panel} plays at the highest rate that the compiler allows`, (t) => {
    const display = { panel, grid, player: 'pico' };
    const makeSign = (fps) => scrollingSign(display, size, bench.randomBytes(), fps);
    measure(t, makeSign(promisedFps(makeSign)), 300);
  });
}

test('a chain too long for its refresh rate runs at the rate that the summary gives', () => {
  const script = { display: { panel: 'hub75-64x32', grid: '6x1' }, pages: [{ text: 'A' }] };
  const pack = build(script);
  const promised = Number(/at (\d+) Hz in place of 600/.exec(bench.inspect(pack))[1]);
  const board = start(pack);
  board.runFor(10 * MS);
  const measured = play(board, 20).refresh_hz;
  assert.ok(measured >= promised && measured < promised * 1.02, `${measured} Hz`);
});
