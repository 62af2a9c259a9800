// A second opinion on avr8js: the Uno's image in simavr, against what dmdpack wire prints.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { CardPins, SdCard, runTool, scratchFolder } from '../rig/index.js';
import { build, cardImage, dmdpack } from '../rig/signs.js';
import { defaultImage } from '../uno/runner.js';

const RUN_MS = 900;
/** simavr takes 100 us for each byte of SPI, which leaves time for only a slow sign. */
const FPS = 5;
const FRAMES = 3;
const MAX7219_DIGITS = 8;

const program = join(scratchFolder(), 'pins');
const source = fileURLToPath(new URL('pins.c', import.meta.url));
runTool('cc', ['-O1', source, '-lsimavr', '-o', program]);

/** Each row that was latched: its bytes in hex, and the address lines while it showed. */
async function latchedRows(pack) {
  const card = new SdCard(cardImage(pack));
  const pins = new CardPins(card);
  const simavr = spawn(program, [defaultImage, RUN_MS], { stdio: ['pipe', 'pipe', 'inherit'] });
  const rows = [{}];
  let bytes = [];
  const handlers = {
    card(levels, ns) {
      const miso = pins.change(levels >> 2, (levels >> 1) & 1, levels & 1, ns);
      if (!(levels & 2)) {
        simavr.stdin.write(miso ? '1' : '0');
      }
    },
    shift: (byte) => bytes.push(byte),
    address: (address) => (rows.at(-1).address = address),
    latch() {
      rows.push({ hex: Buffer.from(bytes).toString('hex'), address: rows.at(-1).address ?? 0 });
      bytes = [];
    },
  };
  createInterface({ input: simavr.stdout }).on('line', (line) => {
    const [what, value, ns] = line.split(' ');
    handlers[what](Number(value), Number(ns));
  });
  assert.deepEqual(await once(simavr, 'close'), [0, null]);
  assert.deepEqual(card.violations.list(), []);
  // The last row's address may not have come yet.
  return rows.slice(1, -1).filter(({ hex }) => hex !== '');
}

const PANELS = [
  {
    display: { panel: 'p10' },
    print: ({ address, hex }) => `addr=${address} plane=0 line=R ${hex}\n`,
  },
  {
    display: { panel: 'max7219-fc16', grid: '4x1' },
    // The digit registers are 1 to 8; the others set the chips up.
    print({ hex }) {
      const address = parseInt(hex.slice(0, 2), 16) - 1;
      return address < MAX7219_DIGITS ? `addr=${address} plane=0 line=DIN ${hex}\n` : '';
    },
  },
];

for (const { display, print } of PANELS) {
  test(`in simavr the Uno shifts the rows of dmdpack wire into ${display.panel}`, async () => {
    const page = { text: 'Hello world', scroll: 'left', loop: true, speed: FPS };
    const pack = build({ display, fps: FPS, pages: [page] });
    const printed = (await latchedRows(pack)).map(print).join('');
    const wholeFrames = printed.match(new RegExp(`addr=0 (.*\n){${pack.drive.addresses}}`, 'g'));
    const shown = wholeFrames.filter((frame, index) => frame !== wholeFrames[index - 1]);
    assert.ok(shown.length >= FRAMES, `${shown.length} frames`);
    const wire = (_, frame) => runTool(dmdpack, ['wire', pack.path, '--frame', frame]);
    assert.deepEqual(shown, shown.map(wire));
  });
}
