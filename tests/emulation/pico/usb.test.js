// The USB port, with a host that behaves and one that does not.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';

import { MS, readPack } from '../rig/index.js';
import { MESSAGE, crc32, frameMessage, readStatus } from '../rig/messages.js';
import { HANG_MS, scratchFolder } from '../rig/scratch.js';
import { inStep, runWithPort } from '../rig/serial-port.js';
import * as bench from './bench.js';
import { fromFlash } from './firmware.js';
import { UNIQUE_ID } from './flash-chip.js';
import { defaultImage } from './runner.js';
import { UsbHost } from './usb-host.js';

const { assertKeepsPace, assertNear, build, play, send, set, start } = bench;

const notices = readFileSync(defaultImage.replace('.uf2', '-notices.txt'), 'utf8');
const skip = !process.env.CI && !notices.includes('TinyUSB') && 'the image has no USB port';
const usbTest = (name, run) => test(name, { skip, timeout: HANG_MS }, run);

const BOOTSEL = 12;
const ENUMERATION_NS = 200 * MS;

const text = (panel, words) => build({ display: { panel }, pages: [{ text: words }] });
const plain = text('p10', 'CARD');
const statusRequests = (count) => Array(count).fill(frameMessage(MESSAGE.status)).flat();

function awaitDevice(host) {
  assert.ok(host.runFor(ENUMERATION_NS, () => host.device !== null), 'no device was enumerated');
  return host;
}

const plugIn = (board) => awaitDevice(new UsbHost(board));

usbTest('a Pico names itself, and tells its state on both ports', () => {
  const board = start(plain);
  const host = plugIn(board);
  const serial = `DMD${crc32(Buffer.from(UNIQUE_ID)).toString(16).toUpperCase().padStart(8, '0')}`;
  const names = { maker: 'dmdpack', name: 'dmdpack player', serial };
  assert.deepEqual(host.device, { vendor: 0x2e8a, product: 0x000a, ...names });
  board.card.remove();
  board.runFor(2000 * MS, () => /no card\r\n/.test(Buffer.from(host.uartBytes)));
  assert.equal(Buffer.from(host.uartBytes).toString(), 'dmdpack: error 1: no card\r\n');
  board.runFor(5 * MS);
  assert.match(board.uartText(), /error 1: no card/);
});

usbTest('messages that cross on USB and the UART are each answered where they came', () => {
  const board = start(plain);
  const host = plugIn(board);
  const said = board.uartBytes.length;
  board.uartWrite(frameMessage(MESSAGE.setValue, 0, Array(200).fill(7)));
  board.runFor(5 * MS);
  set(host, 'brightness', 40);
  assert.equal(readStatus(host).settings.brightness, 40);
  assert.equal(board.uartBytes.length, said);
  const heard = host.uartBytes.length;
  play(board, 20);
  const UNKNOWN_NAME = 4;
  assert.deepEqual(board.uartBytes.slice(said), frameMessage(MESSAGE.setValue + 128, UNKNOWN_NAME));
  assert.equal(host.uartBytes.length, heard);
});

usbTest("a wall's leader passes a setting from USB on to its UART", () => {
  const script = { display: { panel: 'dmg1083', grid: '2x1' }, pages: [{ text: 'A' }] };
  const board = start(readPack(join(bench.buildFolder(script), 'tile-r1c1', 'SIGN.DMD')));
  const host = plugIn(board);
  const said = board.uartBytes.length;
  set(host, 'speed', 123);
  play(board, 20);
  const [END, SYNC, AT_SPEED] = [0xc0, 64, 1 + 4 + 22 + 2 * 2];
  const sync = board.uartBytes.slice(said);
  assert.deepEqual([sync[0], sync[1], sync[AT_SPEED]], [END, SYNC, 123]);
  assert.ok(!host.uartBytes.some((byte, at) => byte === END && host.uartBytes[at + 1] === SYNC));
});

usbTest('a DMG1083 keeps 60 fps of noise whatever the host does', (t) => {
  const board = start(bench.noiseSign({ panel: 'dmg1083' }, [78, 78], 60));
  const { refresh_hz: refreshHz } = play(board, 60);
  const fromNs = board.nowNs;
  const host = plugIn(board);
  const phases = {
    'floods it and reads nothing'() {
      host.reading = false;
      host.uartWrite(statusRequests(500));
    },
    'sleeps with replies on their way': () => host.suspend(),
    wakes: () => host.resume(),
    'loses its cable': () => host.unplug(),
    'comes back'() {
      host.plug();
      host.reading = true;
      awaitDevice(host);
      assert.equal(readStatus(host).error, 0);
    },
    'sends a file that is no message': () => host.uartWrite(Buffer.alloc(200000, 'text ')),
  };
  for (const [name, begin] of Object.entries(phases)) {
    begin();
    const report = play(board, 100);
    t.diagnostic(`a host that ${name}: ${report.fps} fps, ${report.refresh_hz} Hz`);
    assertNear(report.refresh_hz, refreshHz, 0.01);
  }
  assertKeepsPace(board.report(fromNs), 60);
});

// This board has no key on a lane, whose reading would lengthen a dark time now and then.
usbTest('a host that reads again has its answers, and HUB75 was scanned as ever meanwhile', () => {
  const pack = text('hub75-32x16', 'Hi');
  const board = start(pack, fromFlash('interstate75', pack));
  const before = play(board, 30);
  const host = plugIn(board);
  host.reading = false;
  host.uartWrite(statusRequests(200));
  const during = play(board, 60);
  assert.equal(host.unsentBytes, 0);
  assertNear(during.refresh_hz, before.refresh_hz, 0.001);
  assertNear(during.longest_dark_ns, before.longest_dark_ns, 0.1);
  host.reading = true;
  set(host, 'brightness', 50);
});

usbTest('USB outlasts the erasing of a flash sector', () => {
  const board = start(plain);
  const host = plugIn(board);
  board.chip.flash.fill(0, -8192);
  board.chip.xip.flush();
  set(host, 'brightness', 60);
  host.uartWrite(frameMessage(MESSAGE.save));
  assert.ok(board.runFor(20 * MS, () => board.chip.rom.writing));
  host.open(9600);
  assert.equal(readStatus(host).settings.brightness, 60);
  assert.equal(board.chip.rom.erases, 1);
  play(board, 10);
});

function assertEndsDark(board) {
  assert.ok(board.runFor(150 * MS, () => board.bootselNs !== null));
  assert.ok(board.panel.picture().rgb.every((level) => level === 0));
  assert.deepEqual(board.report().violations, []);
}

for (const panel of ['hub75-32x16', 'dmg1083-slow']) {
  test(`BOOTSEL, asked for on the UART, leaves no picture in the chips of ${panel}`, () => {
    const board = start(text(panel, 'Hi'));
    set(board, 'brightness', 0);
    board.runFor(30 * MS);
    send(board, BOOTSEL);
    assertEndsDark(board);
  });
}

usbTest('closing the port at 1,200 baud asks for BOOTSEL, but the search for a mouse does not', () => {
  const board = start(plain);
  const host = plugIn(board);
  host.touch(1200, 7);
  host.touch(115200);
  play(board, 120);
  assert.equal(board.bootselNs, null);
  host.touch(1200);
  assertEndsDark(board);
});

/** `send` has no --port: it finds the emulated one among devices that are named as on macOS. */
async function withSender(board, steps) {
  const host = plugIn(board);
  const root = scratchFolder();
  mkdirSync(join(root, 'dev'));
  const port = join(root, 'dev', `cu.usbmodem${host.device.serial}1`);
  const env = { ...process.env, DMDPACK_DEVICE_ROOT: root };
  const patience = ['--wait', `${HANG_MS}ms`];
  const run = (...args) => promisify(execFile)(bench.dmdpack, ['send', ...patience, ...args], { env });
  let endNs = Infinity;
  const running = runWithPort(host, port, () => endNs, inStep);
  try {
    while (!existsSync(port)) {
      await Promise.race([running, setTimeout(10)]);
    }
    await steps(run, host);
  } finally {
    endNs = 0;
    await running;
  }
}

for (const [name, product] of [['interstate75', 0x000a], ['interstate75w-rp2350', 0x0009]]) {
  usbTest(`send finds the ${name}, controls it, streams to it and restarts it into BOOTSEL`, () => {
    const pages = [{ value: { name: 'price', decimals: 2 } }];
    const pack = build({ display: { panel: 'p10' }, pages });
    const board = start(pack, fromFlash(name, pack));
    const assertShows = (words) => {
      play(board, 25);
      const wanted = Buffer.from(text('p10', words).frame(0));
      assert.deepEqual(Buffer.from(board.panel.frames.at(-1).wire), wanted, words);
    };
    return withSender(board, async (run, host) => {
      assert.equal(host.device.product, product);
      assert.match((await run('--value', 'price=4.5', '--status')).stdout, /state +playing\n/);
      assertShows('4.50');
      await run('--text', 'USB', '--panel', 'p10');
      assertShows('USB');
      await run('--bootsel');
      assertEndsDark(board);
    });
  });
}
