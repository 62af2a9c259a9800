// The tests of a card that comes and goes, which every board must pass in the same way.
import assert from 'node:assert/strict';
import { test } from 'node:test';

import { makeCardImage } from './card-image.js';
import { MS, SECOND } from './pins.js';
import { assertKeepsPace, build, cardImage } from './signs.js';

export function runToNewFrames(board, count = 2) {
  const wanted = board.panel.frames.length + count;
  assert.ok(board.runFor(2 * SECOND, () => board.panel.frames.length >= wanted));
}

export function withoutFileSystem() {
  const image = makeCardImage();
  image.patch(image.volumeOffset, Buffer.alloc(512));
  return image;
}

/** `start` and `play` are the board's; `pack` is a sign for `display` that moves at every tick. */
export function testCardChanges({ start, play }, display, pack) {
  const assertPlaysAgain = (board) => {
    runToNewFrames(board);
    assertKeepsPace(play(board, 400), pack.play.fps);
  };

  test('a card that is pulled out and put back plays again without a reset', () => {
    const board = start(pack);
    const { image } = board.card;
    board.card.remove();
    assert.equal(play(board, 700).foreign_frames, 0);
    board.card.insert(image);
    assertPlaysAgain(board);
  });

  test('a card that is swapped during a still page plays the new sign', () => {
    const board = start(build({ display, pages: [{ text: 'OPEN', duration: '10m' }] }));
    play(board, 100);
    board.card.insert(cardImage(pack, { fat: 16 }), { kind: 'v2' });
    board.panel.expect(pack);
    assertPlaysAgain(board);
  });

  test('a reset in the middle of a read finds the card again', () => {
    const board = start(pack, { card: { initNs: 20 * MS } });
    board.reset();
    board.runFor(30 * MS);
    assertPlaysAgain(board);
  });
}
