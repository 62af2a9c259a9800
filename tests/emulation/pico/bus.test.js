// The parallel bus, at the pins of an RP2040 and an RP2350.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';

import { MS, runTool, scratchFolder } from '../rig/index.js';
import { assertNear, build, dmdpack, makePng, play, powerUp, randomBytes, start } from './bench.js';
import {
  ADDRESS, BRIGHTNESS, BusMaster, DROPPED, NO_PANEL, READY, RELEASE, STEP_NS, STREAMING, SWAP, WRITE, isReady,
} from './bus-master.js';
import { writeFirmware, writeProfile } from './firmware.js';
import { WIRINGS } from './wirings.js';

const range = (first, count) => Array.from({ length: count }, (_, index) => first + index);
const { addresses, enable, clock, latch, card, uart } = WIRINGS.pico;
const bus = { data: range(11, 8), select: 19, read: 20, clock: 21 };
const CLOCK = { lanes: [10], addresses, enable, clock, latch, card, uart, bus };

const display = { panel: 'bicolor-40x16' };
const still = build({ display, pages: [{ text: '--:--', color: 'red' }] });
const REFRESH_MS = 9;
const SHOWN = READY | STREAMING;

const random = randomBytes();
const noise = (count = still.drive.frameBytes) => Buffer.from(range(0, count).map(random));
const shownSince = ({ panel }, count) => panel.frames.slice(count).map(({ wire }) => Buffer.from(wire));

function connect(pack, wiring = CLOCK, options = {}) {
  const board = start(pack, { firmware: writeFirmware(writeProfile(wiring)), wiring, ...options });
  const master = new BusMaster(board);
  assert.equal(master.run(master.ready()), READY);
  return { board, master };
}

/** Runs `steps`, after which the panel must have shown just `frames`. Gives what they return. */
function expectFrames({ board, master }, steps, frames) {
  const before = board.panel.frames.length;
  const result = master.run(steps);
  play(board, 2 * REFRESH_MS);
  assert.deepEqual(shownSince(board, before), frames);
  return result;
}

for (const [microcontroller, count] of Object.entries({ rp2040: 30, rp2350: 16 })) {
  test(`an ${microcontroller} shows 60 whole frames a second from its master`, (t) => {
    const link = connect(still, { ...CLOCK, microcontroller });
    const { board, master } = link;
    const frames = range(0, count).map(() => noise());
    const fromNs = board.nowNs;
    function* steps() {
      for (const [index, frame] of frames.entries()) {
        const waitNs = fromNs + MS + (index * 1000 * MS) / 60 - board.nowNs;
        assert.ok(waitNs > 0, 'the board was not ready in time');
        yield waitNs;
        assert.equal(yield* master.show(frame), SHOWN);
      }
    }
    expectFrames(link, steps(), frames);
    const [first, last] = [-count, -1].map((index) => board.panel.frames.at(index).ns);
    const [fps, hz] = [((count - 1) * 1000 * MS) / (last - first), board.report(fromNs).refresh_hz];
    t.diagnostic(`${fps.toFixed(1)} fps at ${hz} Hz`);
    assertNear(fps, 60, 0.04);
    assertNear(hz, 120, 0.03);
  });
}

test('a transfer that is cut short or wrong shows nothing, and the next frame is clean', () => {
  const link = connect(still);
  const { master } = link;
  const whole = [WRITE, 4, 0, 1, 2, 3, 4];
  expectFrames(link, master.send(whole.slice(0, 5)), []);
  assert.equal(expectFrames(link, master.swap(), []), READY | DROPPED);
  const frame = noise();
  expectFrames(link, master.show(frame), [frame]);
  const cut = range(0, whole.length).map((count) => whole.slice(0, count));
  const tooLong = [WRITE, 1, 4, ...noise(1025)];
  const pastTheEnd = [WRITE, 221, 0, ...noise(221)];
  function* steps() {
    for (const bytes of [...cut, [...whole, 5], [ADDRESS, 0, 0], [SWAP], [9], tooLong, pastTheEnd]) {
      yield* master.write(0, noise(100));
      yield* master.send(bytes);
      yield* master.write(200, noise(100));
      assert.equal(yield* master.swap(), SHOWN | DROPPED);
    }
  }
  expectFrames(link, steps(), []);
  master.run(master.write(317, [7, 8, 9]));
  assert.equal(expectFrames(link, master.swap(), [Buffer.from([...frame.subarray(0, 317), 7, 8, 9])]), SHOWN);
});

test('the board drives the data lines only while it is read, and is busy from the end of a write', () => {
  const link = connect(still);
  const { master } = link;
  function* steps() {
    yield* master.send([WRITE, 1, 0, 0xff], 1);
    yield* master.send([SWAP, 0], 1);
    master.set({ read: 1, data: 0x55 });
    yield STEP_NS;
    assert.equal(yield* master.status(), READY);
    // R/W falls at each moment of a read.
    for (const afterNs of range(0, 30).map((step) => 4 * step)) {
      master.set({ read: 1, data: null });
      yield STEP_NS;
      master.set({ select: 0 });
      yield afterNs;
      master.set({ read: 0 });
      yield STEP_NS;
      master.set({ data: 0 });
      yield STEP_NS;
      master.set({ select: 1 });
    }
    yield STEP_NS;
    yield* master.send([RELEASE]);
    assert.equal(yield* master.status(), 0);
    return yield* master.ready();
  }
  assert.equal(expectFrames(link, steps(), []), READY);
});

test('4,095 bytes wait while the card holds the processor up, and one more drops the frame', () => {
  const pack = build(
    { display, fps: 60, pages: [{ image: 'art.png', fit: 'none', scroll: 'left' }] },
    { 'art.png': makePng(800, 16, random) },
  );
  for (const extraBytes of [0, 1]) {
    const { board, master } = connect(pack);
    const frames = range(0, 12).map(() => noise());
    board.card.stall(70 * MS);
    play(board, 45);
    // Each frame and its swap take 332, which leaves 111 for the last write and swap.
    function* steps() {
      for (const frame of frames) {
        yield* master.write(0, frame);
        yield* master.send([SWAP, 0]);
      }
      yield* master.write(0, frames.at(-1).subarray(0, 99 + extraBytes));
      yield* master.send([SWAP, 0]);
      yield 2 * MS;
      assert.equal(yield* master.status(), 0);
      return yield* master.ready();
    }
    const before = board.panel.frames.length;
    const status = master.run(steps());
    play(board, 2 * REFRESH_MS);
    assert.equal(status, extraBytes ? READY | DROPPED : SHOWN);
    if (extraBytes) {
      assert.equal(master.run(master.show(frames[0])) & DROPPED, DROPPED);
      assert.equal(master.run(master.show(frames[1])), SHOWN);
      play(board, 2 * REFRESH_MS);
    }
    const foreign = board.panel.frames.slice(before).filter(({ record }) => record < 0);
    assert.deepEqual(foreign.map(({ wire }) => Buffer.from(wire)), extraBytes ? [frames[1]] : frames);
  }
});

test("the sign's own show comes back when the master is silent, or lets go", () => {
  const link = connect(still);
  const { board, master } = link;
  const [own, frame] = [Buffer.from(still.frame(0)), noise()];
  expectFrames(link, master.show(frame, 1), [frame]);
  master.run(master.write(0, noise(100)));
  const before = board.panel.frames.length;
  play(board, 980);
  assert.deepEqual(shownSince(board, before), []);
  play(board, 50);
  assert.deepEqual(shownSince(board, before), [own]);
  assert.equal(master.run(master.status()), READY);
  master.run(master.write(100, noise(220)));
  assert.equal(expectFrames(link, master.swap(), []), READY | DROPPED);

  expectFrames(link, master.show(frame), [frame]);
  const { duty } = play(board, 2 * REFRESH_MS);
  master.run(master.send([BRIGHTNESS, 50]));
  play(board, 2 * REFRESH_MS);
  assertNear(play(board, 3 * REFRESH_MS).duty, duty / 2, 0.05);
  expectFrames(link, master.send([RELEASE]), [own]);
});

test('with no sign the status says so, and a board that starts in a transfer passes over it', () => {
  const board = powerUp(still, { firmware: writeFirmware(writeProfile(CLOCK)), wiring: CLOCK, image: null });
  const master = new BusMaster(board);
  master.set({ read: 0, select: 0 });
  board.runFor(200 * MS);
  master.run(master.send([9, 9]));
  assert.equal(master.run(master.ready(), 3000 * MS), READY | NO_PANEL);
  assert.equal(master.run(master.show(noise()), 3000 * MS), READY | NO_PANEL | DROPPED);
  play(board, 1);
});

const DOCUMENT = readFileSync(new URL('../../../docs/parallel-bus.md', import.meta.url), 'utf8');
const levelAt = (x, y, color) => (x * (color + 1) + (y >> color) + (x >> 3)) % 4;

/** Each call of the master's prints itself. The board is always ready. */
const STUBS = `
#include <stdio.h>
void set_cs(bool high) { printf("select %d\\n", high); }
void set_rw(bool high) { printf("read %d\\n", high); }
void set_clk(bool high) { printf("clock %d\\n", high); }
void drive_data(uint8_t byte) { printf("data %d\\n", byte); }
void release_data(void) { puts("data null"); }
uint8_t read_data(void) { puts("look 0"); return 0x80; }
int main(void) {
  for (int at = 0; at < 40 * 16 * 2; at++) {
    int x = at / 32, y = at / 2 % 16, color = at % 2;
    set_led(x, y, color, 3);
    set_led(x, y, color, (x * (color + 1) + (y >> color) + (x >> 3)) % 4);
  }
  return !show();
}`;

test("the document's sign and its master in C light each LED as they say", () => {
  const inFolder = ((folder) => (name) => join(folder, name))(scratchFolder());
  const block = (language) => DOCUMENT.split('```' + `${language}\n`)[1].split('```')[0];
  writeFileSync(inFolder('sign.yaml'), block('yaml'));
  writeFileSync(inFolder('master.c'), block('c') + STUBS);
  runTool(dmdpack, ['firmware', '--sign', inFolder('sign.yaml'), '-o', inFolder('sign.uf2')]);
  runTool('cc', ['-Wall', '-Werror', inFolder('master.c'), '-o', inFolder('master')]);
  const board = start(still, { firmware: inFolder('sign.uf2'), wiring: CLOCK, image: null });
  const master = new BusMaster(board);
  function* steps() {
    for (const [line, level] of runTool(inFolder('master'), []).trim().split('\n').map((call) => call.split(' '))) {
      if (line === 'look') {
        yield* isReady(master.data) ? [] : busyWait();
      } else {
        master.set({ [line]: JSON.parse(level) });
        yield STEP_NS;
      }
    }
  }
  function* busyWait() {
    master.set({ select: 1 });
    yield STEP_NS;
    assert.equal((yield* master.ready()) & DROPPED, 0);
  }
  master.run(steps());
  play(board, 2 * REFRESH_MS);
  const { rgb } = board.panel.picture();
  const shades = [...new Set(rgb)].sort((one, other) => one - other);
  for (const at of range(0, 40 * 16 * 3).filter((index) => index % 3 < 2)) {
    const [x, y] = [Math.floor(at / 3) % 40, Math.floor(at / 120)];
    assert.equal(shades.indexOf(rgb[at]), levelAt(x, y, at % 3), `${x}, ${y}`);
  }
});

test('a HUB75 frame goes in several writes, on other pins and beside a card that PIO clocks', () => {
  const wiring = {
    ...{ lanes: range(0, 6), addresses: range(6, 3), enable: 9, clock: 10, latch: 11 },
    bus: { clock: 12, data: range(13, 8), select: 29, read: 21 },
    card: { select: 22, clock: 23, mosi: 24, miso: 25 },
  };
  const pack = build({ display: { panel: 'hub75-32x16' }, pages: [{ text: 'Hi' }] });
  const link = connect(pack, wiring);
  const [width, height, bits, x, y] = [32, 16, pack.drive.planes, 5, 11];
  const frame = Buffer.alloc(pack.drive.frameBytes);
  range(0, bits).forEach((bit) => (frame[((y % (height / 2)) * bits + bit) * width + x] = 1 << 4));
  assert.ok(frame.length > 1024);
  expectFrames(link, link.master.show(frame), [frame]);
  const { rgb } = link.board.panel.picture();
  const lit = range(0, rgb.length).filter((at) => rgb[at] > 0);
  assert.deepEqual(lit, [(y * width + x) * 3 + 1]);
});
