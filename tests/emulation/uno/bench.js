// What the Uno's tests share: signs built by dmdpack, and a board with one of them on its card.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { after } from 'node:test';
import { fileURLToPath } from 'node:url';
import { PNG } from 'pngjs';
import * as rig from '../rig/index.js';
import { createBoard, defaultImage } from './runner.js';

export const dmdpack =
  process.env.DMDPACK ?? fileURLToPath(new URL('../../../build/dmdpack', import.meta.url));

const RAM_BYTES = 2048;
const NOISE_PIXELS = 40;

/** Builds a script, given as an object: JSON is YAML too. */
export function build(script, files = {}) {
  const folder = rig.scratchFolder();
  for (const [name, bytes] of Object.entries({ 'sign.yaml': JSON.stringify(script), ...files })) {
    writeFileSync(join(folder, name), bytes);
  }
  rig.runTool(dmdpack, ['build', join(folder, 'sign.yaml'), '-o', folder]);
  const path = join(folder, 'SIGN.DMD');
  return Object.assign(rig.readPack(path), { path });
}

export function noisePng(width, height, seed = 1) {
  const png = new PNG({ width, height });
  for (let at = 0; at < png.data.length; at++) {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    png.data[at] = at % 4 === 3 ? 255 : (seed >>> 24) * (at % 4 === 2 ? 0 : 0.75);
  }
  return PNG.sync.write(png);
}

/** Scrolling noise: every tick is a new frame, and none can be compressed. */
export function noiseSign(display, [width, height], { fps = 30, seed, ...rest } = {}) {
  const page = { image: 'noise.png', fit: 'none', scroll: 'left', loop: true };
  const files = { 'noise.png': noisePng(width + NOISE_PIXELS, height, seed) };
  return build({ display, fps, pages: [page], ...rest }, files);
}

export function cardImage(pack, options = {}) {
  return rig.makeCardImage({ files: { 'SIGN.DMD': pack.bytes }, ...options });
}

const gauges = [];

/** Powers up a board. `image` is the card's, or null for no card. */
export function powerUp(pack, { image = cardImage(pack), card, rtc } = {}) {
  const parts = { panel: rig.createPanel(pack), card: new rig.SdCard(image, card), rtc };
  const board = createBoard({ image: defaultImage, ...parts });
  gauges.push(board.stack);
  return board;
}

export function start(pack, options) {
  const board = powerUp(pack, options);
  board.runToFirstFrame();
  return board;
}

/** Runs on, and gives the figures for that time, in which no rule may have been broken. */
export function play(board, ms) {
  const fromNs = board.nowNs;
  board.runFor(ms * rig.MS);
  const report = board.report(fromNs);
  assert.deepEqual(report.violations, []);
  assert.equal(board.watchdogResets, 0);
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

/** Makes a file of tests print the deepest stack of all its runs, and fail if that cannot fit. */
export function checkStackAfterwards() {
  after(() => {
    const elf = join(defaultImage, '..', 'uno', 'dmdpack-uno.elf');
    const [, data, bss] = rig.runTool('avr-size', [elf]).split('\n')[1].trim().split(/\s+/);
    const roomBytes = RAM_BYTES - data - bss;
    const most = (name) => Math.max(...gauges.map((gauge) => gauge[name]));
    const peakBytes = most('mainBytes') + most('interruptBytes');
    console.log(`Uno: peak stack ${peakBytes} of ${roomBytes} bytes`);
    assert.ok(peakBytes <= roomBytes, 'the stack can reach the static data');
  });
}
