// Timetables on both boards: how soon a page changes, and that the search for it disturbs nothing.
import assert from 'node:assert/strict';
import { test } from 'node:test';

import { Ds3231, MS, SECOND } from './rig/index.js';
import { build, playFor } from './rig/signs.js';
import { powerUp } from './targets.js';
import * as uno from './uno/bench.js';

uno.checkStackAfterwards();

const FPS = 30;
const PAGE_TICKS = 6;
const TICKER_TICKS = 36;
const DAY_MS = 86400000;
/** The clock chip starts a second before this, with the board. */
const MIDNIGHT = new Date('2028-10-20T00:00:00Z');
const NEW_YEAR = new Date('2028-01-01T00:00:00Z');

const clockText = (minute) => new Date(minute * 60000).toISOString().slice(11, 16);

/** Each day of a leap year is split evenly between its rows. A day in one row shows six times. */
function timetable(rowsEachDay) {
  const lines = ['date,from,to,text'];
  for (let row = 0; row < 366 * rowsEachDay; row++) {
    const date = new Date(+NEW_YEAR + Math.floor(row / rowsEachDay) * DAY_MS);
    const ends = [row, row + 1].map((n) => Math.floor(((n % rowsEachDay) * 1440) / rowsEachDay));
    const times = [0, 1, 2, 3, 4, 5].map((n) => clockText(row + n * 200)).join(' ');
    const text = rowsEachDay === 1 ? times : row;
    lines.push([date.toISOString().slice(0, 10), ...ends.map(clockText), text].join());
  }
  return { 'times.csv': lines.join('\n') };
}

const rows = {
  each: 'times.csv',
  when: { dates: '{date}', time: { from: '{from}', to: '{to}' } },
  text: '{text}',
  duration: PAGE_TICKS / FPS,
};
const ticker = (text) => ({ text, scroll: 'left', loop: true, duration: TICKER_TICKS / FPS });

/** Plays past midnight. Gives each picture with its stored tick, and when it came. */
function playPastMidnight(board, pack, ms) {
  const parts = { rtc: new Ds3231(new Date(MIDNIGHT - 1000)) };
  const run = board === 'uno' ? uno.start(pack, parts) : powerUp({ board }, pack, parts);
  run.runToFirstFrame();
  playFor(run, 200);
  const report = playFor(run, ms - run.nowNs / MS);
  assert.equal(report.foreign_frames, 0);
  const periods = run.panel.refreshes.slice(2).map(({ ns, endNs }) => endNs - ns);
  assert.ok(report.refresh_hz >= 200, `${report.refresh_hz} Hz`);
  assert.ok(Math.max(...periods) < 1.05 * Math.min(...periods), 'a refresh took longer');
  return run.panel.frames.map(({ ns, record }) => ({ ns, tick: pack.records[record].firstTick }));
}

const CASES = [
  ['uno', 1],
  ['uno', 6],
  ['pico', 1],
  ['pico', 6],
  ['pico', 11],
];

for (const [board, rowsEachDay] of CASES) {
  const display = { panel: 'p10', grid: '4x1', player: board };
  const count = 366 * rowsEachDay;
  const due = ((MIDNIGHT - NEW_YEAR) / DAY_MS) * rowsEachDay;

  test(`the ${board} changes to the next of ${count} pages as its minute starts`, (t) => {
    const pack = build({ display, pages: [rows] }, timetable(rowsEachDay));
    const frames = playPastMidnight(board, pack, 1250);
    assert.deepEqual(
      frames.map(({ tick }) => tick / PAGE_TICKS),
      [due - 1, due],
    );
    const afterMs = (frames[1].ns - SECOND) / MS;
    t.diagnostic(`${afterMs.toFixed(0)} ms after the minute`);
    assert.ok(afterMs >= 0 && afterMs < 200);
  });

  if (rowsEachDay === { uno: 6, pico: 11 }[board]) {
    test(`the ${board} drops no frame while it searches ${count} pages, and the sun`, (t) => {
      const brightness = [
        { from: 'sunrise', level: 100 },
        { from: 'sunset', level: 90 },
      ];
      const pages = [ticker('Welcome on board'), rows, ticker('Mind the gap, please')];
      const script = { display: { ...display, brightness }, location: [53.8, -1.55], pages };
      const frames = playPastMidnight(board, build(script, timetable(rowsEachDay)), 2300);
      const after = TICKER_TICKS + count * PAGE_TICKS;
      const turns = [
        ...Array.from({ length: TICKER_TICKS }, (_, n) => [n, n]),
        [TICKER_TICKS + due * PAGE_TICKS, TICKER_TICKS],
        ...Array.from({ length: 10 }, (_, n) => [after + n, TICKER_TICKS + PAGE_TICKS + n]),
      ].slice(3);
      const first = frames.findIndex(({ tick }) => tick === turns[0][0]);
      const shown = frames.slice(first, first + turns.length);
      assert.deepEqual(
        shown.map(({ tick }) => tick),
        turns.map(([stored]) => stored),
      );
      const origins = shown.map(({ ns }, n) => ns - (turns[n][1] * SECOND) / FPS);
      const lateMs = (Math.max(...origins) - Math.min(...origins)) / MS;
      t.diagnostic(`a frame is at most ${lateMs.toFixed(0)} ms late`);
      assert.ok(lateMs < 1000 / FPS);
    });
  }
}
