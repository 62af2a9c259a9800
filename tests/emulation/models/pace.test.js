// Frame rate and lateness, from pictures whose times the tests give.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { MS } from '../rig/index.js';
import { measurePace } from '../rig/pace.js';
import { P10, noise, samplePack } from './sample-pack.js';

/** Ten different frames at 50 fps: 20 ms each. */
const FILM = samplePack(
  P10,
  Array.from({ length: 10 }, (_, seed) => noise(64, seed)),
);

/** `shown` maps each time in ms to a record. */
function pace(shown, untilMs, pack = FILM) {
  const frames = Object.entries(shown).map(([ms, record]) => ({ ns: ms * MS, record }));
  return measurePace(pack, frames, untilMs * MS, 5 * MS);
}

test('a film on time has its own rate, round the loop too', () => {
  assert.deepEqual(pace({ 0: 8, 24: 9, 41: 0, 60: 1 }, 70), { fps: 50, late_frames: 0 });
});

test('a skipped frame is late, and lowers the rate', () => {
  assert.deepEqual(pace({ 0: 0, 20: 1, 60: 3, 80: 4 }, 90), { fps: 37.5, late_frames: 1 });
});

test('a frame that comes more than a tick and a refresh after its time is late', () => {
  assert.equal(pace({ 0: 0, 44: 1, 50: 2, 60: 3 }, 70).late_frames, 0);
  assert.equal(pace({ 0: 0, 46: 1, 50: 2, 60: 3 }, 70).late_frames, 1);
});

test('catching up after a slow start does not raise the rate', () => {
  assert.deepEqual(pace({ 20: 0, 30: 1, 40: 2, 60: 3, 80: 4 }, 90), { fps: 50, late_frames: 0 });
});

test('a film at half speed has half the rate', () => {
  assert.deepEqual(pace({ 0: 0, 40: 1, 80: 2 }, 85), { fps: 25, late_frames: 1 });
});

test('a frozen film is late to the end', () => {
  assert.deepEqual(pace({ 0: 0, 20: 1 }, 200), { fps: 10, late_frames: 7 });
});

test('held and repeated frames count for all their ticks', () => {
  const frames = [{ bytes: noise(64, 1), hold: 3 }, noise(64, 1), noise(64, 2)];
  const onTime = { fps: 50, late_frames: 0 };
  assert.deepEqual(pace({ 0: 0, 80: 2, 100: 0 }, 150, samplePack(P10, frames)), onTime);
  assert.deepEqual(pace({ 0: 0 }, 5000, samplePack(P10)), onTime);
});

test('an LZ4 record is expanded', () => {
  const bytes = [0x2f, 1, 2, 2, 0, 38, 0x50, 3, 4, 5, 6, 7];
  const expected = [...Array.from({ length: 59 }, (_, at) => 1 + (at % 2)), 3, 4, 5, 6, 7];
  assert.deepEqual([...samplePack(P10, [{ bytes, encoding: 1 }]).frame(0)], expected);
});
