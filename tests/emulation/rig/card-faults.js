// The tests of a card that comes, goes and misbehaves, which every board must pass in the same way.
import assert from 'node:assert/strict';
import { test } from 'node:test';

import { makeCardImage } from './card-image.js';
import { readStatus } from './messages.js';
import { MS, SECOND } from './pins.js';
import { CARD_FAULTS } from './sd-faults.js';
import { assertKeepsPace, build, cardImage } from './signs.js';

const MORE_THAN_RAM_BYTES = 256 * 1024;

/** A card whose file is too long for any board to play from RAM. */
export function paddedCardImage(pack) {
  return cardImage({ bytes: Buffer.concat([pack.bytes, Buffer.alloc(MORE_THAN_RAM_BYTES)]) });
}

export function inject(board, name, value) {
  CARD_FAULTS[`card-${name}`].apply(board, value);
  return board;
}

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

/** The same parts. `fastestKhz` is the board's fastest clock for a card. */
export function testBadCards({ powerUp, start, play }, display, pack, fastestKhz) {
  const image = paddedCardImage(pack);

  test('a glitch on any wire, at any moment, is read again with no restart', () => {
    const board = start(pack, { image });
    for (const name of ['gain-clock', 'lose-clock', 'flip-miso', 'flip-mosi', 'flip-cs']) {
      for (const clocks of [3, 601]) {
        const report = play(inject(board, name, clocks), 150);
        assert.ok(report.pictures >= 2, `${name} after ${clocks} clocks stopped the sign`);
        assert.equal(report.foreign_frames, 0);
      }
    }
    const { retries, restarts } = readStatus(board);
    assert.ok(retries >= 5);
    assert.equal(restarts, 0);
    assert.doesNotMatch(board.uartText(), /error|damaged/);
  });

  test('noise shows no wrong frame, and the card checks the CRC of every command', () => {
    const board = start(pack, { image });
    assert.ok(board.card.checksCrc);
    assert.equal(play(inject(board, 'noise', 150), 200).foreign_frames, 0);
    runToNewFrames(board, 4);
    assert.equal(play(board, 100).foreign_frames, 0);
  });

  for (const [name, cause] of [['brown-out', 'silent'], ['wedge', 'errors']]) {
    test(`after a ${name} the card is restarted, and the status says why`, () => {
      const board = inject(start(pack, { image }), name);
      runToNewFrames(board, 3);
      const { error, restarts, restartCause, cardKhz } = readStatus(board);
      assert.deepEqual([error, restarts, restartCause, cardKhz], [0, 1, cause, fastestKhz]);
    });
  }

  test('a card starts that is slow in every way, holds MISO low and refuses CRCs', () => {
    const board = inject(powerUp(pack, { image }), 'slow-start', 1300);
    for (const name of ['ignore-commands', 'no-crc', 'slow-response', 'sector-gap']) {
      inject(board, name);
    }
    board.runToFirstFrame();
    assertKeepsPace(play(board, 200), pack.play.fps);
    assert.equal(board.uartText(), 'dmdpack: playing\r\n');
  });

  test('wires that are bad at every clock rate give the code for the card, and no other', () => {
    const board = powerUp(pack, { image, card: { maxHz: 1, overclockErrorRate: 1e-3 } });
    board.runFor(2 * SECOND, () => board.uartText().includes('\n'));
    assert.match(board.uartText(), /error 1/);
  });

  test('a still sign reads nothing more, and still notices that the card has gone', () => {
    const still = build({ display, pages: [{ text: 'OPEN', duration: '300ms' }] });
    const board = start(still, { image: paddedCardImage(still) });
    const { blocksRead } = board.card;
    play(board, 1100);
    assert.equal(board.card.blocksRead, blocksRead);
    board.card.remove();
    assert.ok(board.runFor(600 * MS, () => board.uartText().includes('no card')));
  });
}
