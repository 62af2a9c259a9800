// Plain commands on a Pico's USB port and UART, from senders that do not read the replies.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';

import { MS, readPack } from '../rig/index.js';
import { readStatus } from '../rig/messages.js';
import { HANG_MS, scratchFolder } from '../rig/scratch.js';
import { inStep, runWithPort } from '../rig/serial-port.js';
import { assertKeepsPace, build, buildFolder, makePng, play, powerUp, randomBytes, start } from './bench.js';
import { defaultImage } from './runner.js';
import { UsbHost } from './usb-host.js';

const notices = readFileSync(defaultImage.replace('.uf2', '-notices.txt'), 'utf8');
const skip = !process.env.CI && !notices.includes('TinyUSB') && 'the image has no USB port';
const usbTest = (name, run) => test(name, { skip, timeout: HANG_MS }, run);

const display = { panel: 'p10' };
const price = { value: { name: 'price', decimals: 2 } };
const till = build({ display, pages: [price] });

function assertShows(board, text, look) {
  play(board, 30);
  const wanted = build({ display, pages: [{ text, ...look }] }).frame(0);
  assert.deepEqual(Buffer.from(board.panel.frames.at(-1).wire), Buffer.from(wanted), text);
}

function plugIn(board) {
  const host = new UsbHost(board);
  assert.ok(host.runFor(200 * MS, () => host.device !== null));
  return host;
}

/** Opens the port, writes, and closes it as soon as the bytes have gone. */
function echo(host, text) {
  host.setOpen(true);
  host.uartWrite(Buffer.from(text, 'latin1'));
  while (host.unsentBytes > 0) {
    host.runFor(0.05 * MS);
  }
  host.setOpen(false);
}

usbTest('a port that is opened for each line takes them all, whatever the last program left', () => {
  const board = start(till);
  const host = plugIn(board);
  host.setOpen(false);
  const leftovers = ['', 'o', 'error: the sign', 'AT\rAT+GCAP\r', '\x7e\x00\x78\xf0\x7e', '\xc0\x01', 'set price 9'];
  leftovers.forEach((left, index) => {
    echo(host, left);
    echo(host, index % 2 ? `set price 1.${index}\r\n` : `"set price 1.${index}" \r\n`);
    assertShows(board, `1.${index}0`);
  });
  // No reply waits for the next program, to be sent back in the midst of its command.
  host.uartBytes.length = 0;
  host.setOpen(true);
  play(board, 5);
  assert.deepEqual(host.uartBytes, []);
});

usbTest('a program that never raises DTR is answered, and one that never reads is obeyed', () => {
  const board = start(till);
  const host = plugIn(board);
  host.setOpen(false);
  host.reading = true;
  host.uartWrite(Buffer.from('status\n'));
  play(board, 10);
  assert.equal(Buffer.from(host.uartBytes).toString(), 'ok state=playing program=1 brightness=100\r\n');
  host.reading = false;
  host.uartWrite(Buffer.from(`${'status\n'.repeat(60)}set price 2.5\n`));
  play(board, 100);
  assertShows(board, '2.50');
});

usbTest("a shell's echo works through a terminal device that sends each reply back", async () => {
  const board = start(till);
  const host = plugIn(board);
  const port = join(scratchFolder(), 'port');
  let endNs = Infinity;
  const running = runWithPort(host, port, () => endNs, inStep);
  const shell = (script) => promisify(execFile)('sh', ['-c', script, 'sh', port]);
  const heard = [];
  const write = host.uartWrite.bind(host);
  host.uartWrite = (bytes) => heard.push(...bytes) && write(bytes);
  const awaitEcho = async (pattern) => {
    while (!pattern.test(Buffer.from(heard))) {
      await setTimeout(10);
    }
  };
  try {
    while (!existsSync(port)) {
      await Promise.race([running, setTimeout(10)]);
    }
    await shell('stty -F "$1" sane && echo "set prize 1" > "$1"');
    await awaitEcho(/no value or message 'prize'.*\r\n\r\n/);
    await shell('echo "set price 1.79" > "$1"');
    await awaitEcho(/ok\r\n\r\n/);
  } finally {
    endNs = 0;
    await running;
  }
  assertShows(board, '1.79');
  assert.match(Buffer.from(host.uartBytes).toString(), /^error: .*\r\nok\r\n$/);
});

usbTest('floods of commands, of errors and of noise on both ports cost a sign no frame', () => {
  const random = randomBytes();
  const zones = [{ box: [0, 0, 32, 32], image: 'art.png', fit: 'none', scroll: 'left', loop: true }];
  const pages = [{ zones }, { ...price, duration: '100ms' }];
  const script = { display: { panel: 'hub75-64x32' }, fps: 60, commands: true, pages };
  const board = start(build(script, { 'art.png': makePng(200, 32, random) }));
  const host = plugIn(board);
  const lines = ['status', 'set price 1.5', 'set No Such Name 3', 'x'.repeat(400), 'set \xff'];
  const noise = Buffer.from(Array.from({ length: 1500 }, random));
  const flood = Buffer.concat([Buffer.from(`${lines.join('\n')}\n`.repeat(2) + 'status\n'.repeat(300), 'latin1'), noise]);
  board.uartWrite(flood);
  host.uartWrite(Buffer.concat([flood, flood, flood]));
  assertKeepsPace(play(board, 500), 60);
  assert.match(board.uartText(), /no value or message 'No Such Name'/);
  play(board, 200);
  assert.equal(readStatus(board).error, 0);
});

test('once a save is answered, a kept value and a kept message outlast a power cut', () => {
  const kept = [{ value: { ...price.value, keep: true } }, { message: { name: 'note', keep: true }, font: 'tiny' }];
  const programs = kept.map((page, index) => ({ name: `p${index}`, pages: [page], ...(index && { when: 'manual' }) }));
  const board = start(build({ display, commands: true, programs }));
  board.uartWrite(Buffer.from('set price 1.79\nset note Ça va\nsave\n'));
  assert.ok(board.runFor(500 * MS, () => board.uartText().endsWith('ok\r\n'.repeat(3))));
  board.powerCut();
  play(board, 100);
  assertShows(board, '1.79');
  board.uartWrite(Buffer.from('program p1\n'));
  assertShows(board, 'Ça va', { font: 'tiny' });
});

test('a line that loses bytes in a full queue is not obeyed', () => {
  const pages = [price, { image: 'art.png', fit: 'none', scroll: 'left' }];
  const board = start(build({ display, commands: true, pages }, { 'art.png': makePng(3000, 16, randomBytes()) }));
  board.card.stall(220 * MS);
  // The look for the name holds the board up, while 2,048 bytes come and then the rest is lost.
  const lost = `${' '.repeat(300)}\n`.repeat(2);
  board.uartWrite(Buffer.from(`set price 1\n${'\n'.repeat(2030)}set price 2.${'0'.repeat(20)}${lost}`));
  play(board, 260);
  board.uartWrite(Buffer.from('\n'));
  assertShows(board, '1.00');
  assert.match(board.uartText(), /ok\r\nerror: noise/);
});

test("where I2C has the UART's pins, a line that meets a reply is not obeyed", () => {
  const board = start(build({ display: { panel: 'dmg1083' }, commands: true, pages: [{ text: 'A' }] }));
  play(board, 10);
  board.uartWrite(Buffer.from(`brightness 40\n${' '.repeat(60)}brightness 7\n`));
  play(board, 20);
  assert.match(board.uartText(), /ok\r\nerror: noise/);
  assert.equal(readStatus(board).settings.brightness, 40);
});

test("a wall's leader passes a command on, and its replies do not disturb the other tile", () => {
  const wall = { panel: 'dmg1083', grid: '2x1' };
  const folder = buildFolder({ display: wall, commands: true, pages: [{ text: 'Open' }] });
  const [leader, follower] = ['tile-r1c1', 'tile-r1c2'].map((tile) =>
    powerUp(readPack(join(folder, tile, 'SIGN.DMD')), { lightSensor: false }),
  );
  follower.runToFirstFrame();
  leader.runToFirstFrame();
  leader.onUart = (byte) => follower.uartWrite([byte]);
  const said = follower.uartText();
  leader.uartWrite(Buffer.from('status\nnonsense\nbrightness 40\n'));
  for (let ms = 0; ms < 60; ms++) {
    [leader, follower].forEach((board) => board.runFor(MS));
  }
  assert.match(leader.uartText(), /ok state=playing[^]*error: unknown[^]*ok\r\n/);
  assert.equal(follower.uartText(), said);
  leader.onUart = null;
  assert.equal(readStatus(follower).settings.brightness, 40);
});
