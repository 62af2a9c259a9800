// Clocks, schedules, alarms, sensors and the menu on the Uno. Pictures are held against preview.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { PNG } from 'pngjs';
import { Ds3231, MS, runTool, scratchFolder } from '../rig/index.js';
import { MESSAGE, crc32, readStatus, request, words } from '../rig/messages.js';
import * as signs from '../rig/signs.js';
import * as bench from './bench.js';

const { assertKeepsPace, assertNear, build, cardImage, dmdpack } = signs;
const { play, start } = bench;
bench.checkStackAfterwards();

const [MENU, UP, DOWN, BACK] = [0, 1, 2, 3];
const display = { panel: 'p10', grid: '2x1', player: 'uno' };
const program = (name, when) => ({ name, when, pages: [{ text: name }] });
const at = (moment, options) => new Ds3231(new Date(moment), options);

function assertShows(board, pack, ...options) {
  const path = join(scratchFolder(), 'preview.png');
  runTool(dmdpack, ['preview', pack.path, '--plain', '--frame', 0, '-o', path, ...options]);
  const rgb = PNG.sync.read(readFileSync(path)).data.filter((_, index) => index % 4 !== 3);
  assert.ok(rgb.some(Boolean));
  assert.ok(rgb.equals(Buffer.from(board.panel.picture().rgb)), `not as preview ${options}`);
}

function press(board, key) {
  for (const pressed of [true, false]) {
    board.setKey(key, pressed);
    play(board, 80);
  }
}

function clockOverText(clock) {
  const zones = [
    { box: [0, 0, 64, 16], ...clock },
    { box: [64, 0, 192, 16], text: 'Fresh bread every morning', scroll: 'left', loop: true },
  ];
  return build({ display: { ...display, grid: '8x1' }, pages: [{ zones }] });
}

test('8 panels keep 30 fps and 200 Hz with a clock over moving text and serial traffic', (t) => {
  const pack = clockOverText({ clock: '%H:%M:%S' });
  const board = start(pack, { rtc: at('2026-06-30T23:59:59Z') });
  play(board, 100);
  const fromNs = board.nowNs;
  while (board.nowNs < fromNs + 1500 * MS) {
    readStatus(board);
  }
  const report = board.report(fromNs);
  t.diagnostic(JSON.stringify(report));
  assert.deepEqual(report.violations, []);
  assertKeepsPace(report, 30);
  assert.ok(report.refresh_hz >= 200);
});

test('rolling digits over moving text drop a few frames, as the summary warns, and no more', () => {
  const pack = clockOverText({ clock: '%H:%M:%S', digit_change: 'roll' });
  assert.match(runTool(dmdpack, ['inspect', pack.path]), /dropped while digits roll/);
  const board = start(pack, { rtc: at('2026-06-30T23:59:59Z') });
  const report = play(board, 2000);
  assert.equal(report.foreign_frames, 0);
  assert.ok(report.fps > 25 && report.refresh_hz >= 200);
});

test('a clock goes into summer time, from a file in many pieces', () => {
  const pages = [{ clock: '%a %d %b %H:%M' }];
  const pack = build({ display: { ...display, grid: '4x1' }, timezone: 'Europe/Berlin', pages });
  const image = cardImage(pack, { fragmented: true, clusterSectors: 1 });
  const board = bench.powerUp(pack, { image, rtc: at('2091-03-25T00:59:58Z') });
  play(board, 1800);
  assertShows(board, pack, '--at', '2091-03-25T00:59:58Z');
  play(board, 1300);
  assertShows(board, pack, '--at', '2091-03-25T01:00:01Z');
});

test('a value that is set over serial shows as if the script had given it', () => {
  const sign = (initial) => build({ display, pages: [{ value: { name: 'n', digits: 6, initial } }] });
  const board = start(sign(0));
  const payload = words(crc32(Buffer.from('n')), -70123);
  assert.equal(request(board, MESSAGE.setValue, 0, payload).result, 0);
  play(board, 100);
  assertShows(board, sign(-70123));
});

test('a timed program starts on its minute, and is passed over with no valid time', () => {
  const programs = [program('LATE', { days: 'sat', time: '22:00-02:00' }), program('SHUT')];
  const pack = build({ display, timezone: 'America/New_York', programs });
  const board = start(pack, { rtc: at('2026-11-01T01:59:59Z') });
  assertShows(board, pack, '--program', 'SHUT');
  play(board, 1200);
  assertShows(board, pack, '--program', 'LATE');
  const stopped = start(pack, { rtc: at('2026-11-01T02:30:00Z', { stopped: true }) });
  assertShows(stopped, pack, '--program', 'SHUT');
});

// Every error pushes the reading the same way: up for a `sign` of 1, and down for -1.
for (const [what, sign, closedVolts, mixes] of [
  ['contacts that read low', -1, 0, [8, 7, 6, 5, 4, 3, 2, 1, 0]],
  ['contacts that read high', 1, 0, [8, 7, 6, 5, 4, 3, 2, 1, 0]],
  ['optocouplers', 1, 0.2, [8, 4, 2, 1]],
]) {
  test(`each promised mix of trigger inputs is read right at the tolerances, with ${what}`, () => {
    const inputs = [1, 2, 3, 4];
    const programs = [...inputs.map((input) => program(`IN${input}`, { input })), program('NO')];
    const board = start(build({ display, programs }));
    const switchOhms = board.ladder.switchOhms.map((ohms) => ohms * (1 + sign / 100));
    board.ladder = { pullUpOhms: 1e3 * (1 - sign / 100), switchOhms, closedVolts };
    board.innerPullUpOhms = sign > 0 ? 20e3 : 50e3;
    board.adcError = 2 * sign;
    for (const mix of mixes) {
      const active = inputs.map((input) => Boolean((mix >> (input - 1)) & 1));
      inputs.forEach((input) => board.setInput(input, active[input - 1]));
      play(board, 70);
      assert.equal(readStatus(board).program, [...active, true].indexOf(true), `mix ${mix}`);
    }
  });
}

test('the light sensor dims the sign smoothly', () => {
  const brightness = { dark: '60%', bright: '100%' };
  const board = start(build({ display: { ...display, brightness }, pages: [{ text: 'A' }] }));
  assert.ok(play(board, 50).duty > 0.98);
  board.setLight(0);
  const between = play(board, 400).duty;
  assert.ok(between > 0.7 && between < 0.97);
  play(board, 700);
  assertNear(play(board, 50).duty, 0.6, 0.02);
});

test('an alarm plays its program and sounds the buzzer until a key stops it', () => {
  const programs = [program('DAY'), program('WAKE', 'manual')];
  const pack = build({ display, programs, alarms: [{ time: '07:30', program: 'WAKE' }] });
  const board = start(pack, { rtc: at('2026-05-04T07:29:59Z') });
  play(board, 800);
  assert.equal(board.buzzerEdges, 0);
  play(board, 1200);
  assert.ok(board.buzzerEdges > 500);
  assertShows(board, pack, '--program', 'WAKE');
  press(board, MENU);
  board.buzzerEdges = 0;
  play(board, 1000);
  assert.equal(board.buzzerEdges, 0);
  assertShows(board, pack, '--program', 'DAY');
});

test('keys choose a program and set the brightness in the menu, which a power cut keeps', () => {
  const programs = [program('ONE'), program('TWO', 'manual')];
  const pack = build({ display, programs });
  const board = start(pack);
  press(board, UP);
  press(board, UP);
  assertShows(board, pack, '--program', 'TWO');
  press(board, MENU);
  press(board, MENU);
  assert.ok(readStatus(board).program >= programs.length);
  for (let presses = 0; presses < 3; presses++) {
    press(board, DOWN);
  }
  press(board, BACK);
  const { brightness } = readStatus(board).settings;
  assert.ok(brightness > 0 && brightness < 100);
  play(board, 2200);
  board.powerCut();
  play(board, 150);
  assertShows(board, pack, '--program', 'TWO');
  assertNear(play(board, 50).duty, brightness / 100, 0.02);
});
