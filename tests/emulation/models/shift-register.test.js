// The shift-register model draws what the hardware notes say, and catches each fault.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { MS, PIN_CLOCK, PIN_E, PIN_LATCH, US } from '../rig/index.js';
import { DATA_PINS } from './bench.js';
import { HUB75, P10, R16C8, frameBytes, noise, samplePack } from './sample-pack.js';
import { ShiftRegisterBench } from './shift-register-bench.js';

function play(panel, frame, habits, times = 2) {
  return new ShiftRegisterBench(samplePack(panel, [frame]), habits).refresh(frame, times);
}

/** A frame of a panel where 0 lights an LED, with one clock of one address lit. */
function oneLit(panel, address, clock) {
  const frame = Buffer.alloc(frameBytes(panel), 255);
  frame[(address * panel.clocks + clock) >> 3] ^= 0x80 >> (clock % 8);
  return frame;
}

const near = (actual, expected) => assert.ok(Math.abs(actual / expected - 1) < 0.01, `${actual}`);

test('a P10 lights the pixel that the Freetronics formula gives', () => {
  const across = {
    ...P10,
    clocks: 256,
    size: [64, 16],
    panels: [
      [32, 0, 0],
      [0, 0, 0],
    ],
  };
  for (const [x, y] of [
    [0, 0],
    [9, 6],
    [31, 15],
    [32, 3],
    [63, 12],
  ]) {
    const byte = 16 * (x >> 5) + 4 * ((x % 32) >> 3) + 3 - (y >> 2);
    const bench = play(across, oneLit(across, y % 4, 8 * byte + (x % 8)));
    assert.deepEqual(bench.litPixels(), [[x, y, 0, 255]]);
    assert.deepEqual(bench.rules(), []);
  }
});

test('a bit that enters at R16,C8 walks as the article says', () => {
  const walk = [
    [1, 16, 8],
    [2, 16, 7],
    [9, 12, 8],
    [32, 4, 1],
    [33, 16, 16],
    [128, 4, 25],
  ];
  for (const [clocks, row, column] of walk) {
    const bench = play(R16C8, oneLit(R16C8, 0, 128 - clocks));
    assert.deepEqual(bench.litPixels(), [[column - 1, row - 1, 0, 255]]);
  }
});

test('a turned panel and a turned picture are undone', () => {
  const topLeft = oneLit(P10, 0, 24);
  const hung = (layout) =>
    play({ ...P10, ...layout }, topLeft)
      .litPixels()[0]
      .slice(0, 2);
  assert.deepEqual(hung({ panels: [[0, 0, 2]] }), [31, 15]);
  assert.deepEqual(hung({ panels: [[0, 0, 1]], size: [16, 32] }), [15, 0]);
  assert.deepEqual(hung({ turns: 1, size: [16, 32] }), [0, 31]);
});

test('light is added up over the planes, and the curve is undone', () => {
  const frame = Buffer.alloc(frameBytes(HUB75));
  frame[(1 * 3 + 0) * 16 + 5] = 1 << 4;
  frame[(1 * 3 + 2) * 16 + 5] = 1 << 4;
  const bench = play({ ...HUB75, curve: 0 }, frame);
  // 5/7 of full light is 220 in sRGB.
  assert.deepEqual(bench.litPixels(), [[5, 5, 1, 220]]);
  near(bench.panel.light()[(5 * 16 + 5) * 3 + 1], 5 / 7 / 4);
});

for (const [scheme, addresses] of [
  [0, 5],
  [1, 4],
  [2, 16],
  [3, 32],
  [4, 8],
  [5, 32],
]) {
  test(`address scheme ${scheme} selects each of ${addresses} rows, and no other scheme does`, () => {
    const panel = { ...HUB75, scheme, addresses, planes: 1 };
    const frame = noise(frameBytes(panel), 1, 63);
    const bench = play(panel, frame);
    assert.deepEqual(bench.rules(), []);
    assert.deepEqual(bench.panel.frames[0].wire, frame);
    assert.deepEqual(play(panel, frame, { scheme: (scheme + 1) % 6 }).look().frames, []);
  });
}

test('FM6126A chips stay dark until both words have come', () => {
  const setup = [
    { word: 0x7fff, latchClocks: 11 },
    { word: 0x0040, latchClocks: 12 },
  ];
  const frame = noise(frameBytes(HUB75), 2, 63);
  const run = (words) => {
    const bench = new ShiftRegisterBench(samplePack({ ...HUB75, setup }, [frame]));
    words.forEach(({ word, latchClocks }) => bench.shiftWord(word, 16, latchClocks));
    return [bench.refresh(frame, 2).rules(), bench.panel.frames.length];
  };
  assert.deepEqual(run(setup), [[], 1]);
  assert.deepEqual(run(setup.slice(1)), [['not-set-up'], 0]);
  assert.deepEqual(run([setup[0], { ...setup[1], word: 2 }]), [['set-up-word', 'not-set-up'], 0]);
});

const ORDERS = {
  'address-while-lit': 'shift address blank latch wait unblank show',
  'latch-while-lit': 'shift latch blank address wait unblank show',
  'dead-time': 'shift blank latch address unblank show',
  'lit-before-latch': 'unblank shift blank latch address wait unblank show',
};

const HABITS = {
  ...Object.fromEntries(
    Object.entries(ORDERS).map(([rule, steps]) => [rule, { order: steps.split(' ') }]),
  ),
  'clock-rate': { halfClockNs: 100 },
  'short-row': { clocks: 15 },
  'row-order': { rows: [0, 1, 3] },
  'plane-order': { planes: 2 },
  'row-time': { litNs: (row, plane) => (row === 2 ? 103 : 100) * US * 2 ** plane },
  'plane-weight': { litNs: (row, plane) => 100 * US * (2 ** plane + 0.2) },
  'pulse-width': { litNs: (row, plane) => 69 * 2 ** plane },
  'row-left-lit': { litNs: () => 60 * MS },
};

for (const [rule, habits] of Object.entries(HABITS)) {
  test(`${rule} is caught`, () => {
    const rules = play(HUB75, noise(frameBytes(HUB75), 3, 63), habits, 9).rules();
    assert.ok(rules.includes(rule), `saw only ${rules}`);
  });
}

test('rows that differ by 1% pass, and the spread is reported', () => {
  const bench = play(P10, noise(64), { litNs: (row) => (row === 2 ? 1010 : 1000) * US }, 9);
  assert.deepEqual(bench.rules(), []);
  near(bench.panel.measure().row_time_spread, 0.01);
});

const SLIPS = {
  'stale-row': (bench, frame) =>
    bench.showRow(frame, 0, 0, ['address', 'wait', 'unblank', 'show', 'blank']),
  'latch-blanking': (bench, frame) =>
    bench.showRow(frame, 3, 0, ['unblank', 'wait', 'blank', 'latch', 'unblank']),
  'spare-line': (bench) => bench.set(PIN_E, PIN_E),
  'pulse-width': (bench) => bench.pulse(PIN_LATCH, 19),
  'data-setup': (bench) => bench.set(DATA_PINS | PIN_CLOCK, ~bench.word),
  'clock-during-latch': (bench) => {
    bench.shift(0, true);
    bench.set(PIN_LATCH, 0);
  },
};

for (const [rule, slip] of Object.entries(SLIPS)) {
  test(`${rule} is caught`, () => {
    const bench = play(P10, noise(64));
    slip(bench, noise(64));
    assert.deepEqual(bench.rules(), [rule]);
  });
}

test('row-select is caught', () => {
  const panel = { ...HUB75, scheme: 1 };
  assert.ok(
    play(panel, noise(frameBytes(panel)), { scheme: 0 })
      .rules()
      .includes('row-select'),
  );
});

test('a picture that mixes two frames is foreign', () => {
  const [first, second] = [noise(64, 1), noise(64, 2)];
  const bench = new ShiftRegisterBench(samplePack(P10, [first, second]));
  bench.refresh(first).refresh(Buffer.concat([first.subarray(0, 32), second.subarray(32)]));
  bench.refresh(second, 2);
  assert.deepEqual(
    bench.look().frames.map(({ record }) => record),
    [0, -1, 1],
  );
  assert.equal(bench.panel.measure().foreign_frames, 1);
});

test('a panel that comes on in mid-row blames no one, and then shows the picture', () => {
  const frame = noise(frameBytes(HUB75), 4, 63);
  const bench = play(HUB75, frame);
  bench.look().losePower(bench.ns + 1 * US);
  assert.equal(bench.look().shownFields, null);
  assert.deepEqual(bench.refresh(frame, 3).rules(), []);
  assert.deepEqual(
    bench.panel.frames.map(({ record }) => record),
    [0, 0],
  );
});

test('a scan may stop, and start again from the top', () => {
  const bench = play(P10, noise(64));
  bench.showRow(noise(64), 0, 0);
  bench.showRow(noise(64), 1, 0);
  bench.ns += 100 * MS;
  assert.deepEqual(bench.refresh(noise(64), 2).rules(), []);
  near(bench.panel.measure().longest_dark_ns, 100 * MS);
});

test('the refresh rate and duty are measured', () => {
  const figures = play(P10, noise(64), {}, 5).look().measure();
  const rowNs = 1200 * US + 128 * 250 + 1000 + 6 * 125;
  near(figures.refresh_hz, 1e9 / (4 * rowNs));
  near(figures.duty, (1200 * US) / rowNs);
});

test('a refresh that a reset cuts short in its last row is not judged', () => {
  const frame = oneLit(P10, 0, 0);
  const bench = play(P10, frame, {}, 7);
  const { litNs } = bench.habits;
  bench.habits.litNs = (row, plane) => (row === 3 ? 100 * US : litNs(row, plane));
  bench.refresh(frame);
  bench.ns += 50 * MS;
  bench.habits.litNs = litNs;
  assert.deepEqual(bench.refresh(frame, 2).rules(), []);
});
