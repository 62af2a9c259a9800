// Messages on the RP2040 and RP2350, at the pins: their pixels, and the rates that docs/messages.md and the
// build summary promise. The card has 1 ms of latency for each read command.
import assert from 'node:assert/strict';
import { test } from 'node:test';

import { Ds3231, SECOND } from '../rig/index.js';
import { MESSAGE, crc32, request, words } from '../rig/messages.js';
import { assertNear, build, inspect, play, powerUp, promisedFps, start } from './bench.js';
import { WIRINGS } from './wirings.js';

const BOARD = { panel: 'hub75-64x32', grid: '3x1', refresh: 300 };
const NOTICE = 'The 10:42 to Zürich is delayed by about twenty minutes';
const SANS = { sans: { file: 'DejaVuSans-Bold.ttf', size: 15 } };

function setMessage(board, name, text) {
  const payload = [...words(crc32(Buffer.from(name))), ...Buffer.from(text)];
  return request(board, MESSAGE.setMessage, 0, payload);
}

const asMessage = (name, initial) => ({ message: { name, initial } });

/** Four rows of a time, a place and a state, and a clock. */
function departures() {
  const zones = ['Edinburgh', 'Birmingham', 'Huddersfield', 'Manchester'].flatMap((place, row) => [
    { box: [0, 8 * row, 26, 8], ...asMessage(`time${row}`, `10:${row}8`) },
    { box: [28, 8 * row, 84, 8], ...asMessage(`place${row}`, place), color: 'amber' },
    { box: [114, 8 * row, 40, 8], ...asMessage(`state${row}`, 'On time'), color: 'lime' },
  ]);
  zones.push({ box: [156, 0, 36, 32], clock: '%H:%M\n%S' });
  const defaults = { font: 'small', align: 'left' };
  return { display: BOARD, fps: 30, defaults, pages: [{ zones, duration: '1s' }] };
}

/** Plays on, and checks that a new picture came for each tick, within a refresh of its time. */
function assertScrollsAt(t, board, fps, ms) {
  play(board, 100);
  const [fromNs, busyNs] = [board.nowNs, board.chip.busyNs];
  const report = play(board, ms);
  const times = board.panel.frames.map(({ ns }) => ns).filter((ns) => ns >= fromNs);
  const rate = ((times.length - 1) * SECOND) / (times.at(-1) - times[0]);
  const busyMs = (board.chip.busyNs - busyNs) / 1e6 / times.length;
  t.diagnostic(`${rate.toFixed(1)} fps, ${report.refresh_hz} Hz, ${busyMs.toFixed(1)} ms a frame`);
  assertNear(rate, fps, 0.02);
  assert.ok(times.length >= (ms * fps) / 1000 - 1);
  const origins = times.map((ns, tick) => ns - (tick * SECOND) / fps);
  const slackNs = SECOND / report.refresh_hz + 2e6;
  assert.ok(Math.max(...origins) - Math.min(...origins) <= slackNs);
  assert.equal(report.foreign_frames, 0);
  return report;
}

test('192x32 with 12 messages, one scrolling, and a clock holds 30 fps and its refresh', (t) => {
  const pack = build(departures());
  assert.match(inspect(pack), /uno +cannot play it.*\n +pico +plays it\n/);
  const board = start(pack, { rtc: new Ds3231(new Date('2031-05-06T07:08:09Z')) });
  assert.equal(setMessage(board, 'place1', NOTICE).result, 0);
  // Over the end of the page's loop, and a change of the clock.
  assertNear(assertScrollsAt(t, board, 30, 1100).refresh_hz, BOARD.refresh, 0.01);
});

for (const [name, panel] of [
  ['pico', 'hub75-64x32'],
  ['pico', 'dmg1083'],
  ['pico2', 'hub75-64x32'],
]) {
  test(`a message on a ${name} with a ${panel} has the pixels of the same text`, () => {
    const look = { font: 'sans', color: 'amber', background: 'navy', kerning: false };
    const script = (page) => ({ display: { panel }, fonts: SANS, pages: [{ ...look, ...page }] });
    const board = start(build(script({ message: 'notice' })), { wiring: WIRINGS[name] });
    assert.equal(setMessage(board, 'notice', 'Köln').result, 0);
    play(board, 40);
    assert.ok(board.panel.frames.at(-1).wire.equals(build(script({ text: 'Köln' })).frame(0)));
  });
}

test('a kept message outlasts a power cut, and a rebuild that leaves it room', () => {
  const sign = (...pages) => build({ display: { panel: 'p10' }, defaults: { font: 'tiny' }, pages });
  const kept = { message: { name: 'notice', initial: 'First', keep: true }, scroll: 'none' };
  const others = Array.from({ length: 31 }, (_, index) => ({ message: `other${index}` }));
  const crowded = sign(kept, ...others);
  let board = start(sign({ message: 'first' }, kept));
  const assertRestartsWith = (text, pack = crowded) => {
    const { flash } = board.chip;
    board = powerUp(pack);
    board.chip.flash.set(flash);
    board.runToFirstFrame();
    play(board, 20);
    assert.ok(board.panel.frames.at(-1).wire.equals(sign({ text }).frame(0)));
  };
  const save = (text) => {
    assert.equal(setMessage(board, 'notice', text).result, 0);
    assert.equal(request(board, MESSAGE.save).result, 0);
  };
  save('x'.repeat(243));
  assertRestartsWith('First');
  save('First');
  assertRestartsWith('First', sign({ ...kept, message: { ...kept.message, initial: 'Other' } }));
  save('Saved');
  assertRestartsWith('Saved');
});

for (const [name, display, rows, look] of [
  ['bitmap text', BOARD, 4, { font: 'small' }],
  ['soft, outlined text', BOARD, 2, { font: 'sans', outline: 'red' }],
  ['soft text on a DMG1083', { panel: 'dmg1083' }, 4, { font: 'sans' }],
]) {
  test(`boxes full of ${name} scroll at the highest rate that the compiler allows`, (t) => {
    const stack = Array.from({ length: rows }, () => ({
      ...asMessage('notice', 'HAMBURG8MWENDBorgward0123'.repeat(3)),
      ...{ ...look, loop: true },
    }));
    const script = { display: { ...display, player: 'pico' }, fonts: SANS, pages: [{ stack }] };
    const makeSign = (fps) => build({ ...script, fps });
    const fps = promisedFps(makeSign);
    assertScrollsAt(t, start(makeSign(fps)), fps, 400);
  });
}
