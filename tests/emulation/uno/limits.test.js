// What `player: uno` promises: the largest walls and the fastest signs that it allows do play.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Ds3231 } from '../rig/index.js';
import { assertNear, build } from '../rig/signs.js';
import * as bench from './bench.js';

const { noiseSign, play, start } = bench;
bench.checkStackAfterwards();

const MAX_FPS = 240;

function refusal(make) {
  try {
    make();
    return null;
  } catch (error) {
    return error.stderr;
  }
}

function fastestAllowed(make) {
  let [low, high] = [1, MAX_FPS];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    [low, high] = refusal(() => make(middle)) === null ? [middle, high] : [low, middle - 1];
  }
  return low;
}

const wall = (panel, across) => ({ panel, grid: `${across}x1`, player: 'uno' });
const text = { text: 'Fresh bread every morning', scroll: 'left', loop: true };

const zones = [
  { box: [0, 0, 64, 16], clock: '%H:%M' },
  { box: [64, 0, 192, 16], ...text },
];

const SIGNS = {
  'a clock beside text': (fps) => build({ display: wall('p10', 8), fps, pages: [{ zones }] }),
  'noise on 8 P10 panels': (fps) => noiseSign(wall('p10', 8), [256, 16], { fps }),
  'noise on 16 P10 panels': (fps) => noiseSign(wall('p10', 16), [512, 16], { fps }),
  'text on 8 P10 panels': (fps) => build({ display: wall('p10', 8), fps, pages: [text] }),
  'text on 16 P10 panels': (fps) => build({ display: wall('p10', 16), fps, pages: [text] }),
  'noise on 32 matrix-16x16': (fps) => noiseSign(wall('matrix-16x16', 32), [512, 16], { fps }),
  'noise on 3 bicolor-40x16': (fps) => noiseSign(wall('bicolor-40x16', 3), [120, 16], { fps }),
  'noise on 64 MAX7219': (fps) => noiseSign(wall('max7219-fc16', 64), [512, 8], { fps }),
};

for (const [name, make] of Object.entries(SIGNS)) {
  test(`${name} keeps pace at the highest frame rate that the build allows`, (t) => {
    const fps = fastestAllowed(make);
    t.diagnostic(`${fps} fps`);
    assert.ok(fps >= 25);
    const board = start(make(fps), { rtc: new Ds3231(new Date('2026-06-30T23:59:59Z')) });
    play(board, 100);
    const report = play(board, 1000);
    assertNear(report.fps, fps, 0.03);
    assert.equal(report.late_frames, 0);
  });
}

for (const [panel, most] of [['p10', 16], ['bicolor-40x16', 3], ['max7219-fc16', 64]]) {
  test(`one ${panel} more than ${most} is refused by the build and by the board`, () => {
    const display = wall(panel, most + 1);
    const said = refusal(() => build({ display, pages: [text] }));
    assert.match(said, new RegExp(`largest wall that fits is ${most} panels`));
    const board = bench.powerUp(build({ display: { ...display, player: undefined }, pages: [{}] }));
    play(board, 100);
    assert.match(board.uartText(), /too big/);
  });
}
