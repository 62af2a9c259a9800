// The largest S-PWM panels that docs/s-pwm.md promises, at the rates that the compiler allows.
import assert from 'node:assert/strict';
import { test } from 'node:test';

import { Ds3231, MS } from '../rig/index.js';
import * as bench from './bench.js';
import { WIRINGS } from './wirings.js';

const { assertKeepsPace, build, play } = bench;

const LINES = { colors: ['R', 'G', 'B'], lines: ['R1', 'G1', 'B1', 'R2', 'G2', 'B2'] };
const MBI_88X88 = {
  ...LINES,
  driver: 'mbi5153',
  size: '88x88',
  map: { lane: '-y44:2 c1:3', addr: 'y1:11', clock: '-y11:2 x1:8^y11 -y22:2 x8:11' },
};
const big = (chip) => ({ base: 'hub75-128x64', chip });

/** Its multiplier has four bits set, which is the most, and takes longest. */
const SLOWEST_BRIGHTNESS = '91%';

/** Blocks of colour that scroll under a clock. No part of them is black, which would be quicker. */
function graphicsSign(display, [width, height], fps) {
  const blocks = (x, y, channel) => 16 + (((x >> 2) * 37 + (y >> 3) * 91 + channel * 77) % 240);
  const zones = [
    { box: [0, 0, width, height], image: 'art.png', fit: 'none', scroll: 'left', loop: true },
    { box: [0, 0, 64, 16], clock: '%H:%M:%S', font: 'small', background: 'black' },
  ];
  const files = { 'art.png': bench.makePng(width + 24, height, blocks) };
  return build({ display, fps, pages: [{ zones }] }, files);
}

// What a sign may have depends a little on its rate, so each asks for only a few frames too many.
for (const [name, player, display, size, tooMany] of [
  ['a 128x64 DP3264', 'pico', { panel: big('dp3264'), brightness: SLOWEST_BRIGHTNESS }, [128, 64], 70],
  ['an 88x88 MBI5153', 'pico', { panel: MBI_88X88 }, [88, 88], 60],
  ['two 128x64 FM6353', 'pico2', { panel: big('fm6353'), grid: '2x1', brightness: SLOWEST_BRIGHTNESS }, [256, 64], 42],
]) {
  test(`the ${player} plays graphics and a clock on ${name} at 30 fps or more`, (t) => {
    const makeSign = (fps) => graphicsSign({ ...display, player }, size, fps);
    const fps = bench.promisedFps((rate) => makeSign(Math.min(rate, tooMany)));
    assert.ok(fps >= 30, `the compiler allows ${fps} fps`);
    const rtc = new Ds3231(new Date('2031-05-06T09:59:59.700Z'));
    const board = bench.start(makeSign(fps), { wiring: WIRINGS[player], rtc });
    play(board, 40);
    const busyNs = board.chip.busyNs;
    const report = play(board, 200);
    const awake = Math.round((board.chip.busyNs - busyNs) / (2 * MS));
    t.diagnostic(`${report.fps} fps of ${fps}, ${report.refresh_hz} Hz, CPU awake ${awake}%`);
    assertKeepsPace(report, fps);
  });
}

test('the longest chain that the compiler allows plays, and one panel more is refused', () => {
  const still = (panels, player) => {
    const display = { panel: { base: 'hub75-64x32', chip: 'fm6353' }, grid: `${panels}x1`, player };
    return build({ display, pages: [{ text: 'A' }] });
  };
  const panels = bench.largestWall(() => still(8, 'pico'));
  assert.equal(bench.start(still(panels)).panel.frames[0].record, 0);
  assert.throws(() => bench.start(still(panels + 1)), /error 7/);
});
