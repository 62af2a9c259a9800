// Users' own boards, with every signal on any pin that can carry it.
import assert from 'node:assert/strict';
import { test } from 'node:test';

import { paddedCardImage } from '../rig/card-faults.js';
import { Ds3231, MS } from '../rig/index.js';
import { readStatus } from '../rig/messages.js';
import * as bench from './bench.js';
import { writeFirmware, writeProfile } from './firmware.js';
import { SMALL_TILE, assertShowsSource, bandedPanel } from './pictures.js';

const { assertKeepsPace, build, play, randomBytes, start } = bench;

const range = (first, count) => Array.from({ length: count }, (_, index) => first + index);

/** From the datasheet's table of functions. */
const UARTS = [
  { tx: [0, 12, 16, 28], rx: [1, 13, 17, 29] },
  { tx: [4, 8, 20, 24], rx: [5, 9, 21, 25] },
];
const I2C_BLOCKS = [
  { sda: [0, 4, 8, 12, 16, 20, 24, 28], scl: [1, 5, 9, 13, 17, 21, 25, 29] },
  { sda: [2, 6, 10, 14, 18, 22, 26], scl: [3, 7, 11, 15, 19, 23, 27] },
];

/** `given` has the pins that are not left to chance. A key and an input are on lanes. */
function randomWiring(seed, laneCount, given = {}) {
  const random = randomBytes(seed * 7919);
  const free = new Set(range(0, 30).filter((pin) => !Object.values(given).flat().includes(pin)));
  const take = (pins = [...free]) => {
    const open = pins.filter((pin) => free.has(pin));
    const pin = open[random() % open.length];
    free.delete(pin);
    return pin;
  };
  const takeEach = (table) =>
    Object.fromEntries(Object.entries(table).map(([name, pins]) => [name, take(pins)]));
  const wiring = { uart: takeEach(UARTS[seed % 2]), i2c: takeEach(I2C_BLOCKS[(seed >> 1) % 2]) };
  wiring.lanes = given.lanes ?? range(0, laneCount).map(() => take());
  wiring.addresses = given.addresses ?? range(0, 5).map(() => take());
  for (const name of ['clock', 'latch', 'enable', 'sound']) {
    wiring[name] = given[name] ?? take();
  }
  wiring.card = { select: take(), clock: take(), mosi: take(), miso: take() };
  return { ...wiring, keys: [take(), wiring.lanes[0]], triggers: wiring.lanes.slice(1, 2) };
}

const optionsFor = (wiring) => ({ wiring, firmware: writeFirmware(writeProfile(wiring)) });
const banded = (lanes, addresses, rest) => bandedPanel(lanes, addresses, 19, { bits: 3, ...rest });
const spwm = (lanes, chip, rest) => bandedPanel(lanes, 4, 32, { driver: 's-pwm', chip, ...rest });
const FM6126A = [{ panel: { base: 'hub75-32x16', chip: 'fm6126a' } }, [32, 16]];
const DMG1083 = [{ panel: 'dmg1083' }, [78, 78]];
const SHUFFLED = [9, 4, 12, 2, 15, 7, 3, 14, 10, 5, 13, 8];

const CASES = [
  ['FM6126A chips', FM6126A, 6],
  ['2 lanes', banded(2, 3), 2],
  ['3 lanes and direct rows', banded(3, 4, { addressing: 'direct' }), 3],
  ['8 lanes and shifted rows', banded(8, 20, { addressing: 'shift-abc' }), 8],
  ['11 lanes and SM5266 rows', banded(11, 32, { addressing: 'sm5266' }), 11],
  ['MAX7219 chips', [{ panel: 'max7219-fc16', grid: '4x1' }, [32, 8]], 1],
  ['MBI5153 chips', SMALL_TILE, 6],
  ['a DMG1083', DMG1083, 12],
  ['a DMG1083 with its lanes within 16 pins', DMG1083, 12, { lanes: SHUFFLED, latch: 6, clock: 11 }],
  ['12 lanes in order', banded(12, 5), 12, { lanes: range(3, 12) }],
  ['MBI5153 chips with lanes in order', SMALL_TILE, 6, { lanes: range(20, 6) }],
  ['lanes round OE', FM6126A, 6, { lanes: [28, 0, 29, 2, 1, 27], enable: 12, addresses: range(5, 5) }],
  ['lanes round the addresses', FM6126A, 6, { lanes: [2, 3, 4, 10, 11, 12], addresses: range(5, 5) }],
  ['a counted latch between lanes', banded(3, 4, { latch_clocks: 3 }), 3, { lanes: [2, 7, 14], latch: 11, enable: 22 }],
  ['64 rows and a counted latch', banded(6, 64, { row_chip: 'rt5957', latch_clocks: 3 }), 6],
  ['a row pulse and shifted rows', spwm(6, 'dp3264', { addressing: 'shift-abc' }), 6],
  ['a train, idle clocks and 12 lanes', spwm(12, 'icn2053', { addressing: 'shift-ac' }), 12],
  ['S-PWM chips on 8 lanes in order', spwm(8, 'dp3264'), 8, { lanes: range(3, 8) }],
  ['S-PWM chips within 16 pins', spwm(5, 'fm6353'), 5, { lanes: SHUFFLED.slice(0, 5), latch: 6, clock: 11, enable: 22 }],
];

CASES.forEach(([name, wall, lanes, given], seed) => {
  test(`the source picture shows on the random pins of seed ${seed}, with ${name}`, () => {
    assertShowsSource(...wall, () => optionsFor(randomWiring(seed, lanes, given)));
  });
});

test('a tile on random pins is dimmed to the same grey values as on a Pico', () => {
  const display = { ...SMALL_TILE[0], brightness: '5%' };
  const pack = build({ display, pages: [{ text: 'Dim', color: '#e0a050', background: '#203040' }] });
  const [plain, spread] = [{}, optionsFor(randomWiring(20, 6))].map((options) => start(pack, options));
  assert.ok(play(spread, 10).halvings > 1);
  play(plain, 10);
  assert.deepEqual(spread.panel.shownFields, plain.panel.shownFields);
});

// These four seeds have each UART with each I2C block, and sound on a PWM slice of its own.
[14, 1, 16, 15].forEach((sound, seed) => {
  test(`the UART, clock chip, switches and sound work on the pins of seed ${seed}`, () => {
    const program = (name, when) => ({ name, when, pages: [{ text: name }] });
    const programs = [program('A', { input: 1 }), program('B', 'always'), program('C', 'manual')];
    const alarms = [{ time: '07:30', sound: 'buzzer' }];
    const pack = build({ display: { panel: 'dmd-r16c8' }, programs, alarms });
    const rtc = new Ds3231(new Date('2031-05-06T07:29:59.950Z'));
    const board = start(pack, { ...optionsFor(randomWiring(seed, 2, { sound })), rtc });
    const rises = () => board.sound.filter(({ level }, at) => level > board.sound[at - 1]?.level);
    assert.ok(board.runFor(700 * MS, () => rises().length > 20));
    bench.assertNear(rises()[20].ns - rises()[0].ns, 20e9 / 2667, 0.005);
    const [menu, up] = [0, 1];
    bench.press(board, menu);
    board.setInput(1, true);
    play(board, 50);
    const { ringing, program: chosen } = readStatus(board);
    assert.deepEqual([ringing, chosen], [false, 0]);
    board.setInput(1, false);
    play(board, 50);
    bench.press(board, up);
    assert.notEqual(readStatus(board).program, 1);
  });
});

for (const [name, [display, size], lanes] of [
  ['shift registers', banded(11, 8, { bits: 8 }), 11],
  ['MBI5153 chips', SMALL_TILE, 6],
]) {
  test(`frames on ${name} follow in turn, while a card on PIO 1 is read`, () => {
    const pack = bench.noiseSign(display, size, 30);
    const options = { ...optionsFor(randomWiring(30, lanes)), image: paddedCardImage(pack) };
    assertKeepsPace(play(start(pack, options), 200), 30);
  });
}

test('the compiler and the firmware agree on the longest chain that a wiring leaves RAM for', () => {
  const wiring = randomWiring(31, 6);
  const sign = (panels, player) => ({ panel: 'hub75-64x32', grid: `${panels}x1`, player });
  const refusal = () => build({ display: sign(9, writeProfile(wiring)), pages: [{ text: 'A' }] });
  const most = bench.largestWall(refusal);
  assertShowsSource(sign(most), [64 * most, 32], () => optionsFor(wiring));
  const tooLong = build({ display: sign(most + 1), pages: [{ text: 'A' }] });
  assert.throws(() => start(tooLong, optionsFor(wiring)), /error 7/);
});
