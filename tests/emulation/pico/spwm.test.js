// The Pico on S-PWM panels: each chip's model decodes its pins to the picture that preview draws.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { PNG } from 'pngjs';

import { paddedCardImage } from '../rig/card-faults.js';
import { MS, SPWM_CHIPS, createPanel, runTool } from '../rig/index.js';
import { assertNear, build, dmdpack, makePng, play, randomBytes } from './bench.js';
import { scrollingSign, set, start } from './bench.js';

const SMALL = [32, 16];
const small = (chip, keys) => ({ base: 'hub75-32x16', chip, ...keys });

const startOn = (chip, pack, options) =>
  start(pack, { panel: createPanel(pack, SPWM_CHIPS[chip]), ...options });

function assertShowsPreview(display, size) {
  const files = { 'noise.png': makePng(...size, randomBytes()) };
  const pack = build({ display, pages: [{ image: 'noise.png' }] }, files);
  const board = startOn(display.panel.chip, pack);
  assert.equal(play(board, 1).foreign_frames, 0);
  const path = join(dirname(pack.path), 'preview.png');
  runTool(dmdpack, ['preview', pack.path, '--plain', '-o', path]);
  const preview = PNG.sync.read(readFileSync(path)).data.filter((_, at) => at % 4 < 3);
  assert.ok(new Set(preview).size > 16, 'the preview has many levels');
  assert.ok(board.panel.picture().rgb.equals(preview), 'the pins give another picture');
  assert.equal(board.panel.frames[0].record, 0);
  return board;
}

for (const chip of Object.keys(SPWM_CHIPS)) {
  test(`the ${chip} shows the picture of preview`, () => {
    assertShowsPreview({ panel: small(chip) }, SMALL);
  });
}

for (const chip of ['fm6353', 'dp3264', 'mbi5153']) {
  test(`a chain of ${chip} panels with shifted rows shows it too`, () => {
    const panel = small(chip, { row_chip: 'sm5368' });
    assertShowsPreview({ panel, grid: '3x1', bits: 7 }, [96, 16]);
  });
}

for (const [chip, addressing] of [
  ['fm6363', 'shift-ac'],
  ['dp3264', 'shift-abc'],
]) {
  test(`the ${chip} scans 64 rows by ${addressing}`, () => {
    const map = { lane: 'y64:2 c1:3', addr: 'y1:64', clock: 'x1:16' };
    assertShowsPreview({ panel: small(chip, { size: '16x128', map, addressing }) }, [16, 128]);
  });
}

for (const chip of ['fm6353', 'dp3264']) {
  const moving = () => scrollingSign({ panel: small(chip) }, SMALL, randomBytes(), 30);

  test(`the ${chip} is refreshed as often while the card stalls`, () => {
    const pack = moving();
    const board = startOn(chip, pack, { image: paddedCardImage(pack) });
    const playing = play(board, 40);
    board.card.stall(300 * MS);
    const stillFor = (ms) => () => board.nowNs - board.panel.frames.at(-1).ns > ms * MS;
    assert.ok(board.runFor(250 * MS, stillFor(45)), 'the stall must stop the pictures');
    const stalled = play(board, 40);
    assert.deepEqual([stalled.pictures, board.report().blackouts], [0, 0]);
    assertNear(stalled.refresh_hz, playing.refresh_hz, 0.03);
    assert.ok(stalled.longest_row_ns < 0.1 * MS, `a row took ${stalled.longest_row_ns} ns`);
  });
}

test('brightness scales every word alike, and 0 leaves the chips with a black frame', () => {
  const board = assertShowsPreview({ panel: small('fm6353') }, SMALL);
  set(board, 'brightness', 40);
  const report = play(board, 80);
  assert.equal(report.foreign_frames, 0);
  assertNear(report.dimming, 0.4, 0.04);
  set(board, 'brightness', 0);
  play(board, 120);
  assert.deepEqual([play(board, 10).refresh_hz, board.panel.front.some(Boolean)], [0, false]);
});
