// The frame rates that the compiler promises from flash, and from a card that PIO clocks.
import assert from 'node:assert/strict';
import { test } from 'node:test';

import { inject } from '../rig/card-faults.js';
import { MS, makeCardImage } from '../rig/index.js';
import * as bench from './bench.js';
import { writeProfile } from './firmware.js';
import { MB, flashed } from './flashed.js';

const { assertKeepsPace, noiseSign, play, start } = bench;

/** Noise at the highest rate that such a board is allowed. */
function fastestNoise(t, panel, size, wiring) {
  const player = writeProfile(wiring);
  const makeSign = (fps) => noiseSign({ panel, player }, size, fps);
  const fps = bench.promisedFps(makeSign);
  t.diagnostic(`${fps} fps`);
  return makeSign(fps);
}

for (const [panel, size, lanes] of [
  ['dmg1083', [78, 78], 12],
  ['hub75-128x64', [128, 64], 6],
]) {
  test(`noise on ${panel} keeps its promised rate from flash, while a card is started`, (t) => {
    const flashBytes = 8 * MB;
    const { wiring } = flashed(null, { lanes, flashBytes, card: null });
    const pack = fastestNoise(t, panel, size, wiring);
    const board = start(pack, { image: null, ...flashed(pack, { flashBytes }) });
    board.card.insert(makeCardImage());
    inject(board, 'slow-start', 1000);
    board.runFor(700 * MS, () => board.card.inSpiMode);
    assert.ok(board.card.inSpiMode);
    assertKeepsPace(play(board, 200), pack.play.fps);
  });
}

test('noise keeps its promised rate from a card that PIO clocks', (t) => {
  const card = { select: 28, clock: 27, mosi: 26, miso: 22 };
  const parts = flashed(null, { card });
  const pack = fastestNoise(t, 'hub75-128x64', [128, 64], parts.wiring);
  const board = start(pack, parts);
  play(board, 30);
  assertKeepsPace(play(board, 120), pack.play.fps);
});
