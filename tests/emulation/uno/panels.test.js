// Frame rate, refresh and dimming of each panel that the Uno drives, measured at its pins.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { MS } from '../rig/index.js';
import { assertKeepsPace, assertNear, build } from '../rig/signs.js';
import * as bench from './bench.js';

const { noiseSign, play, start } = bench;
bench.checkStackAfterwards();

const uno = (panel, grid, more) => ({ panel, grid, player: 'uno', ...more });

test('8 P10 panels play noise at 30 fps and 200 Hz, across the wrap of the counter', (t) => {
  // The firmware's millisecond counter wraps one second after a reset.
  const report = play(start(noiseSign(uno('p10', '8x1'), [256, 16])), 1300);
  t.diagnostic(JSON.stringify(report));
  assertKeepsPace(report, 30);
  assert.ok(report.refresh_hz >= 200);
  assert.ok(report.row_time_spread < 0.02);
});

test('16 P10 panels play noise from a single buffer at 30 fps and 100 Hz or more', (t) => {
  const pack = noiseSign(uno('p10', '4x4'), [128, 64]);
  const report = play(start(pack), 500);
  t.diagnostic(JSON.stringify(report));
  assertNear(report.fps, 30, 0.03);
  assert.equal(report.late_frames, 0);
  assert.ok(report.refresh_hz >= 100);
  assert.ok(report.row_time_spread < 0.02);
});

for (const refresh of [60, 600]) {
  test(`matrix-16x16 refreshes at ${refresh} Hz with equal rows while the card is read`, () => {
    const panel = { base: 'matrix-16x16', refresh };
    const report = play(start(noiseSign(uno(panel, '4x1'), [64, 16])), 600);
    assertKeepsPace(report, 30);
    assertNear(report.refresh_hz, refresh, 0.005);
    assert.ok(report.row_time_spread < 0.02);
  });
}

test('bicolor-40x16 shows four levels of each colour in proportion', () => {
  const report = play(start(noiseSign(uno('bicolor-40x16', '1x1'), [40, 16])), 500);
  assertKeepsPace(report, 30);
  assert.ok(report.plane_error < 0.02);
});

test('dmd-r16c8 plays text, which is stored compressed', () => {
  const pack = build({ display: uno('dmd-r16c8', '4x2'), pages: [{ text: 'Hi', scroll: 'left' }] });
  assert.ok(pack.records.some(({ encoding }) => encoding === 1));
  assertKeepsPace(play(start(pack), 500), 30);
});

test('a panel whose OE is active low and whose clock is slow plays', () => {
  const panel = { base: 'p10', enable: 'low', max_clock: '1MHz' };
  assertKeepsPace(play(start(noiseSign(uno(panel, '2x1'), [64, 16])), 400), 30);
});

test('5% brightness gives a twentieth of the light, equally in all rows', () => {
  const [full, dim] = ['100%', '5%'].map((brightness) => {
    const panel = { base: 'matrix-16x16', refresh: 600 };
    return play(start(noiseSign(uno(panel, '1x1', { brightness }), [16, 16])), 150);
  });
  assert.ok(full.duty > 0.9);
  assertNear(dim.duty / full.duty, 0.05, 0.05);
  assert.ok(dim.row_time_spread < 0.02);
});

test('a MAX7219 chain plays, and its intensity follows the brightness', () => {
  const display = uno('max7219-fc16', '8x1', { brightness: '25%' });
  const report = play(start(noiseSign(display, [64, 8])), 400);
  assertKeepsPace(report, 30);
  assert.ok(Math.abs(report.duty - 0.25) <= 1 / 32);
});

test('the panel is blank from reset until there is a frame to show', () => {
  const board = bench.powerUp(noiseSign(uno('p10', '1x1'), [32, 16]), { card: { initNs: 900 * MS } });
  board.runFor(900 * MS);
  assert.equal(board.panel.longestLitNs, 0);
  board.runToFirstFrame();
  assertKeepsPace(play(board, 300), 30);
});
