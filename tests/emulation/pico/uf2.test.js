// The image that users flash, and the converter that makes it.
import assert from 'node:assert/strict';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';

import { runTool, scratchFolder } from '../rig/index.js';
import { defaultImage } from './runner.js';
import { FLASH_BYTES, boot2Checksum, flashFromUf2 } from './uf2.js';

const built = (name) => join(dirname(defaultImage), 'pico', name);
const flat = readFileSync(built('dmdpack-pico.bin'));

function convert(bytes) {
  const [from, to] = ['in.bin', 'out.uf2'].map((name) => join(scratchFolder(), name));
  writeFileSync(from, bytes);
  try {
    runTool(built('bin2uf2'), [from, to]);
  } catch (error) {
    assert.ok(!existsSync(to));
    throw error;
  }
  return readFileSync(to);
}

test("the boot2 checksum is CRC-32/MPEG-2, by that CRC's published check value", () => {
  assert.equal(boot2Checksum(Buffer.from('123456789')), 0x0376e6e7);
});

test("the SDK's licence lies beside the image", () => {
  const notices = readFileSync(join(dirname(defaultImage), 'dmdpack-pico-notices.txt'), 'utf8');
  assert.match(notices, /Copyright.*Raspberry Pi/);
});

test('the UF2 puts exactly the linked image in flash, and leaves the settings alone', () => {
  const flash = flashFromUf2(readFileSync(defaultImage));
  assert.deepEqual(flash.subarray(0, flat.length), flat);
  assert.ok(flash.subarray(-2 * 4096).every((byte) => byte === 0xff));
});

test('a last block that is not full is padded with zeros', () => {
  const file = convert(flat.subarray(0, 257));
  assert.equal(file.length, 1024);
  assert.deepEqual([...flashFromUf2(file).subarray(256, 259)], [flat[256], 0, 0]);
});

test('the converter refuses a wrong boot2, a cut one and an image larger than the flash', () => {
  const flipped = Buffer.from(flat);
  flipped[100] ^= 1;
  assert.throws(() => convert(flipped), /checksum/);
  assert.throws(() => convert(flat.subarray(0, 255)), /boot2/);
  assert.throws(() => convert(Buffer.concat([flat], FLASH_BYTES + 1)), /larger/);
});

test('the runner refuses what the boot ROM would', () => {
  for (const [at, cause] of [
    [28, /block 0/],
    [512 + 20, /block 1/],
    [32 + 100, /checksum/],
  ]) {
    const file = readFileSync(defaultImage);
    file[at] ^= 1;
    assert.throws(() => flashFromUf2(file), cause);
  }
});

test('the converter knows an RP2350 by its metadata block, which must be for an Arm image', () => {
  const image = readFileSync(join(dirname(defaultImage), 'pico2', 'dmdpack-pico2.bin'));
  const flash = flashFromUf2(convert(image), { microcontroller: 'rp2350' });
  assert.deepEqual(flash.subarray(0, image.length), image);
  const riscV = 1;
  image[image.indexOf(Buffer.from('d3deffff', 'hex')) + 7] |= riscV;
  assert.throws(() => convert(image), /RP2350's block/);
});
