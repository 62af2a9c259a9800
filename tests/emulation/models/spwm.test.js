// The S-PWM model shows what a good driver sends, and catches each way of getting it wrong.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { DATA_SHIFT, MS, PIN_A, PIN_CLOCK, PIN_LATCH, PIN_OE, SPWM_CHIPS } from '../rig/index.js';
import { SCHEME, SpwmBench } from './spwm-bench.js';

const CHIPS = 2;
const CLOCKS = 16 * CHIPS;
const times = (count, ...items) => Array(count).fill(items).flat(2);
const command = (le) => ({ le, clocks: le, words: [] });
const write = (le, word) => ({ le, clocks: CLOCKS, words: Array(6).fill([word, word]) });

/** The one lit LED is green, at x = 19 on line 2 of the upper half. */
const LIT = [[19, 2, 1, 255]];
const LIT_LATCH = 2 * 16 + 3;

const GOOD = {
  fm6363: { pulses: 74, preamble: [14], outputs: [14, 12] },
  fm6373: { pulses: 4, first: 12, rowClocks: 112, preamble: [11, 14], closing: [0x0055, 0x0155] },
};

function registers({ name, scan, preamble, closing, skip }) {
  const chip = SPWM_CHIPS[name];
  const before = preamble.map(command);
  return chip.registers.flatMap((register) => {
    const value = register === chip.scan.register ? (scan - 1) << chip.scan.shift : 0;
    const words = [0x00aa, 0x01aa, (register << 8) | value, ...(closing ?? [])];
    const writes = chip.rowPulse ? words.map((word) => write(5, word)) : [write(register, value)];
    return register === skip ? [] : [...before, ...writes];
  });
}

function rowEvents(row, { name, pulses, first, rowClocks, shifted, clock = ['c'], late, ...rest }) {
  const levels = shifted ? (row === 0 ? [6, 7, 0] : [2, 3, 0]) : [row];
  const select = levels.flatMap((level) => [`a${level}`, ...times(2, clock)]);
  if (!SPWM_CHIPS[name].rowPulse) {
    const count = row === 0 ? (rest.firstTrain ?? pulses) : pulses;
    return late
      ? ['H', ...select, 'L', ...times(count - 1, 'H', 'L')]
      : [...select, ...times(count, 'H', 'L')];
  }
  const pulse = ['H', ...times(row === 0 ? first : pulses, 'c'), 'L'];
  const lead = times(rest.lead ?? 0, 'c');
  const idle = times(rowClocks - pulses - 2 * levels.length - lead.length, 'c');
  return late ? [...pulse, ...select, ...idle] : [...select, ...lead, ...pulse, ...idle];
}

/** Sets the chips up, loads a frame and scans it. `changes` are to what a good driver does. */
function drive(name, changes = {}) {
  const rows = changes.rows ?? 4;
  const driver = { name, scan: rows, latches: 16 * rows, vsync: [3], ...GOOD[name], ...changes };
  const geometry = {
    chips: CHIPS,
    addresses: rows,
    scheme: driver.shifted ? SCHEME['shift-abc'] : 0,
  };
  const bench = new SpwmBench(geometry, SPWM_CHIPS[name], driver.frames);
  const { words = [0xff00], litLatch = LIT_LATCH } = driver;
  const data = (_, latch) => ({
    ...{ le: 1, clocks: driver.clocks ?? CLOCKS },
    words: [[], [0, words[latch - litLatch] ?? 0]],
  });
  bench.send([...registers(driver), ...Array.from({ length: driver.latches }, data)]);
  bench.send([...(driver.outputs ?? []), ...driver.vsync].map(command));
  for (let row = 0; row <= rows; row++) {
    bench.play(rowEvents(row % rows, driver));
  }
  return bench;
}

for (const name of Object.keys(GOOD)) {
  test(`a word for the ${name} lights its pixel, with binary rows and with 64 shifted ones`, () => {
    const bench = drive(name);
    assert.deepEqual([bench.rules(), bench.litPixels()], [[], LIT]);
    const tall = drive(name, { rows: 64, shifted: true, litLatch: 63 * 16 });
    assert.deepEqual([tall.rules(), tall.litPixels()], [[], [[16, 63, 1, 255]]]);
  });

  test(`the ${name} shows no frame before its VSYNC`, () => {
    assert.deepEqual(drive(name, { vsync: [] }).litPixels(), []);
  });
}

for (const [name, rule, changes] of [
  ['fm6363', 'not-set-up', { skip: 8 }],
  ['fm6363', 'not-set-up', { scan: 5 }],
  ['fm6363', 'not-set-up', { outputs: [] }],
  ['fm6363', 'not-set-up', { outputs: [14, 12, 14, 13] }],
  ['fm6363', 'pre-active', { outputs: [12] }],
  ['fm6363', 'pre-active', { preamble: [] }],
  ['fm6363', 'unknown-command', { vsync: [7] }],
  ['fm6373', 'not-set-up', { skip: 0x22 }],
  ['fm6373', 'not-set-up', { scan: 3 }],
  ['fm6373', 'pre-active', { preamble: [14] }],
  ['fm6373', 'register-frame', { closing: [0x0055] }],
  ['fm6373', 'row-pulse', { first: 4 }],
]) {
  test(`the ${name} stays dark, by ${rule}, with ${JSON.stringify(changes)}`, () => {
    const bench = drive(name, changes);
    assert.ok(bench.rules().includes(rule), `it gave ${bench.rules()}`);
    assert.deepEqual(bench.litPixels(), []);
  });
}

for (const [name, rule, changes] of [
  ['fm6363', 'row-drift', { pulses: 73 }],
  ['fm6363', 'row-drift', { pulses: 75 }],
  ['fm6363', 'idle-clock', { clock: [] }],
  ['fm6363', 'address-while-lit', { late: true }],
  ['fm6363', 'latch-count', { latches: 63 }],
  ['fm6363', 'lit-before-latch', { latches: 0 }],
  ['fm6363', 'short-row', { clocks: CLOCKS - 1 }],
  ['fm6363', 'row-clock', { shifted: true, clock: [] }],
  ['fm6373', 'row-pulse', { pulses: 5 }],
  ['fm6373', 'row-period', { rowClocks: 111 }],
  ['fm6373', 'row-drift', { late: true }],
  ['fm6373', 'row-early', { lead: 60 }],
]) {
  test(`${rule} is caught on the ${name} with ${JSON.stringify(changes)}`, () => {
    const rules = drive(name, changes).rules();
    assert.ok(rules.includes(rule), `it gave ${rules}`);
  });
}

test('pulses that are miscounted put the picture on another row', () => {
  assert.deepEqual(drive('fm6363', { firstTrain: 2 * 74 }).litPixels(), [[19, 1, 1, 255]]);
});

test('a panel that loses its power is dark until it has its registers again', () => {
  const bench = drive('fm6373');
  bench.panel.powerCut();
  bench.send([command(3)]);
  [0, 1, 2, 3, 0].forEach((row) => bench.play(rowEvents(row, { name: 'fm6373', ...GOOD.fm6373 })));
  assert.deepEqual([bench.rules(), bench.litPixels()], [[], []]);
});

const DATA = 1 << DATA_SHIFT;

/** Each step is the pins that are high, and for how long. */
for (const [rule, ...steps] of [
  ['clock-rate', [PIN_CLOCK, 20], [0, 19], [PIN_CLOCK, 20]],
  ['gclk-rate', [PIN_OE, 20], [0, 19], [PIN_OE, 20]],
  ['pulse-width', [PIN_CLOCK, 11], [0, 50]],
  ['data-setup', [DATA, 4], [DATA | PIN_CLOCK, 50]],
  ['data-hold', [PIN_CLOCK, 5], [DATA | PIN_CLOCK, 50]],
  ['le-setup', [PIN_LATCH, 7], [PIN_LATCH | PIN_CLOCK, 50]],
  ['le-hold', [PIN_CLOCK, 7], [PIN_LATCH | PIN_CLOCK, 50]],
  [
    'dead-time',
    ...Array(73)
      .fill([
        [PIN_OE, 50],
        [0, 50],
      ])
      .flat(),
    [PIN_OE, 50],
    [PIN_CLOCK, 99],
    [PIN_OE, 50],
  ],
  ['row-left-lit', [0, 51 * MS]],
]) {
  test(`${rule} is caught on an S-PWM panel`, () => {
    const bench = drive('fm6363');
    bench.set(-1, PIN_A, 1000);
    steps.forEach(([pins, ns]) => bench.set(~PIN_A, pins, ns));
    assert.ok(bench.rules().includes(rule), `it gave ${bench.rules()}`);
  });
}

test('chips of one lane that get different registers are caught', () => {
  const bench = drive('fm6363');
  bench.send([command(14), { le: 6, clocks: CLOCKS, words: [[1, 2]] }]);
  assert.deepEqual(bench.rules(), ['register-value']);
});

test('a frame that is scaled to dim it is still known, and one that is not scaled evenly is not', () => {
  // Plane 7 of line 2 has green on for x = 19 and 20, and plane 6 for x = 19: C0 and 80.
  const frame = Buffer.alloc(4 * 8 * 24);
  for (const [plane, x] of [
    [7, 19],
    [7, 20],
    [6, 19],
  ]) {
    const bit = 6 * x + 4;
    frame[(2 * 8 + plane) * 24 + (bit >> 3)] |= 0x80 >> (bit & 7);
  }
  const shown = (...words) => drive('fm6363', { frames: [frame], words }).look();
  const dimmed = shown(0x4800, 0x3000);
  assert.deepEqual([dimmed.frames[0].record, dimmed.measure().dimming], [0, 0.375]);
  assert.equal(shown(0x4800, 0x3001).frames[0].record, -1);
});
