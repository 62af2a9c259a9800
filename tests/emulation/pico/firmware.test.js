// The files that `dmdpack firmware` writes, read as the boot ROM would. The images are made here,
// so that the wiring block can lie across two pages and the last sector can be partly filled.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';

import { runTool, scratchFolder } from '../rig/index.js';
import { crc32 } from '../rig/messages.js';
import { buildFolder, dmdpack, randomBytes } from '../rig/signs.js';
import { BOOT2_BYTES, FLASH_ADDRESS, boot2Checksum, flashFromUf2 } from './uf2.js';

const [RP2040, RP2350_ARM_SECURE] = [0xe48bff56, 0xe48bff59];
const [BLOCK, PAGE, SECTOR] = [512, 256, 4096];
const SIGN_OFFSET = 256 * 1024;
const WIRING_AT = 20 * PAGE - 40;
const WIRING_BYTES = 92;
const NO = 0xff;
const [LED_LOW, BLANK_HIGH, BLANK_LOW] = [1, 2, 4];

const random = randomBytes();
const flat = Buffer.from(Array.from({ length: 21 * PAGE }, () => random()));
flat.writeUInt32LE(boot2Checksum(flat.subarray(0, BOOT2_BYTES - 4)), BOOT2_BYTES - 4);
flat.fill(0, WIRING_AT, WIRING_AT + WIRING_BYTES).write('dmdpack wiring 2', WIRING_AT);

function toUf2(bytes, family) {
  const count = bytes.length / PAGE;
  const file = Buffer.alloc(count * BLOCK);
  for (let index = 0; index < count; index++) {
    const address = FLASH_ADDRESS + index * PAGE;
    const header = [0x0a324655, 0x9e5d5157, 0x2000, address, PAGE, index, count, family];
    header.forEach((word, at) => file.writeUInt32LE(word, index * BLOCK + 4 * at));
    bytes.copy(file, index * BLOCK + 32, index * PAGE, (index + 1) * PAGE);
    file.writeUInt32LE(0x0ab16f30, (index + 1) * BLOCK - 4);
  }
  return file;
}

const folder = scratchFolder();
const inFolder = (name) => join(folder, name);
process.env.DMDPACK_FIRMWARE_DIR = folder;

function firmware(args, image = toUf2(flat, RP2040), result = 'out.uf2') {
  writeFileSync(inFolder('dmdpack-pico.uf2'), image);
  writeFileSync(inFolder('dmdpack-pico2.uf2'), image);
  runTool(dmdpack, ['firmware', ...args, '-o', inFolder('out.uf2')]);
  return readFileSync(inFolder(result));
}

/** One word of each block's header. */
const words = (file, at) =>
  Array.from({ length: file.length / BLOCK }, (_, index) => file.readUInt32LE(index * BLOCK + at));

function wiringOf(flash) {
  const block = flash.subarray(WIRING_AT, WIRING_AT + WIRING_BYTES);
  assert.equal(block.readUInt32LE(88), crc32(block.subarray(0, 88)));
  const [flashBytes, signBytes, signCrc, low, high] = [16, 20, 24, 28, 32].map((at) =>
    block.readUInt32LE(at),
  );
  const pins = [...block.subarray(36, 75)];
  return { flashBytes, signBytes, signCrc, low, high, pins, flags: block[75] };
}

function assertHolds(file, packPath) {
  const [flash, pack] = [flashFromUf2(file), readFileSync(packPath)];
  const { signBytes, signCrc } = wiringOf(flash);
  assert.deepEqual([signBytes, signCrc], [pack.length, crc32(pack)]);
  const stored = flash.subarray(SIGN_OFFSET, SIGN_OFFSET + signBytes);
  assert.ok(stored.map((byte, at) => byte ^ (signCrc >>> (8 * (at % 4)))).equals(pack));
}

const hello = (panel, more) => ({ display: { panel, ...more }, pages: [{ text: 'Hello' }] });

test('the block gets the pins of the board, and the rest of the image stays', () => {
  const flash = flashFromUf2(firmware(['--board', 'interstate75']));
  const lanes = [0, 1, 2, 3, 4, 5, NO, NO, NO, NO, NO, NO];
  const [panel, card, buses] = [[6, 7, 8, 9, 10, 13, 11, 12], [19, 26, 27, 28], [NO, NO, 20, 21]];
  const [keys, triggers] = [[14, 23, NO, NO], Array(5).fill(NO)];
  assert.deepEqual(wiringOf(flash), {
    flashBytes: 2 << 20,
    signBytes: 0,
    signCrc: 0,
    low: 0,
    high: (1 << 16) | (1 << 18),
    pins: [...lanes, ...panel, ...card, ...buses, ...keys, ...triggers, NO, 17],
    flags: LED_LOW | BLANK_HIGH,
  });
  flat.copy(flash, WIRING_AT + 16, WIRING_AT + 16, WIRING_AT + WIRING_BYTES);
  assert.ok(flash.subarray(0, flat.length).equals(flat));
});

test("the blanking level is the panel's where that is known", () => {
  const sign = (panel) => ['--sign', buildFolder(hello(panel))];
  for (const [args, flags] of [
    [['--board', 'pico'], 0],
    [['--board', 'pico', '--panel', 'hub75-64x32'], BLANK_HIGH],
    [['--board', 'pico', '--panel', 'dmg1083'], BLANK_LOW],
    [['--board', 'limelight', ...sign('hub08-64x16')], BLANK_HIGH],
    [['--board', 'feather-rgb-wing', ...sign('p10')], BLANK_LOW],
  ]) {
    assert.equal(wiringOf(flashFromUf2(firmware(args))).flags, flags, args.join(' '));
  }
});

test('a sign follows the image, and block numbers tell the sectors apart as RP2040-E14 needs', () => {
  const card = buildFolder(hello('hub75-64x32'));
  const file = firmware(['--board', 'interstate75', '--sign', join(card, '..', 'sign.yaml')]);
  assertHolds(file, join(card, 'SIGN.DMD'));
  const addresses = words(file, 12);
  assert.equal(addresses.at(2 * 16), FLASH_ADDRESS + SIGN_OFFSET);
  addresses.forEach((address, index) => {
    assert.equal(address % SECTOR, (index % 16) * PAGE);
    assert.equal(address, addresses[index - (index % 16)] + (index % 16) * PAGE);
  });
});

/** The optional `name` and `page` lie together, so their two entries can cover them and padding. */
function padTo(pack, size) {
  const padded = Buffer.concat([pack], size);
  const [name, page] = [pack.indexOf('name'), pack.indexOf('page')];
  const start = pack.readUInt32LE(name + 4);
  const end = pack.readUInt32LE(page + 4) + pack.readUInt32LE(page + 8);
  for (const [entry, type, from, to] of [
    [name, 'both', start, end],
    [page, 'fill', pack.length, size],
  ]) {
    padded.write(type, entry);
    [from, to - from, crc32(padded.subarray(from, to))].forEach((word, at) =>
      padded.writeUInt32LE(word, entry + 4 + 4 * at),
    );
  }
  const head = 12 + 16 * pack.readUInt16LE(6);
  padded.writeUInt32LE(size, 8);
  padded.writeUInt32LE(crc32(padded.subarray(0, head)), head);
  return padded;
}

test('the largest sign ends just before the settings, and one byte more is refused', () => {
  writeFileSync(inFolder('small.yaml'), '{base: pico, flash: 512kB}');
  const pack = readFileSync(join(buildFolder(hello('p10')), 'SIGN.DMD'));
  const end = 512 * 1024 - 2 * SECTOR;
  const padded = (size) => {
    writeFileSync(inFolder('SIGN.DMD'), padTo(pack, size));
    return firmware(['--board', inFolder('small.yaml'), '--sign', inFolder('SIGN.DMD')]);
  };
  assert.equal(Math.max(...words(padded(end - SIGN_OFFSET), 12)) + PAGE, FLASH_ADDRESS + end);
  assert.throws(() => padded(end - SIGN_OFFSET + 1), /room for 253952/);
});

test('each tile of a wall gets a file with its own pack, from a script or from its cards', () => {
  const card = buildFolder(hello('dmg1083', { grid: '1x2', player: 'pico' }));
  for (const [args, tile] of [
    [['--sign', join(card, '..', 'sign.yaml')], 'tile-r2c1'],
    [['--sign', card, '--board', 'pico'], 'tile-r1c1'],
  ]) {
    assertHolds(firmware(args, undefined, `out-${tile}.uf2`), join(card, tile, 'SIGN.DMD'));
  }
});

test("every block for an RP2350 has that chip's family, and they count from 0", () => {
  const args = ['--board', 'pico2', '--sign', buildFolder(hello('p10'))];
  const file = firmware(args, toUf2(flat, RP2350_ARM_SECURE));
  const count = file.length / BLOCK;
  assert.deepEqual(words(file, 20), [...Array(count).keys()]);
  assert.deepEqual(words(file, 24), Array(count).fill(count));
  assert.deepEqual(words(file, 28), Array(count).fill(RP2350_ARM_SECURE));
});

test('it names the drive of the chip, since the other chip ignores the file without a word', () => {
  for (const [board, family, drive] of [
    ['interstate75w', RP2040, /drive, RPI-RP2\./],
    ['interstate75w-rp2350', RP2350_ARM_SECURE, /drive, RP2350\./],
  ]) {
    firmware(['--board', board], toUf2(flat, family));
    assert.match(runTool(dmdpack, ['firmware', '--board', board, '-o', inFolder('out.uf2')]), drive);
  }
});

test('an image that is cut, too long, for another chip or without one block is refused', () => {
  for (const [image, cause] of [
    [toUf2(flat, RP2040).subarray(0, -BLOCK), /not a whole/],
    [toUf2(Buffer.concat([flat], SIGN_OFFSET + PAGE), RP2040), /not a whole/],
    [toUf2(flat, RP2350_ARM_SECURE), /not a whole/],
    [toUf2(flat.subarray(0, SECTOR), RP2040), /not this version's/],
    [toUf2(Buffer.concat([flat, flat]), RP2040), /not this version's/],
  ]) {
    assert.throws(() => firmware(['--board', 'pico'], image), cause);
  }
});
