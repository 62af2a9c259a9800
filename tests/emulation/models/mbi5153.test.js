// The MBI5153 model draws what the hardware notes say, and catches each fault.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ADDRESS_PINS, MS, PIN_CLOCK, PIN_LATCH, PIN_OE, SECOND } from '../rig/index.js';
import { Bench, DATA_PINS } from './bench.js';
import { DMG1083, frameBytes, noise, samplePack } from './sample-pack.js';

const BY_THE_BOOK = {
  ...{ config1: 0xd34f, config2: 0x4201, pulses: 257, preActive: true, softReset: true },
  ...{ gclkHighNs: 48, gclkLowNs: 48, deadHighNs: 300, deadLowNs: 1200, addressEarly: false },
  ...{ lines: 20, latches: 320, wordClocks: 80, gclksPerLatch: 20, gclksBeforeVsync: 50 },
  ...{ lowBeforeVsyncNs: 300, waitAfterVsyncNs: 1200 },
};

/** Takes turns between DCLK and GCLK, which a board runs side by side. */
class TileBench extends Bench {
  line = 0;
  pulses = 0;

  constructor(frames, habits) {
    super(samplePack(DMG1083, frames), 50);
    this.habits = { ...BY_THE_BOOK, ...habits };
  }

  command(clocks) {
    this.shiftWord(0, clocks, clocks);
  }

  writeRegisters() {
    for (const [value, latchClocks] of [
      [this.habits.config1, 4],
      [this.habits.config2, 8],
    ]) {
      if (this.habits.preActive) {
        this.command(14);
      }
      this.shiftWord(value, 80, latchClocks);
    }
  }

  start() {
    if (this.habits.softReset) {
      this.command(10);
    }
    this.writeRegisters();
    return this;
  }

  gclk(count) {
    const { habits } = this;
    for (let pulse = 0; pulse < count; pulse++) {
      if (++this.pulses < habits.pulses) {
        this.pulse(PIN_OE, habits.gclkHighNs, habits.gclkLowNs);
        continue;
      }
      this.pulses = 0;
      this.line = (this.line + 1) % habits.lines;
      this.set(PIN_OE, PIN_OE, habits.deadHighNs - 10);
      this.set(habits.addressEarly ? ADDRESS_PINS : 0, this.line, 10);
      this.set(PIN_OE, 0, 100);
      this.set(ADDRESS_PINS, this.line, habits.deadLowNs - 100);
    }
    return this;
  }

  load(frame) {
    const { latches, wordClocks, gclksPerLatch } = this.habits;
    for (let latch = 0; latch < latches; latch++) {
      this.gclk(gclksPerLatch);
      for (let clock = 0; clock < wordClocks; clock++) {
        this.shift(this.field(frame, 0, latch * 80 + clock), clock === wordClocks - 1);
      }
      this.endShifting();
    }
    return this;
  }

  vsync() {
    this.gclk(this.habits.gclksBeforeVsync);
    this.ns += this.habits.lowBeforeVsyncNs - this.habits.gclkLowNs;
    this.command(2);
    this.set(ADDRESS_PINS, 0, this.habits.waitAfterVsyncNs);
    this.line = 0;
    this.pulses = 0;
    return this;
  }

  sweep(count) {
    return this.gclk(count * 20 * this.habits.pulses + 1);
  }
}

const FRAME = noise(frameBytes(DMG1083));

function play(habits, frame = FRAME) {
  return new TileBench([frame], habits).start().load(frame).vsync().sweep(2);
}

/** `word` counts through the frame of the lane, from 0. */
function frameWith(words) {
  const frame = Buffer.alloc(frameBytes(DMG1083));
  for (const [lane, word, value] of words) {
    for (let bit = 0; bit < 16; bit++) {
      const at = (word * 16 + bit) * 12 + 11 - lane;
      frame[at >> 3] |= ((value >> (15 - bit)) & 1) << (7 - (at & 7));
    }
  }
  return frame;
}

test('each word lights the pixel that the table for the tile gives', () => {
  const words = [
    [1, 0],
    [1, 1],
    [1, 10],
    [1, 79],
    [1, 90],
    [2, 10],
    [3, 837],
    [4, 1439],
    [4, 1440],
  ];
  const frame = frameWith(words.map(([group, word]) => [3 * (group - 1) + 1, word, 0xfffc]));
  const pixels = [
    [0, 0],
    [14, 0],
    [77, 0],
    [0, 1],
    [0, 20],
    [37, 50],
    [77, 77],
  ];
  assert.deepEqual(
    play({}, frame).litPixels(),
    pixels.map((pixel) => [...pixel, 1, 255]),
  );
});

test('the least of the 14 bits gives light', () => {
  const light = play({}, frameWith([[0, 10, 1 << 2]]))
    .look()
    .light();
  assert.equal(light[0], 1 / 16383 / 20);
});

test('a frame that is halved to dim it is still known, and drawn at full brightness', () => {
  const bench = new TileBench([frameWith([[0, 10, 0xfffc]])]).start();
  bench.load(frameWith([[0, 10, 0x1fff]])).vsync();
  assert.deepEqual(bench.litPixels(), [[0, 0, 0, 255]]);
  assert.deepEqual([bench.panel.frames[0].record, bench.panel.measure().halvings], [0, 3]);
  assert.equal(bench.panel.light()[0], 0x7ff / 16383 / 20);
});

test('the registers set the pulses in a line', () => {
  const settings = [
    [0xd34f, 0x4201, 257],
    [0xd30f, 0x4201, 513],
    [0xd30f, 0x4601, 257],
    [0xd34f, 0x6600, 129],
  ];
  for (const [config1, config2, pulses] of settings) {
    const bench = play({ config1, config2, pulses });
    assert.deepEqual(bench.rules(), []);
    const lineNs = (pulses - 1) * 96 + 1500;
    assert.ok(Math.abs(bench.panel.measure().refresh_hz - SECOND / (20 * lineNs)) < 0.1);
  }
});

test('a loaded frame shows only at VSYNC', () => {
  const second = noise(FRAME.length, 2);
  const bench = new TileBench([FRAME, second]).start().load(FRAME).vsync().load(second);
  assert.deepEqual(
    bench.look().frames.map(({ wire }) => wire),
    [FRAME],
  );
  assert.deepEqual(
    bench
      .vsync()
      .look()
      .frames.map(({ record }) => record),
    [0, 1],
  );
  assert.deepEqual(bench.rules(), []);
});

test('a tile that is plugged in late shows nothing until its registers come again', () => {
  const bench = play();
  bench.look().powerCut();
  assert.deepEqual(bench.load(FRAME).vsync().litPixels(), []);
  bench.writeRegisters();
  assert.notDeepEqual(bench.load(FRAME).vsync().litPixels(), []);
  assert.deepEqual(bench.rules(), []);
});

test('a pulse that a power cut ends early breaks no rule', () => {
  const bench = play();
  bench.pulse(PIN_OE, 5, 1000);
  bench.look().powerCut();
  bench.start().load(FRAME).vsync();
  assert.deepEqual(bench.rules(), []);
});

const HABITS = [
  ['gclk-count', { pulses: 256 }],
  ['gclk-count', { pulses: 258 }],
  ['gclk-count', { lines: 21 }],
  ['gclk-count', { config2: 0x4601 }],
  ['pre-active', { preActive: false }],
  ['start-up-order', { softReset: false }],
  ['register-value', { config1: 0xcf4f }],
  ['address-while-lit', { addressEarly: true }],
  ['dead-time', { deadHighNs: 290 }],
  ['dead-time', { deadLowNs: 1190 }],
  ['gclk-rate', { gclkHighNs: 25, gclkLowNs: 25 }],
  ['gclk-duty', { gclkHighNs: 32, gclkLowNs: 64 }],
  ['gclk-while-loading', { gclksPerLatch: 15 }],
  ['latch-count', { latches: 319 }],
  ['short-row', { wordClocks: 79 }],
  ['vsync-too-soon', { gclksBeforeVsync: 49 }],
  ['vsync-gclk', { lowBeforeVsyncNs: 290 }],
  ['vsync-wait', { waitAfterVsyncNs: 1100 }],
];

for (const [rule, habits] of HABITS) {
  test(`${rule} is caught with ${JSON.stringify(habits)}`, () => {
    const rules = play(habits).rules();
    assert.ok(rules.includes(rule), `saw only ${rules}`);
  });
}

test('a missing pre-active leaves the tile dark', () => {
  assert.deepEqual(play({ preActive: false }).litPixels(), []);
});

test('an LE pulse between pre-active and the write undoes it', () => {
  const bench = play();
  bench.command(14);
  bench.command(10);
  bench.shiftWord(0xd34f, 80, 4);
  assert.deepEqual(bench.rules(), ['pre-active']);
});

/** Each is a series of pins to flip, and the time to wait after. */
const EDGES = {
  'clock-rate': [
    [PIN_CLOCK, 15],
    [PIN_CLOCK, 15],
    [PIN_CLOCK, 15],
  ],
  'pulse-width': [
    [PIN_CLOCK, 11],
    [PIN_CLOCK, 50],
  ],
  'data-setup': [
    [DATA_PINS, 4],
    [PIN_CLOCK, 50],
  ],
  'data-hold': [
    [PIN_CLOCK, 5],
    [DATA_PINS, 50],
  ],
  'le-setup': [
    [PIN_LATCH, 7],
    [PIN_CLOCK, 50],
  ],
  'le-hold': [
    [PIN_CLOCK, 7],
    [PIN_LATCH, 50],
  ],
  'le-to-dclk': [
    [PIN_LATCH, 50],
    [PIN_CLOCK, 50],
    [PIN_CLOCK | PIN_LATCH, 49],
    [PIN_CLOCK, 50],
  ],
  'unknown-command': [
    [PIN_LATCH, 50],
    [PIN_LATCH, 50],
  ],
  'row-left-lit': [[PIN_OE, 60 * MS]],
};

for (const [rule, edges] of Object.entries(EDGES)) {
  test(`${rule} is caught`, () => {
    const bench = play();
    edges.forEach(([pins, thenNs]) => bench.set(pins, ~bench.word, thenNs));
    assert.ok(bench.rules().includes(rule), `saw only ${bench.rules()}`);
  });
}

test('registers-stale is caught', () => {
  const bench = play().gclk(256);
  bench.ns += 11 * SECOND;
  assert.deepEqual(bench.sweep(1).rules(), ['registers-stale']);
});
