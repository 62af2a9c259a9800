// Cards as they are sold and as computers leave them.
import { test } from 'node:test';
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
