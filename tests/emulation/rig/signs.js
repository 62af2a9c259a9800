// What the tests of both boards share: signs built by dmdpack, and the checks of a run.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { PNG } from 'pngjs';

import { makeCardImage } from './card-image.js';
import { readPack } from './pack.js';
import { MS } from './pins.js';
import { runTool, scratchFolder } from './scratch.js';

export const dmdpack =
  process.env.DMDPACK ?? fileURLToPath(new URL('../../../build/dmdpack', import.meta.url));

/** Builds a script, given as an object since JSON is YAML too. Returns the card's folder. */
export function buildFolder(script, files = {}) {
  const folder = scratchFolder();
  for (const [name, bytes] of Object.entries({ 'sign.yaml': JSON.stringify(script), ...files })) {
    writeFileSync(join(folder, name), bytes);
  }
  runTool(dmdpack, ['build', join(folder, 'sign.yaml'), '-o', join(folder, 'card')]);
  return join(folder, 'card');
}

export function build(script, files) {
  const path = join(buildFolder(script, files), 'SIGN.DMD');
  return Object.assign(readPack(path), { path });
}

/** `sample(x, y, channel)` gives 0 to 255. */
export function makePng(width, height, sample) {
  const png = new PNG({ width, height });
  for (let at = 0; at < png.data.length; at++) {
    const pixel = at >> 2;
    png.data[at] = at % 4 === 3 ? 255 : sample(pixel % width, Math.floor(pixel / width), at % 4);
  }
  return PNG.sync.write(png);
}

/** Returns a function that gives the next of a repeatable series of bytes. */
export function randomBytes(seed = 1) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state >>> 24;
  };
}

export function cardImage(pack, options = {}) {
  return makeCardImage({ files: { 'SIGN.DMD': pack.bytes }, ...options });
}

/** A card whose pack has a few bits flipped at each of `offsets`. */
export function damagedCardImage(pack, ...offsets) {
  const bytes = Buffer.from(pack.bytes);
  for (const offset of offsets) {
    bytes[offset] ^= 0x42;
  }
  return cardImage({ bytes });
}

/** Runs on, and gives the figures for that time. No rule may have been broken since power-up. */
export function playFor(board, ms) {
  const fromNs = board.nowNs;
  board.runFor(ms * MS);
  const report = board.report(fromNs);
  assert.deepEqual(report.violations, []);
  return report;
}

export function assertNear(actual, expected, share) {
  const near = Math.abs(actual - expected) <= share * expected;
  assert.ok(near, `${actual} is not within ${share * 100}% of ${expected}`);
}

/** Every frame of the pack came, in time, and no other picture did. */
export function assertKeepsPace(report, fps) {
  assertNear(report.fps, fps, 0.03);
  assert.equal(report.late_frames, 0);
  assert.equal(report.foreign_frames, 0);
}
