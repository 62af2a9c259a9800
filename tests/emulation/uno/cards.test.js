// Cards as they are sold, as computers leave them, and as they are wired.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { inject, testBadCards } from '../rig/card-faults.js';
import { readStatus } from '../rig/messages.js';
import { assertKeepsPace, cardImage } from '../rig/signs.js';
import * as bench from './bench.js';

bench.checkStackAfterwards();

const pack = bench.noiseSign({ panel: 'p10', grid: '4x2', player: 'uno' }, [128, 32]);

const CARDS = [
  ['a version 1 card with FAT16 and no partition table', 'v1', { fat: 16, table: 'none' }],
  ['a version 2 card with a GPT', 'v2', { fat: 16, table: 'gpt', clusterSectors: 64 }],
  ['a card with litter from macOS and Windows', 'hc', { litter: true, clusterSectors: 1 }],
  ['a file in many pieces', 'hc', { fragmented: true, clusterSectors: 1 }],
  ['an exFAT card', 'hc', { fat: 'exfat', litter: true, clusterSectors: 32 }],
  ['a file in many pieces on exFAT', 'hc', { fat: 'exfat', fragmented: true }],
];

for (const [name, kind, layout] of CARDS) {
  test(`${name} plays at full pace`, () => {
    const board = bench.start(pack, { image: cardImage(pack, layout), card: { kind } });
    assertKeepsPace(bench.play(board, 400), 30);
  });
}

const small = { panel: 'max7219-fc16', grid: '4x1' };
testBadCards(bench, small, bench.noiseSign(small, [32, 8]), 3200);

for (const [name, value, khz] of [
  ['miso-delay', 60, 3200],
  ['miso-delay', 190, 1000],
  ['miso-delay', 1000, 320],
  ['max-clock', 4, 1000],
]) {
  test(`with a ${name} of ${value}, the card is read at ${khz} kHz`, () => {
    const sign = khz < 1000 ? bench.noiseSign(small, [32, 8], { fps: 10 }) : pack;
    const board = inject(bench.powerUp(sign), name, value);
    board.runToFirstFrame();
    bench.play(board, 200);
    assertKeepsPace(bench.play(board, 400), sign.play.fps);
    assert.equal(readStatus(board).cardKhz, khz);
    assert.doesNotMatch(board.uartText(), /error/);
  });
}
