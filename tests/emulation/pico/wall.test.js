// Two Picos as a wall of two DMG1083 tiles, with the leader's TX wired to the follower's RX.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';

import { Ds3231, MS, SECOND, readPack } from '../rig/index.js';
import { readStatus } from '../rig/messages.js';
import { assertKeepsPace, buildFolder, makePng, play, powerUp } from './bench.js';

const FPS = 60;
const FRAME_NS = SECOND / FPS;
const SLICE_NS = 0.25 * MS;
const MOMENT = new Date('2031-05-06T07:08:09Z');

/** 30 times a real crystal's error each way, so that left alone they part by a frame in 2.8 s. */
const PPM = 3000;

const stripes = makePng(200, 78, (x, y, channel) => (y > 3 ? 0 : (x * (channel + 1)) % 256));
const page = { image: 'art.png', fit: 'none', scroll: 'left', loop: true };
const script = { display: { panel: 'dmg1083', grid: '2x1' }, fps: FPS, pages: [page] };
const folder = buildFolder(script, { 'art.png': stripes });
const packs = ['tile-r1c1', 'tile-r1c2'].map((tile) => readPack(join(folder, tile, 'SIGN.DMD')));

const leader = powerUp(packs[0], { ppm: PPM, rtc: new Ds3231(MOMENT) });
const follower = powerUp(packs[1], { ppm: -PPM, lightSensor: false, card: { initNs: 120 * MS } });
leader.onUart = (byte) => follower.uartWrite([byte]);

function runBoth(ms) {
  const fromNs = leader.nowNs;
  for (let ns = fromNs + SLICE_NS; ns <= fromNs + ms * MS; ns += SLICE_NS) {
    leader.runUntil(ns);
    follower.runUntil(ns);
  }
  return fromNs;
}

/** The most by which the two tiles' showings of one tick differed, since `fromNs`. */
function worstSkewNs(fromNs) {
  const tickOf = ({ panel }, { record }) => panel.pack.records[record].firstTick;
  const skews = follower.panel.frames
    .filter(({ ns }) => ns >= fromNs && ns < follower.nowNs - FRAME_NS)
    .map((frame) => {
      const tick = tickOf(follower, frame);
      const same = leader.panel.frames.filter((other) => tickOf(leader, other) === tick);
      return Math.min(...same.map(({ ns }) => Math.abs(ns - frame.ns)));
    });
  assert.ok(skews.length >= (follower.nowNs - fromNs) / FRAME_NS - 3);
  return Math.max(...skews);
}

test('a tile that starts late joins the leader, and stays within a frame despite drift', (t) => {
  runBoth(500);
  assert.ok(worstSkewNs(300 * MS) > 5 * FRAME_NS);
  runBoth(700);
  const skewNs = worstSkewNs(runBoth(3000));
  t.diagnostic(`at most ${(skewNs / MS).toFixed(1)} ms apart`);
  assert.ok(skewNs < FRAME_NS);
});

test('it rejoins after a reset', () => {
  follower.powerCut();
  runBoth(1300);
  assert.ok(worstSkewNs(runBoth(300)) < FRAME_NS);
  assert.deepEqual(leader.report().violations, []);
});

test("it has the time of the leader's clock chip, and plays on when the leader goes quiet", () => {
  leader.onUart = null;
  const elapsedS = readStatus(follower).utcSeconds - MOMENT / 1000;
  assert.ok(Math.abs(elapsedS + 0.5 - follower.nowNs / SECOND) < 0.6, `${elapsedS} s`);
  // It waits 3.5 s for the leader before it goes by its own rules.
  assertKeepsPace(play(follower, 3700), FPS);
});
