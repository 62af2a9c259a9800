// What the Uno's tests share: a board with a sign on its card, and the check of its stack.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { after } from 'node:test';
import * as rig from '../rig/index.js';
import { build, cardImage, makePng, playFor, randomBytes } from '../rig/signs.js';
import { createBoard, defaultImage } from './runner.js';

const RAM_BYTES = 2048;
const NOISE_PIXELS = 40;

/** Scrolling noise: every tick is a new frame, and none can be compressed. */
export function noiseSign(display, [width, height], { fps = 30 } = {}) {
  const random = randomBytes();
  const sample = (x, y, channel) => (channel === 2 ? 0 : random() * 0.75);
  const page = { image: 'noise.png', fit: 'none', scroll: 'left', loop: true };
  const files = { 'noise.png': makePng(width + NOISE_PIXELS, height, sample) };
  return build({ display, fps, pages: [page] }, files);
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

export function play(board, ms) {
  const report = playFor(board, ms);
  assert.equal(board.watchdogResets, 0);
  return report;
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
