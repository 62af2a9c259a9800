// The firmware of release 1.0.0 on today's signs: it plays those that use nothing new for the
// player, and refuses the others with code 5. scripts/released-firmware builds its images.
import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { PNG } from 'pngjs';

import { Ds3231, MS, SdCard, runTool } from './rig/index.js';
import { build, cardImage, dmdpack } from './rig/signs.js';
import { powerUp } from './targets.js';

const NOW = '2027-01-31T10:08:00Z';
const P10 = { panel: 'p10', grid: '2x1' };

/** A sign is on a wall of P10 panels, unless it has a `display`. Then the Uno does not try it. */
const NEEDS_NEW_FIRMWARE = {
  'a condition on a page': { pages: [{ text: 'Open', when: { days: 'sun' } }] },
  'a message': { pages: [{ message: { name: 'notice', initial: 'Open' } }] },
  'a kept value': { pages: [{ value: { name: 'price', keep: true } }] },
  'a timer': { pages: [{ timer: 'game' }] },  'a scan of 1/40': {
    display: { panel: { base: 'p10', size: '8x40', row_chip: 'sm5368', map: { addr: 'y1:40', clock: 'x1:8' } } },
    pages: [{ background: 'white' }],
  },
  'a latch of three clocks': { display: { panel: { base: 'hub75-32x16', chip: 'dp3246' } }, pages: [{ text: 'A' }] },
  'a falling clock': { display: { panel: { base: 'p10', clock_edge: 'falling' } }, pages: [{ text: 'A' }] },
  'an S-PWM chip': { display: { panel: { base: 'hub75-64x32', chip: 'icn2053' } }, pages: [{ text: 'A' }] },
  'plain commands': { commands: true, pages: [{ text: 'Open' }] },
};

/** Each stands still for its first second. */
const PLAYS = {
  'odd days': { programs: [{ when: { days: 'odd' }, pages: [{ text: 'Odd' }] }] },
  'sunrise in the tropics': {
    location: [5.56, -0.2],
    programs: [{ when: { time: 'sunrise-sunset' }, pages: [{ text: 'Day' }] }],
  },
  'a table and a gradient': {
    files: { 't.csv': 'item,price\nTea,2\nPie,3\n' },
    pages: [
      {
        dither: 'ordered',
        color: { gradient: ['white', 'gray'] },
        table: { file: 't.csv', columns: ['item', { value: { name: '{item}', digits: 1, initial: '{price}' } }] },
      },
    ],
  },
  'layout and icons': {
    pages: [{ gap: 1, row: [{ width: '25%', icon: 'cup' }, { padding: 1, stack: [{ text: [{ icon: 'cup' }, 'Hi'], size: 'fill' }] }] }],
  },
  'a panel with its own order of colours': {
    display: { panel: 'hub75-32x16', chain: [{ at: [32, 0] }, { at: [0, 0], colors: ['R', 'B', 'G'] }] },
    pages: [{ background: '#00ff00' }],
  },
  'double refresh': { display: { panel: 'dmg1083-3840' }, pages: [{ text: 'Hi' }] },
  'a rainbow': { display: { panel: 'hub75-32x16' }, pages: [{ text: 'Hi', color: 'rainbow' }] },
  'a price': { pages: [{ value: { name: 'n', decimals: 2, prefix: '£', initial: 1.79 }, font: 'medium' }] },
  'a bar and hands': { pages: [{ row: [{ clock: 'analog' }, { bar: { name: 'n', initial: 42 } }] }] },
};

const IMAGES = { uno: 'dmdpack-uno.hex', pico: 'dmdpack-pico.uf2' };

/** Adds a test for each sign on each board. A sign's `files` lie beside its script. */
function testEach(signs, verb, check) {
  for (const [name, { files, ...script }] of Object.entries(signs)) {
    for (const board of script.display ? ['pico'] : ['uno', 'pico']) {
      const image = fileURLToPath(new URL(`../../build/released/${IMAGES[board]}`, import.meta.url));
      const skip = !existsSync(image) && 'scripts/released-firmware has built no image';
      test(`the released ${board} ${verb} a sign with ${name}`, { skip }, () => {
        const pack = build({ display: P10, ...script }, files);
        const summary = runTool(dmdpack, ['inspect', pack.path]);
        // That release needs a card whose output is high at once after a command.
        const card = new SdCard(cardImage(pack), { firstDelayByte: 0xff });
        const rtc = new Ds3231(new Date(NOW));
        check(powerUp({ board }, pack, { image, card, rtc }), pack, summary);
      });
    }
  }
}

testEach(NEEDS_NEW_FIRMWARE, 'refuses', (board, pack, summary) => {
  assert.match(summary, /firmware +needs 1\.1\.0 or later/);
  assert.throws(() => board.runToFirstFrame(), /error 5: newer format/);
});

testEach(PLAYS, 'plays', (board, pack, summary) => {
  assert.doesNotMatch(summary, /firmware +needs/);
  board.runToFirstFrame();
  board.runFor(40 * MS);
  const path = `${pack.path}.png`;
  runTool(dmdpack, ['preview', pack.path, '--plain', '--at', NOW, '-o', path]);
  const expected = PNG.sync.read(readFileSync(path)).data.filter((_, index) => index % 4 !== 3);
  assert.ok(expected.some((level) => level > 0));
  assert.ok(expected.equals(Buffer.from(board.panel.picture().rgb)));
});
