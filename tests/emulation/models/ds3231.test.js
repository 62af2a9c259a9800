// The clock chip model keeps the registers of the DS3231's datasheet.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Ds3231, SECOND } from '../rig/index.js';

function write(chip, ns, ...bytes) {
  assert.ok(chip.start(0x68, false, ns));
  bytes.forEach((byte) => chip.write(byte, ns));
  chip.stop(ns);
}

function read(chip, ns, register, count) {
  write(chip, ns, register);
  chip.start(0x68, true, ns);
  return Array.from({ length: count }, () => chip.read(ns));
}

test('the time runs on in BCD over a leap day', () => {
  const chip = new Ds3231(new Date('2028-02-28T23:59:58Z'));
  assert.deepEqual(read(chip, 13 * SECOND, 0, 7), [0x11, 0, 0, 3, 0x29, 0x02, 0x28]);
});

test('the oscillator-stopped flag stays until it is cleared', () => {
  const chip = new Ds3231();
  write(chip, SECOND, 0, 0x30, 0x15, 0x09, 7, 0x31, 0x10, 0x26);
  assert.equal(chip.date(3 * SECOND).toISOString(), '2026-10-31T09:15:32.000Z');
  assert.equal(read(chip, SECOND, 0x0f, 1)[0] & 0x80, 0x80);
  write(chip, SECOND, 0x0f, 0);
  assert.deepEqual([chip.stopped, chip.violations.rules()], [false, []]);
});

test('a day that does not exist is caught', () => {
  const chip = new Ds3231();
  write(chip, 0, 0, 0, 0, 0, 1, 0x30, 0x02, 0x26);
  assert.deepEqual(chip.violations.rules(), ['clock-time']);
});

test('the temperature is in quarter degrees, in two’s complement', () => {
  assert.deepEqual(read(new Ds3231(null, { celsius: 25.25 }), 0, 0x11, 2), [0x19, 0x40]);
  assert.deepEqual(read(new Ds3231(null, { celsius: -0.25 }), 0, 0x11, 2), [0xff, 0xc0]);
});

test('another address gets no answer', () => {
  assert.equal(new Ds3231().start(0x57, true, 0), false);
});
