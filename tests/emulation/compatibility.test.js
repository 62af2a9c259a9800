// Both firmware images on the packs and settings of earlier releases, in tests/compatibility.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { PNG } from 'pngjs';
import * as pico from './pico/bench.js';
import { fromFlash } from './pico/firmware.js';
import { Ds3231, MS, readPack } from './rig/index.js';
import * as uno from './uno/bench.js';

const kept = (name) => fileURLToPath(new URL(`../compatibility/format-1/${name}`, import.meta.url));
const clockAt = (moment) => new Ds3231(new Date(moment));

const COPY_BYTES = 24;
const UNO_COPY_STRIDE = 64;
const PICO_SECTOR_BYTES = 4096;
const PICO_SETTINGS_AT = 2 * 1024 * 1024 - 2 * PICO_SECTOR_BYTES;

const storeInFlash = (board, copy, bytes) =>
  board.chip.flash.set(bytes, PICO_SETTINGS_AT + copy * PICO_SECTOR_BYTES);

const BOARDS = [
  {
    name: 'Uno',
    bench: uno,
    stills: ['max7219'],
    store: (board, copy, bytes) => board.eeprom.memory.set(bytes, copy * UNO_COPY_STRIDE),
  },
  {
    name: 'Pico',
    bench: pico,
    stills: ['hub75', 'max7219', 'mbi5153'],
    store: storeInFlash,
  },
];

/** On one data line, the rows that `wire` printed are the wire frame. */
function assertShowsRecorded(board, options) {
  const cases = readFileSync(kept('p10/wire.txt'), 'utf8').split('# ');
  const rows = cases.find((text) => text.startsWith(`${options}\n`)).match(/\w{32}$/gm);
  assert.equal(Buffer.from(board.panel.frames.at(-1).wire).toString('hex'), rows.join(''));
}

function assertFindsSettings(bench, board, store) {
  const settings = readFileSync(kept('settings.bin'));
  for (const copy of [0, 1]) {
    store(board, copy, settings.subarray(copy * COPY_BYTES, (copy + 1) * COPY_BYTES));
  }
  board.runToFirstFrame();
  bench.play(board, 40);
  assertShowsRecorded(board, '--at 2026-05-04T10:00:00Z --key up --key up');
}

for (const name of ['interstate75', 'feather-rgb-wing']) {
  test(`the ${name} plays the format-1 pack from flash, with version-1 settings`, () => {
    const path = kept('p10/SIGN.DMD');
    const board = pico.powerUp(readPack(path), fromFlash(name, { path }));
    assertFindsSettings(pico, board, storeInFlash);
  });
}

for (const { name, bench, stills, store } of BOARDS) {
  const pack = readPack(kept('p10/SIGN.DMD'));

  test(`the ${name} plays the format-1 pack's program for a weekday`, () => {
    const board = bench.start(pack, { rtc: clockAt('2026-05-04T10:00:00Z') });
    bench.play(board, 40);
    assertShowsRecorded(board, '--at 2026-05-04T10:00:00Z --frame 0');
  });

  test(`the ${name} takes the format-1 pack's clock into summer time`, () => {
    const board = bench.start(pack, { rtc: clockAt('2026-03-29T00:59:59.700Z') });
    bench.play(board, 500 - board.nowNs / MS);
    assertShowsRecorded(board, '--at 2026-03-29T00:59:59Z --frame 12');
  });

  test(`the ${name} finds version-1 settings where they were saved`, () => {
    assertFindsSettings(bench, bench.powerUp(pack), store);
  });

  for (const still of stills) {
    test(`the ${name} shows the format-1 pack for ${still}`, () => {
      const board = bench.start(readPack(kept(`${still}/SIGN.DMD`)));
      bench.play(board, 20);
      const { data } = PNG.sync.read(readFileSync(kept(`${still}/picture.png`)));
      const rgb = data.filter((_, index) => index % 4 !== 3);
      assert.ok(rgb.equals(Buffer.from(board.panel.picture().rgb)));
    });
  }
}
