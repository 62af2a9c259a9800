// Cards as they are sold, as computers leave them, and as they are wired.
import assert from 'node:assert/strict';
import { test } from 'node:test';

import { inject, testBadCards } from '../rig/card-faults.js';
import { readStatus } from '../rig/messages.js';
import * as bench from './bench.js';

const { assertKeepsPace, cardImage, noiseSign, play, powerUp, start } = bench;

const sign = noiseSign({ panel: 'hub75-64x32' }, [64, 32], 60);

for (const [kind, options] of [
  ['v1', { fat: 16, table: 'none' }],
  ['v2', { fat: 32, table: 'mbr', litter: true, fragmented: true }],
  ['hc', { fat: 'exfat', table: 'gpt' }],
  ['hc', { fat: 'exfat', table: 'mbr', fragmented: true }],
]) {
  test(`a ${kind} card with ${JSON.stringify(options)} plays`, () => {
    const board = start(sign, { image: cardImage(sign, options), card: { kind } });
    assertKeepsPace(play(board, 150), 60);
  });
}

const display = { panel: 'max7219-fc16', grid: '4x1' };
const small = bench.scrollingSign(display, [32, 8], bench.randomBytes(), 30);
testBadCards(bench, display, small, 24000);

for (const [name, value, khz] of [
  ['max-clock', 13, 12000],
  ['marginal-clock', 17, 16000],
  ['miso-delay', 35, 12000],
]) {
  test(`with a ${name} of ${value}, the card is read at ${khz} kHz`, () => {
    const board = inject(powerUp(sign), name, value);
    board.runToFirstFrame();
    play(board, 100);
    assertKeepsPace(play(board, 150), 60);
    assert.equal(readStatus(board).cardKhz, khz);
    assert.doesNotMatch(board.uartText(), /error/);
  });
}

test('a moving sign that fits in RAM is read only once', () => {
  const board = start(small);
  const { blocksRead } = board.card;
  assertKeepsPace(play(board, 600), 30);
  assert.equal(board.card.blocksRead, blocksRead);
});
