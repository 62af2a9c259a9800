// Plain panels whose latch spans some clocks, or whose chips take a bit as the clock falls.
import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { test } from 'node:test';

import { DATA_SHIFT, PIN_CLOCK, PIN_LATCH } from '../rig/pins.js';
import { assertNear, build, inspect, makePng, play, powerUp } from './bench.js';
import { assertShowsSource, bandedPanel } from './pictures.js';

const RECORDING = new URL('../../../../shared/vectors/s-pwm/dp3246.txt', import.meta.url);
const DP3246 = { base: 'hub75-64x32', chip: 'DP3246', row_chip: 'SM5368' };
const [WIDTH, HEIGHT, LANES, ADDRESSES, PLANES] = [64, 32, 6, 16, 8];

/** The picture of the recording. */
const sample = (x, y, channel) => (37 * x + 101 * y + 83 * channel + x * y) % 256;

/** For each fall of the latch from power-up: its clocks, all clocks, and each lane's bits. */
function traceLatches() {
  const script = { display: { panel: DP3246, gamma: 'linear' }, pages: [{ image: 'v.png' }] };
  const board = powerUp(build(script, { 'v.png': makePng(WIDTH, HEIGHT, sample) }));
  const latches = [];
  const empty = () => ({ le: 0, clocks: 0, lanes: Array(LANES).fill(0n) });
  let [latch, before] = [empty(), 0];
  const change = (word) => {
    if (word & ~before & PIN_CLOCK) {
      latch.clocks++;
      latch.le += word & PIN_LATCH ? 1 : 0;
      latch.lanes = latch.lanes.map((bits, lane) => (bits << 1n) | BigInt((word >> (DATA_SHIFT + lane)) & 1));
    }
    if (before & ~word & PIN_LATCH) {
      latches.push(latch);
      latch = empty();
    }
    before = word;
  };
  board.panel.trace = { change };
  board.runToFirstFrame();
  play(board, 2);
  return latches;
}

function readLatches(text, section) {
  const lines = text.split(`@ ${section}\n`)[1].split('@')[0].trim().split('\n');
  return lines.map((line) => {
    const [le, clocks, ...lanes] = line.split(' ').map((pair) => pair.split('=')[1]);
    // That driver gives one idle clock after its registers, and one before its first row.
    assert.ok([WIDTH, WIDTH + 1].includes(Number(clocks)));
    return { le: Number(le), clocks: WIDTH, lanes: lanes.slice(0, LANES).map((hex) => BigInt(`0x${hex}`)) };
  });
}

const skip = !existsSync(RECORDING) && 'there is no ../shared beside the checkout';
test('a DP3246 gets the set-up and the rows that a working driver sends', { skip }, () => {
  const text = readFileSync(RECORDING, 'utf8');
  // After the planes of each address, that driver repeats the upper ones where we light them longer.
  const frame = readLatches(text, 'frame');
  const rows = frame.filter((_, index) => index % (frame.length / ADDRESSES) < PLANES);
  const expected = [...readLatches(text, 'startup'), ...rows];
  assert.equal(rows.length, ADDRESSES * PLANES);
  assert.deepEqual(traceLatches().slice(0, expected.length), expected);
});

test('a DP3246 gets its registers between two dark rows, and then latches of three clocks', () => {
  const latches = traceLatches();
  const setUp = latches.slice(0, 4).map(({ le, lanes }) => [le, Number(lanes[5] & 0xffffn)]);
  assert.deepEqual(setUp.flat(), [3, 0, 11, 0x00ff, 12, 0xff00, 3, 0]);
  assert.ok(latches.length > ADDRESSES * PLANES);
  assert.ok(latches.slice(4).every(({ le, clocks }) => le === 3 && clocks === WIDTH));
});

test('a chain of DP3246 panels refreshes at the rate that the compiler gives', () => {
  const panel = { ...DP3246, refresh: '2000Hz' };
  const board = assertShowsSource({ panel, grid: '2x1' }, [2 * WIDTH, HEIGHT]);
  const promised = Number(/pico\b.*?(\d+) Hz/.exec(inspect(board.panel.pack))[1]);
  const { refresh_hz } = play(board, 10);
  assert.ok(refresh_hz >= promised);
  assertNear(refresh_hz, promised, 0.03);
});

test('the picture is whole after the set-up is sent again', () => {
  const [display, size] = bandedPanel(2, 4, 16, { chip: 'dp3246', bits: 2, max_clock: '1MHz' });
  assert.equal(play(assertShowsSource(display, size), 1050).foreign_frames, 0);
});

for (const [lanes, width, keys] of [
  [6, 32, { chip: 'icn2038s', latch_clocks: 3, bits: 11 }],
  [1, 13, { latch_clocks: 12, bits: 2 }],
  [12, 17, { latch_clocks: 1, bits: 3 }],
  [6, 32, { chip: 'mbi5124', clock_edge: 'falling', bits: 4 }],
  [12, 32, { chip: 'dp3246', clock_edge: 'falling', bits: 2 }],
]) {
  test(`${lanes} lanes show the picture with ${JSON.stringify(keys)}`, () => {
    assertShowsSource(...bandedPanel(lanes, 4, width, { max_clock: '25MHz', ...keys }));
  });
}
