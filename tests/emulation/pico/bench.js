// What the Pico's tests share: a board with a sign on its card, and signs that move.
import assert from 'node:assert/strict';

import { MS, SdCard, createPanel, runTool } from '../rig/index.js';
import { MESSAGE, SETTING, request, words } from '../rig/messages.js';
import { build, cardImage, dmdpack, makePng, playFor, randomBytes } from '../rig/signs.js';
import { createBoard } from './runner.js';

export * from '../rig/signs.js';

const LOOP_PIXELS = 24;

/** `image` is the card's, or null for no card, and `firmware` a UF2. The rest are the runner's. */
export function powerUp(pack, { image = cardImage(pack), card, firmware, ...parts } = {}) {
  const socket = new SdCard(image, { initNs: MS, ...card });
  return createBoard({ panel: createPanel(pack), card: socket, image: firmware, ...parts });
}

export function start(pack, options) {
  const board = powerUp(pack, options);
  board.runToFirstFrame();
  return board;
}

/** The watchdog may have fired `resets` times since power-up, and no more. */
export function play(board, ms, resets = 0) {
  const report = playFor(board, ms);
  assert.equal(board.watchdogResets.length, resets);
  return report;
}

/** A picture that scrolls by a pixel at every tick, in a short loop. */
export function scrollingSign(display, [width, height], sample, fps, more) {
  const page = { image: 'art.png', fit: 'none', scroll: 'left', loop: true, ...more };
  const files = { 'art.png': makePng(width + LOOP_PIXELS, height, sample) };
  return build({ display, fps, pages: [page] }, files);
}

/** The records of the sign itself, without those of its menu. */
export const ownRecords = (pack) => pack.records.filter(({ program }) => program === 0);

/** No frame of it can be compressed. */
export function noiseSign(display, size, fps, seed) {
  const pack = scrollingSign(display, size, randomBytes(seed), fps);
  assert.ok(ownRecords(pack).every(({ storedBytes }) => storedBytes === pack.drive.frameBytes));
  return pack;
}

/** The number that the compiler gives, by `pattern`, as it refuses a sign. */
function refusal(makeSign, pattern) {
  try {
    makeSign();
  } catch (error) {
    return Number(pattern.exec(error.stderr)[1]);
  }
  return assert.fail('the compiler accepted the sign');
}

/** Asks the compiler how many frames a second the sign's player can show, by asking for too many. */
export const promisedFps = (makeSign) => refusal(() => makeSign(240), /can show about (\d+) of/);

/** The same for panels, given a sign that has too many. */
export const largestWall = (makeSign) => refusal(makeSign, /that fits is (\d+)/);

export function press(board, key) {
  for (const pressed of [true, false]) {
    board.setKey(key, pressed);
    play(board, 45);
  }
}

export const inspect = (pack) => runTool(dmdpack, ['inspect', pack.path]);

export function send(board, type, argument, payload) {
  assert.equal(request(board, type, argument, payload).result, 0);
}

export function set(board, name, value) {
  send(board, MESSAGE.set, SETTING[name], words(value));
}
