// dmdpack send, through a pseudo-terminal, against both firmware images.
import assert from 'node:assert/strict';
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { test } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { MS, SdCard, createPanel } from './rig/index.js';
import { HANG_MS, scratchFolder } from './rig/scratch.js';
import { inStep, runWithPort } from './rig/serial-port.js';
import { build, cardImage, dmdpack } from './rig/signs.js';
import * as pico from './pico/runner.js';
import * as uno from './uno/runner.js';

const display = { panel: 'p10' };
const programs = [
  { name: 'Shop', pages: [{ text: 'CARD' }] },
  { name: 'Till', when: 'manual', pages: [{ value: { name: 'price', decimals: 2 } }] },
];

const PATIENCE = ['--wait', `${HANG_MS}ms`];
const SETTLE_MS = 50;

function send(port, args) {
  return new Promise((resolve) => {
    execFile(dmdpack, ['send', '--port', port, ...PATIENCE, ...args], (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, stdout, stderr }),
    );
  });
}

/** Runs `steps` while the board, just powered up as an Uno is when its port opens, is on a port. */
async function withBoard(runner, steps, { image = runner.defaultImage, cardOptions, script } = {}) {
  const pack = build({ display, ...(script ?? { programs }) });
  const panel = createPanel(pack);
  const card = new SdCard(cardImage(pack), cardOptions);
  const board = runner.createBoard({ image, panel, card });
  const port = join(scratchFolder(), 'port');
  let endNs = Infinity;
  const running = runWithPort(board, port, () => endNs, inStep);
  const assertShows = (text, afterMs = SETTLE_MS) => {
    board.runFor(afterMs * MS);
    const wanted = build({ display, pages: [{ text }] }).frame(0);
    assert.deepEqual(Buffer.from(panel.frames.at(-1).wire), Buffer.from(wanted), text);
  };
  try {
    while (!existsSync(port)) {
      await Promise.race([running, setTimeout(10)]);
    }
    await steps((...args) => send(port, args), assertShows, { board, pack, panel, port });
  } finally {
    endNs = 0;
    await running;
  }
  assert.deepEqual(board.report().violations, []);
}

for (const [name, runner] of Object.entries({ uno, pico })) {
  test(`send controls the ${name} and streams to it`, { timeout: HANG_MS }, () =>
    withBoard(runner, async (run, assertShows, { pack }) => {
      const time = ['--time', '2031-02-03T04:05:00Z'];
      const set = await run(...time, '--program', 'till', '--value', 'price=4.5', '--status');
      assert.equal(set.status, 0, set.stderr);
      assert.match(set.stdout, /state +playing\n.*\nprogram +2,.*\ntime +2031-02-03T04:05:0/);
      assert.match(set.stdout, /card clock +(24|3.2) MHz\nretries +0\nrestarts +0\nresets +0\n/);
      assertShows('4.50');

      const other = await run('--text', 'Hi', '--panel', 'p10', '--grid', '2x1');
      assert.equal(other.status, 1);
      assert.match(other.stderr, /another panel/);

      const hex = pack.frame(0).toString('hex');
      const halves = ['--write', `0:${hex.slice(0, 64)}`, '--write', `32:${hex.slice(64)}`];
      assert.equal((await run(...halves, '--swap')).status, 0);
      assertShows('CARD');

      const text = await run('--text', 'a: #1', '--panel', 'p10', '--timeout', '1s');
      assert.equal(text.status, 0, text.stderr);
      assertShows('a: #1');
      assertShows('4.50', 1000);

      const dimmed = await run('--brightness', '40%', '--program', 'auto', '--status');
      assert.match(dimmed.stdout, /brightness +40\n/);
      assertShows('CARD');
    }),
  );
}

async function workTimer(run, assertShows) {
  assert.equal((await run('--timer', 'game=0:01')).status, 0);
  assertShows('01', 1100);
  assert.equal((await run('--timer', 'game=start')).status, 0);
  assertShows('00', 1100);
  assert.match((await run('--timer', 'match=stop')).stderr, /did not take the timer 'match'/);
}

test('send sets and starts a timer', { timeout: HANG_MS }, () =>
  withBoard(uno, workTimer, { script: { pages: [{ timer: { name: 'game', from: 9, format: '%S' } }] } }),
);

async function feedLines(run, assertShows, { port }) {
  const sender = spawn(dmdpack, ['send', '--port', port, ...PATIENCE, '--stdin']);
  const ended = once(sender, 'exit');
  const replies = createInterface({ input: sender.stdout })[Symbol.asyncIterator]();
  const say = async (line) => {
    sender.stdin.write(Buffer.from(line, 'latin1'));
    return (await replies.next()).value;
  };
  try {
    assert.equal(await say('\xef\xbb\xbfprogram TILL\r\n'), 'ok');
    assert.equal(await say('\n"set price 1,8" \r'), 'ok');
    assertShows('1.80');
    assert.match(await say(`set price ${'long '.repeat(20)}\n`), /^error: the sign has no value or message/);
    assert.match(await say(`set price 2${' '.repeat(100_000)}\n`), /^error: the line is longer/);
    assert.match(await say('set price 2\0\x1a\n'), /^error: the line has a control/);
    assert.match(await say('set price 2\xe4\n'), /^error: the line is not UTF-8/);
    assert.match(await say('timer match start\n'), /^error: the sign has no timer 'match'/);
    assertShows('1.80');
    assert.equal(await say('time 2031-02-03T05:05:00+01:00\n'), 'ok');
    assert.match(await say('status\n'), /^ok state=playing program=2 brightness=100 time=2031-02-03T04:05:0/);
  } finally {
    sender.stdin.end('set price 2.5');
  }
  assert.deepEqual([(await replies.next()).value, (await ended)[0]], ['ok', 1]);
  assertShows('2.50');
}

for (const [name, runner] of Object.entries({ uno, pico })) {
  test(`send --stdin answers each line of a feed to the ${name} as it comes`, { timeout: HANG_MS }, () =>
    withBoard(runner, feedLines),
  );
}

const released = fileURLToPath(new URL('../../build/released/dmdpack-uno.hex', import.meta.url));
const skip = !existsSync(released) && 'scripts/released-firmware has built no image';
test('send --stdin feeds the released firmware', { timeout: HANG_MS, skip }, () =>
  withBoard(uno, feedLines, { image: released, cardOptions: { firstDelayByte: 0xff, ignoredCommands: 0 } }),
);

test("send gives a board the computer's time, and loops until stopped", { timeout: HANG_MS }, () =>
  withBoard(uno, async (run, assertShows, { board, panel, port }) => {
    const before = Date.now();
    const { stdout } = await run('--time', 'now', '--status');
    const time = Date.parse(stdout.match(/time +(\S+)/)[1]);
    assert.ok(time >= before && time <= Date.now() + board.nowNs / MS, stdout);

    const pages = ['A', 'B'].map((text) => ({ text, duration: '200ms' }));
    const script = join(scratchFolder(), 'sign.yaml');
    writeFileSync(script, JSON.stringify({ display, pages }));
    const streamed = build({ display, pages });
    const loop = [script, '--loop', '--timeout', '1s'];
    const sender = spawn(dmdpack, ['send', '--port', port, ...PATIENCE, ...loop]);
    const ended = once(sender, 'exit');
    for (const page of [0, 1, 0, 1]) {
      while (Buffer.compare(panel.frames.at(-1).wire, streamed.frame(page)) !== 0) {
        assert.equal(sender.exitCode, null);
        await setTimeout(10);
      }
    }
    sender.kill();
    await ended;
    // The sender's last message may still be on its way; a later answer shows that it has come.
    await run('--status');
    assertShows('CARD', 1200);
  }),
);
