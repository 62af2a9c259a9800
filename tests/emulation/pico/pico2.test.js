// What differs on the RP2350: its image, its RAM, its pads and the blocks that have changed. The
// sources are the Pico's, whose tests cover the rest.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';

import { Ds3231, MS, SECOND, scratchFolder } from '../rig/index.js';
import { readStatus } from '../rig/messages.js';
import * as bench from './bench.js';
import { fromFlash, writeFirmware, writeProfile } from './firmware.js';
import { assertShowsSource } from './pictures.js';
import { defaultImage, imageFor } from './runner.js';
import { flashFromUf2 } from './uf2.js';
import { WIRINGS } from './wirings.js';

const { assertKeepsPace, assertNear, build, play, press } = bench;

const wiring = WIRINGS.pico2;
const [MENU, DOWN] = [0, 2];
const P10 = { panel: 'p10', grid: '2x1' };
const TEXT = { text: 'Fresh bread', color: 'amber', scroll: 'left', loop: true };
const program = (name, when) => ({ name, when, pages: [{ text: name }] });
const bigWall = (panels) => ({ panel: 'hub75-128x64', grid: `${panels}x1` });
const powerUp = (pack, parts) => bench.powerUp(pack, { wiring, ...parts });
const start = (pack, parts) => bench.start(pack, { wiring, ...parts });

test("neither chip takes the other's image", () => {
  assert.throws(() => flashFromUf2(readFileSync(imageFor(wiring))), /RP2040 would refuse/);
  assert.throws(() => flashFromUf2(readFileSync(defaultImage), wiring), /RP2350 would refuse/);
});

test('the boot ROM starts the image by its metadata block, and not without it', () => {
  const pack = build({ display: P10, pages: [{ text: 'A' }] });
  const leavesRom = (firmware) => {
    const board = powerUp(pack, { firmware });
    return board.runFor(30 * MS, () => !board.chip.processor.inRealRom);
  };
  const file = readFileSync(imageFor(wiring));
  file[file.indexOf(Buffer.from('d3deffff', 'hex'))] ^= 1;
  const damaged = join(scratchFolder(), 'damaged.uf2');
  writeFileSync(damaged, file);
  assert.deepEqual([imageFor(wiring), damaged].map(leavesRom), [true, false]);
});

for (const [content, makeSign] of [
  ['text', (display, fps) => build({ display, fps, pages: [TEXT] })],
  ['noise', (display, fps) => bench.scrollingSign(display, [512, 64], bench.randomBytes(), fps)],
]) {
  test(`four 128x64 panels at 8 bits play ${content} at the rates that the compiler gives`, (t) => {
    const display = { ...bigWall(4), player: 'pico2' };
    const fps = bench.promisedFps((rate) => makeSign(display, rate));
    const pack = makeSign(display, fps);
    const hz = Number(/pico2.* at (\d+) Hz in place of 300/.exec(bench.inspect(pack))[1]);
    const board = start(pack);
    play(board, 40);
    const report = play(board, 250);
    t.diagnostic(`${report.fps} fps of ${fps}, ${report.refresh_hz} Hz, lit for ${report.duty}`);
    assertKeepsPace(report, fps);
    assert.ok(report.refresh_hz >= hz && report.refresh_hz < hz * 1.02);
  });
}

test('the largest wall that the compiler allows plays, and one panel more is refused', () => {
  const still = (display) => build({ display, pages: [{ text: 'A' }] });
  const panels = bench.largestWall(() => still({ ...bigWall(9), player: 'pico2' }));
  assert.equal(start(still(bigWall(panels))).panel.frames[0].record, 0);
  assert.throws(() => start(still(bigWall(panels + 1))), /error 7/);
});

test('a DMG1083 shows all 14 bits at 1,920 Hz and 60 fps of noise', (t) => {
  const board = start(bench.noiseSign({ panel: 'dmg1083' }, [78, 78], 60));
  play(board, 40);
  const report = play(board, 200);
  t.diagnostic(`${report.fps} fps, ${report.refresh_hz} Hz`);
  assertKeepsPace(report, 60);
  assert.ok(report.refresh_hz >= 1920 && report.least_sweeps >= 32);
});

test('HUB75 plays from flash out of the file that dmdpack firmware writes, until a card comes', () => {
  const display = { panel: 'hub75-64x32', player: 'pico2' };
  const [pack, other] = [TEXT, { text: 'Card' }].map((page) => build({ display, pages: [page] }));
  const board = start(pack, fromFlash('pico2', pack));
  const report = play(board, 200);
  assertKeepsPace(report, pack.play.fps);
  assert.ok(report.refresh_hz >= 600);
  assert.match(board.uartText(), /playing \(flash\)/);
  board.card.insert(bench.cardImage(other));
  assert.ok(board.runFor(2 * SECOND, () => other.frame(0).equals(board.panel.frames.at(-1).wire)));
});

test('the source picture shows with lanes out of order, from a card on pins that have no SPI', () => {
  const card = { select: 14, clock: 17, mosi: 22, miso: 26 };
  const own = { ...WIRINGS['waveshare-rgb-matrix'], microcontroller: 'rp2350', card };
  const firmware = writeFirmware(writeProfile(own));
  assertShowsSource({ panel: 'hub75-64x32' }, [64, 32], () => ({ firmware, wiring: own }));
});

// This panel has the triggers' pins and that of Back, and leaves Down a pin of its own.
test('E9: switches are read, whether or not they share a lane', () => {
  const programs = [program('1', { input: 1 }), program('2', 'manual'), program('0')];
  const board = start(build({ display: { panel: 'hub75-32x16' }, programs }));
  board.setInput(1, true);
  assert.equal(play(board, 50).foreign_frames, 0);
  assert.equal(readStatus(board).program, 0);
  board.setInput(1, false);
  play(board, 50);
  assert.equal(readStatus(board).program, 2);
  press(board, DOWN);
  press(board, DOWN);
  assert.equal(readStatus(board).program, 1);
});

test("E9: the search of the UART's pins finds a clock chip, and leaves a bare UART alone", () => {
  const pack = build({ display: { panel: 'dmg1083-slow' }, pages: [{ clock: '%H' }] });
  const time = new Date('2031-05-06T07:00:00Z');
  const board = start(pack, { rtc: new Ds3231(time) });
  // A message that meets the board's own line or a reading is lost. Empty ones hold readings off.
  play(board, 10);
  board.uartWrite(Array(20).fill(0xc0));
  assert.equal(readStatus(board).utcSeconds, time / 1000);

  const bare = powerUp(pack, { lightSensor: false });
  const called = [];
  bare.i2c.start = (address) => called.push(address) && false;
  bare.runToFirstFrame();
  assert.deepEqual(called, []);
});

test('the watchdog waits 0.6 s, and its count and the saved settings outlast its reset', () => {
  const board = start(build({ display: P10, programs: [program('A'), program('B', 'manual')] }));
  press(board, DOWN);
  play(board, 2100);
  const hungNs = board.nowNs;
  board.chip.hang();
  play(board, 800, 1);
  assertNear(board.watchdogResets[0] - hungNs, 600 * MS, 0.01);
  const { resets, resetCause, program: playing } = readStatus(board);
  assert.deepEqual([resets, resetCause, playing], [1, 'watchdog', 1]);
  board.powerCut();
  play(board, 200, 1);
  assert.deepEqual([readStatus(board).resets, readStatus(board).program], [0, 1]);
});

test('E5: a panel whose chained DMA is stopped for darkness comes back whole', () => {
  const board = start(build({ display: { panel: 'hub75-32x16' }, pages: [TEXT] }));
  bench.set(board, 'brightness', 0);
  play(board, 20);
  assert.ok(board.chip.rp.dma.channels.every(({ active }) => !active));
  bench.set(board, 'brightness', 100);
  play(board, 40);
  const report = play(board, 100);
  assert.deepEqual([report.foreign_frames, report.pictures > 1], [0, true]);
});

test('an alarm sounds the buzzer at 2,667 Hz until a key stops it', () => {
  const alarms = [{ time: '07:30', sound: 'buzzer' }];
  const rtc = new Ds3231(new Date('2031-05-06T07:29:59.700Z'));
  const board = start(build({ display: P10, pages: [{ text: 'A' }], alarms }), { rtc });
  play(board, 500);
  const rises = board.sound.filter(({ level }, at) => level > board.sound[at - 1]?.level);
  assertNear((20 * SECOND) / (rises[20].ns - rises[0].ns), 2667, 0.005);
  press(board, MENU);
  assert.equal(readStatus(board).ringing, false);
});
