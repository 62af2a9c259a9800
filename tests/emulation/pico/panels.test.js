// One image shows the source picture on every built-in panel, and on any that a profile describes.
import assert from 'node:assert/strict';
import { test } from 'node:test';

import { MS, runTool } from '../rig/index.js';
import { dmdpack } from './bench.js';
import { SMALL_TILE, assertShowsSource, bandedPanel } from './pictures.js';

const builtIn = [...runTool(dmdpack, ['panels']).matchAll(/^([a-z0-9-]+) +(\d+)x(\d+) /gm)];

test('the list of built-in panels is whole', () => {
  assert.ok(builtIn.length >= 39);
});

for (const [, panel, width, height] of builtIn) {
  test(`${panel} shows the source picture`, () => {
    assertShowsSource({ panel }, [Number(width), Number(height)]);
  });
}

test('chains of P10 panels and of MAX7219 chips show it too', () => {
  assertShowsSource({ panel: 'p10', grid: '9x4', wiring: 'serpentine' }, [288, 64]);
  assertShowsSource({ panel: 'max7219-fc16', grid: '12x2' }, [96, 16]);
});

test('the largest frame that the RAM holds is shown', () => {
  const board = assertShowsSource({ panel: 'hub75-128x64', grid: '2x1', bits: 10 }, [256, 64]);
  assert.equal(board.panel.drive.frameBytes, 80 * 1024);
});

// Odd widths and scans make rows that need padding, and frames of every size modulo 4.
for (let lanes = 1; lanes <= 12; lanes++) {
  const [bits, addresses, width] = [((lanes * 7) % 11) + 1, [3, 5, 2, 13][lanes % 4], 16 + lanes];
  test(`${lanes} lanes at ${bits} planes, ${addresses} addresses and ${width} clocks`, () => {
    const polarity = { lit: lanes % 2, enable: lanes % 3 ? 'low' : 'high' };
    const max_clock = `${[25, 16, 4][lanes % 3]}MHz`;
    assertShowsSource(...bandedPanel(lanes, addresses, width, { bits, max_clock, ...polarity }));
  });
}

test('rows of one clock and of thousands, on 1 lane and on 12', () => {
  for (const [lanes, width, panels] of [
    [1, 1, 1],
    [12, 1, 1],
    [1, 1000, 5],
    [12, 687, 3],
  ]) {
    const [display, [, height]] = bandedPanel(lanes, 2, width, { bits: 1, max_clock: '20MHz' });
    assertShowsSource({ ...display, grid: `${panels}x1` }, [width * panels, height]);
  }
});

for (const [addressing, addresses] of [
  ['direct', 4],
  ['shift-ab', 32],
  ['shift-ac', 20],
  ['shift-abc', 16],
  ['sm5266', 32],
  ['shift-ab', 33],
  ['shift-ac', 40],
  ['shift-abc', 64],
]) {
  test(`${addresses} rows are selected by the scheme ${addressing}`, () => {
    assertShowsSource(...bandedPanel(6, addresses, 32, { bits: 11, addressing }));
  });
}

for (const chip of ['fm6126a', 'fm6127']) {
  test(`${chip} chips get their set-up words first`, () => {
    const panel = { base: 'hub75-64x32', chip };
    const board = assertShowsSource({ panel, grid: '2x1' }, [128, 32]);
    assert.ok(board.panel.drive.setup.length >= 2);
  });
}

test('an MBI5153 panel with 6 lanes, 3 chips and 32 scan lines', () => {
  assertShowsSource(...SMALL_TILE);
});

test("edges that go through the emulator's own pin multiplexer give the same picture", () => {
  assertShowsSource({ panel: 'hub75-32x16' }, [32, 16], () => ({ throughGpio: true }));
  assertShowsSource({ panel: 'dmg1083-slow' }, [78, 78], () => ({ throughGpio: true }));
});

test('MAX7219 chips that lost power get their set-up and picture again', () => {
  const board = assertShowsSource({ panel: 'max7219-fc16', grid: '4x1' }, [32, 8]);
  const picture = board.panel.picture();
  board.panel.powerCut();
  board.runFor(1100 * MS);
  assert.deepEqual(board.panel.picture(), picture);
});
