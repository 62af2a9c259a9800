// Kept values and timers in the firmware images. tests/unit/core has the long runs, on the host.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { PNG } from 'pngjs';

import * as pico from './pico/bench.js';
import { flashed } from './pico/flashed.js';
import { flashFromUf2 } from './pico/uf2.js';
import { WIRINGS } from './pico/wirings.js';
import { MS, runTool, scratchFolder } from './rig/index.js';
import { MESSAGE, crc32, frameMessage, request, words } from './rig/messages.js';
import { assertKeepsPace, assertNear, build, cardImage, dmdpack } from './rig/signs.js';
import * as uno from './uno/bench.js';

uno.checkStackAfterwards();

const [START, STOP] = [1, 2];
const UP = 1;
const STORE_AT = 192 * 1024;
const STORE_END = 256 * 1024;
const PAGE_BYTES = 256;
const QUICK_CARD = { card: { initNs: MS } };

const display = { panel: 'p10', grid: '2x1' };
const price = { name: 'price', digits: 4, initial: 1, keep: true };
const sign = build({ display, pages: [{ value: price }] });
const moving = build({
  display,
  fps: 30,
  pages: [{ row: [{ value: price }, { text: 'Fresh bread every morning', scroll: 'left', loop: true }] }],
});

const nameOf = (name) => crc32(Buffer.from(name));
const setPrice = (board, number) => request(board, MESSAGE.setValue, 0, words(nameOf('price'), number));
const save = (board) => assert.equal(request(board, MESSAGE.save).result, 0);

const previews = new Map();
function shows(board, pack, value) {
  const key = `${pack.path} ${value}`;
  if (!previews.has(key)) {
    const path = join(scratchFolder(), 'preview.png');
    runTool(dmdpack, ['preview', pack.path, '--plain', '--value', value, '-o', path]);
    previews.set(key, PNG.sync.read(readFileSync(path)).data.filter((_, index) => index % 4 !== 3));
  }
  return previews.get(key).equals(Buffer.from(board.panel.picture().rgb));
}

/** Runs to the first picture after a power cut, which must already be the right one. */
function cutPower(board) {
  board.powerCut();
  const frames = board.panel.frames.length;
  const said = board.uartBytes.length;
  board.runFor(1000 * MS, () => board.uartText().slice(said).includes('playing'));
  board.runFor(30 * MS);
  assert.ok(board.panel.frames.length <= frames + 1);
}

const BOARDS = {
  Uno: (pack) => uno.start(pack, QUICK_CARD),
  Pico: (pack) => pico.start(pack),
  'Pico 2': (pack) => pico.start(pack, { wiring: WIRINGS.pico2 }),
};

for (const [name, start] of Object.entries(BOARDS)) {
  test(`the ${name} saves a lone change by itself, and the show keeps its pace meanwhile`, () => {
    const board = start(moving);
    const before = pico.playFor(board, 100);
    board.uartWrite(frameMessage(MESSAGE.setValue, 0, words(nameOf('price'), 179)));
    const during = pico.playFor(board, 400);
    assertKeepsPace(during, 30);
    assertNear(during.refresh_hz, before.refresh_hz, 0.005);
    assert.equal(board.chip.flashChip?.erases ?? 1, 1);

    const more = { name: 'price', digits: 5, decimals: 1, initial: 5, keep: true };
    const rebuilt = build({ display, pages: [{ row: [{ value: { name: 'a', digits: 1, keep: true } }, { value: more, width: 52 }] }] });
    board.card.insert(cardImage(rebuilt), QUICK_CARD.card);
    board.panel.expect(rebuilt);
    cutPower(board);
    assert.ok(shows(board, rebuilt, 'price=179'), 'with another place, decimals and initial');
  });
}

test('a power cut in any byte of a save leaves the Uno with the old value, and then the new', () => {
  const board = BOARDS.Uno(sign);
  const { eeprom } = board;
  const write = eeprom.writeMemory.bind(eeprom);
  let written = [];
  eeprom.writeMemory = (address, byte) => {
    written.push(address);
    write(address, byte);
  };
  setPrice(board, 1111);
  save(board);
  const saved = eeprom.memory.slice();
  let cuts = 0;
  for (let whole = false; !whole; cuts++) {
    eeprom.memory.set(saved);
    written = [];
    board.uartWrite(frameMessage(MESSAGE.setValue, 0, words(nameOf('price'), 2222)));
    whole = !board.runFor(100 * MS, () => written.length > cuts);
    if (!whole) {
      eeprom.memory[written.at(-1)] ^= 0x10;
    }
    cutPower(board);
    assert.ok(shows(board, sign, whole ? 'price=2222' : 'price=1111'), `byte ${cuts}`);
  }
  assert.ok(cuts > 12);
});

test('a power cut in an erase or a write leaves the Pico with the old value', () => {
  const board = BOARDS.Pico(sign);
  setPrice(board, 1111);
  save(board);
  // The rest of the sector is spoilt, so the next save passes over it and erases another.
  board.chip.flash.fill(0, STORE_AT + PAGE_BYTES, STORE_END);
  for (const cutNow of [({ flashChip }) => flashChip.suspended, ({ rom }) => rom.writing]) {
    board.uartWrite(frameMessage(MESSAGE.setValue, 0, words(nameOf('price'), 2222)));
    for (const untilNs = board.nowNs + 600 * MS; !cutNow(board.chip); board.runFor(0.5 * MS)) {
      assert.ok(board.nowNs < untilNs);
    }
    cutPower(board);
    assert.ok(shows(board, sign, 'price=1111'));
  }
  setPrice(board, 3333);
  save(board);
  cutPower(board);
  assert.ok(shows(board, sign, 'price=3333'));
  assert.deepEqual(board.report().violations, []);
});

test('a chip that cannot suspend an erase is waited for, and reflashing leaves the value', () => {
  const parts = flashed(sign);
  const board = pico.start(sign, { image: null, ...parts });
  board.chip.flashChip.canSuspend = false;
  setPrice(board, 42);
  save(board);
  const file = readFileSync(parts.firmware);
  for (let at = 0; at < file.length; at += 512) {
    const offset = file.readUInt32LE(at + 12) & 0xffffff;
    assert.ok(offset < STORE_AT || offset >= STORE_END, 'the boot ROM would erase the store');
  }
  const fresh = flashFromUf2(file, parts.wiring);
  fresh.set(board.chip.flash.subarray(STORE_AT, STORE_END), STORE_AT);
  board.chip.flash.set(fresh);
  cutPower(board);
  assert.ok(shows(board, sign, 'price=42'));
  assert.deepEqual(board.report().violations, []);
});

test('BOOTSEL waits for an erase that is suspended', () => {
  const board = BOARDS.Pico(sign);
  setPrice(board, 42);
  assert.ok(board.runFor(100 * MS, () => board.chip.flashChip.erase));
  board.uartWrite(frameMessage(MESSAGE.bootsel));
  assert.ok(board.runFor(300 * MS, () => board.bootselNs));
  assert.deepEqual(board.violations.list(), []);
});

const game = { name: 'game', from: '0:02', start: 'up', stop: 'up', reset: { input: 2 } };
const timer = build({ display, pages: [{ timer: game }] });

test("the Uno's timer is worked by a key, a message and an input, and stops at its end", () => {
  const board = BOARDS.Uno(timer);
  const pulse = (set) => [true, false].forEach((on) => (set(on), uno.play(board, 50)));
  const command = (action) => request(board, MESSAGE.timer, action, words(nameOf('game'))).result;
  pulse((on) => board.setKey(UP, on));
  uno.play(board, 400);
  assert.equal(command(STOP), 0);
  uno.play(board, 700);
  assert.ok(shows(board, timer, 'game=2'));
  assert.equal(command(START), 0);
  uno.play(board, 600);
  assert.ok(shows(board, timer, 'game=1'), 'the part of a second before the stop counts');
  uno.play(board, 2100);
  assert.ok(shows(board, timer, 'game=0'));
  pulse((on) => board.setInput(2, on));
  assert.ok(shows(board, timer, 'game=2'));
});

test('the Uno refuses more timers than it holds, as the summary says', () => {
  const pack = build({ display, pages: ['a', 'b', 'c'].map((name) => ({ timer: name })) });
  assert.match(runTool(dmdpack, ['inspect', pack.path]), /uno +cannot play it: the sign has 3 timers/);
  assert.throws(() => BOARDS.Uno(pack), /error 7/);
});
