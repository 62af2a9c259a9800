// Both boards get over what goes wrong at the panel and on the I2C bus.
import assert from 'node:assert/strict';
import { test } from 'node:test';

import { Ds3231, MS, SECOND, SdCard, US } from './rig/index.js';
import { MESSAGE, SETTING, frameMessage, readStatus, request, words } from './rig/messages.js';
import { PANEL_FAULTS, PANEL_TRAITS } from './rig/panel-faults.js';
import { assertKeepsPace, build, cardImage, makePng, playFor } from './rig/signs.js';
import { movingSign, powerUp } from './targets.js';

const MOMENT = new Date('2031-05-06T07:08:09Z');
const MOMENT_S = MOMENT / 1000;

const still = (panel) => build({ display: { panel }, pages: [{ text: 'A' }] });
const inject = (board, name, value) =>
  PANEL_FAULTS[name].apply(board, value ?? PANEL_FAULTS[name].value);

function power(board, pack, parts) {
  return powerUp({ board }, pack, { card: new SdCard(cardImage(pack), { initNs: MS }), ...parts });
}

function start(...args) {
  const board = power(...args);
  board.runToFirstFrame();
  return board;
}

function assertShowsAgain(board) {
  const shown = board.runFor(1300 * MS, () => board.panel.shownFields !== null);
  assert.ok(shown, 'the panel stayed dark');
  playFor(board, 10);
  assert.ok(board.panel.frames.every(({ record }) => record === 0));
}

const slowHub75 = (rest) => ({ base: 'hub75-32x16', bits: 2, refresh: 200, ...rest });

for (const [name, panel] of [
  ['uno', 'p10'],
  ['uno', 'max7219-fc16'],
  ['pico', 'max7219-fc16'],
  ['pico', slowHub75({ chip: 'fm6126a' })],
  ['pico', slowHub75({ chip: 'fm6127', addressing: 'shift-ac' })],
  ['pico', 'dmg1083-slow'],
]) {
  test(`${name}: ${panel.chip ?? panel} shows a still page when it is powered late`, () => {
    const board = power(name, still(panel));
    inject(board, 'panel-power', 200);
    assertShowsAgain(board);
  });
}

for (const name of ['uno', 'pico']) {
  test(`${name}: a change of brightness does not start MAX7219 chips that have no set-up`, () => {
    const board = start(name, still('max7219-fc16'));
    inject(board, 'panel-power', 5);
    board.runFor(10 * MS);
    request(board, MESSAGE.set, SETTING.brightness, words(50));
    playFor(board, 100);
  });

  test(`${name}: MAX7219 chips that come on in mid-rewrite do not stay lit unscanned`, () => {
    const board = start(name, still('max7219-fc16'));
    board.runFor(50 * MS);
    // They come on just before the word that tells them to run, which follows the intensity.
    const load = board.panel.chain.copyTo.bind(board.panel.chain);
    let sawIntensity = false;
    board.panel.chain.copyTo = (fields) => {
      const fresh = load(fields);
      if (fields.slice(0, 8).join('') === '00001010') {
        sawIntensity = true;
        board.panel.powerCut();
      }
      return fresh;
    };
    assert.ok(board.runFor(1100 * MS, () => sawIntensity));
    playFor(board, 60);
  });
}

for (const [name, panel] of [
  ['uno', 'p10'],
  ['pico', 'p10'],
  ['pico', 'dmg1083-slow'],
]) {
  const pack = still(panel);
  const where = `${name} with ${panel}`;

  for (const fault of ['i2c-busy', 'i2c-stuck-sda']) {
    test(`${where}: the clock chip is read at once and set, in spite of ${fault}`, () => {
      const board = power(name, pack, { rtc: new Ds3231(MOMENT) });
      inject(board, fault);
      board.runToFirstFrame();
      assert.equal(readStatus(board).utcSeconds, MOMENT_S);
      inject(board, fault);
      assert.equal(request(board, MESSAGE.setTime, 0, words(MOMENT_S + 3600)).result, 0);
      assert.equal(Math.round((board.rtc.date(board.nowNs) - MOMENT) / 1000), 3600);
      playFor(board, 5);
    });
  }

  test(`${where}: a clock chip whose SDA is shorted at the start is found afterwards`, () => {
    const board = power(name, pack, { rtc: new Ds3231(MOMENT) });
    inject(board, 'i2c-short', 200);
    board.runUntil(1200 * MS);
    assert.ok(Math.abs(readStatus(board).utcSeconds - MOMENT_S) <= 1);
    playFor(board, 5);
  });
}

for (const name of ['uno', 'pico']) {
  test(`${name}: a setting of the time that does not reach the clock chip is reported`, () => {
    const NOT_TAKEN = 8;
    const board = start(name, still('p10'), { rtc: new Ds3231(MOMENT) });
    inject(board, 'i2c-short');
    assert.equal(request(board, MESSAGE.setTime, 0, words(MOMENT_S + 3600)).result, NOT_TAKEN);
  });

  test(`${name}: a reading that a short cuts off before the year is not believed`, () => {
    const rtc = new Ds3231(MOMENT);
    const board = power(name, still('p10'), { rtc });
    const read = rtc.read.bind(rtc);
    let bytes = 0;
    rtc.read = (ns) => {
      if (++bytes === 7) {
        board.i2c.shortSda(ns + 1000 * US);
      }
      return read(ns);
    };
    assert.ok(board.runFor(SECOND, () => bytes >= 7));
    playFor(board, 20);
    assert.equal(readStatus(board).utcSeconds, 0);
  });
}

test('pico: FM6126A chips get their set-up between refreshes, and the pace holds', () => {
  const display = { panel: slowHub75({ chip: 'fm6126a' }) };
  const board = start('pico', movingSign({ display, size: [32, 16] }));
  board.runUntil(900 * MS);
  board.panel.missingSetup.delete = () => (board.panel.setUpAgain = true);
  const report = playFor(board, 300);
  assert.ok(board.panel.setUpAgain);
  assertKeepsPace(report, 30);
  assert.ok(report.longest_dark_ns < 150 * US, `it was dark for ${report.longest_dark_ns} ns`);
  assert.ok(report.row_time_spread < 0.001);
});

test('pico: I2C chips on the pins of the UART hear nothing of messages that cross', () => {
  const board = start('pico', still('dmg1083-slow'), { rtc: new Ds3231(MOMENT) });
  board.uartWrite([...frameMessage(MESSAGE.status), ...Array(100).fill(0x55)]);
  playFor(board, 20);
  assert.equal(readStatus(board).utcSeconds, MOMENT_S);
});

/** The light of each of the 256 greys, as a share of white's. */
function greys(panel, brightness) {
  const display = { panel: { base: 'hub75-64x32', ...panel }, gamma: 'linear', brightness };
  const ramp = makePng(64, 32, (x, y) => (64 * y + x) % 256);
  const board = start('pico', build({ display, pages: [{ image: 'a.png' }] }, { 'a.png': ramp }));
  playFor(board, 15);
  const light = board.panel.light();
  return Array.from({ length: 256 }, (_, level) => light[3 * level] / light[3 * 255]);
}

const worstError = (shares) => Math.max(...shares.map((share, at) => Math.abs(share - at / 255)));

for (const [brightness, error] of [
  ['10%', 0.005],
  ['5%', 0.01],
  ['1%', 0.05],
]) {
  test(`pico: at ${brightness} no OE pulse is too short, and greys are within ${error}`, (t) => {
    const shares = greys({}, brightness);
    t.diagnostic(`the worst grey is off by ${worstError(shares)}`);
    assert.ok(shares.every((share, at) => at === 0 || share >= shares[at - 1] * 0.999));
    assert.ok(worstError(shares) < error);
  });
}

test('pico: chips that follow any OE pulse show each grey at 5%, to 0.2% of white', () => {
  const shares = greys({ min_enable: '8ns' }, '5%');
  assert.ok(shares.every((share, at) => at === 0 || share > shares[at - 1]));
  assert.ok(worstError(shares) < 0.002);
});

for (const name of ['uno', 'pico']) {
  test(`${name}: the dimmest sign keeps to a profile's own least OE pulse`, () => {
    const panel = { base: 'matrix-16x16', refresh: 600, min_enable: '2us' };
    const board = start(name, build({ display: { panel, brightness: '1%' }, pages: [{ text: 'A' }] }));
    assert.ok(playFor(board, 10).longest_lit_ns >= 2000);
  });
}

test('pico: wires that are too slow for a HUB75 profile carry it with slow', () => {
  const rules = (slow) => {
    const board = start('pico', still({ base: 'hub75-32x16', slow }));
    PANEL_TRAITS['panel-slow-wires'].apply(board, 40);
    board.runFor(20 * MS);
    return board.panel.violations.rules();
  };
  assert.deepEqual([rules(false), rules(true)], [['pulse-width'], []]);
});

for (const [name, base] of [
  ['uno', 'p10'],
  ['uno', 'max7219-fc16'],
  ['pico', 'hub75-32x16'],
  ['pico', 'dmg1083'],
]) {
  test(`${name}: ${base} plays the slow, dim sign of a first try`, () => {
    const display = { panel: { base, slow: true }, brightness: '10%' };
    const board = start(name, build({ display, pages: [{ text: 'F' }] }));
    assert.equal(playFor(board, 20).foreign_frames, 0);
  });
}
