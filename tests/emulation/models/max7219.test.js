// The MAX7219 model follows its datasheet, and sigrok-cli reads the same words from a trace.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { MS, PIN_LATCH, VcdWriter, runTool, scratchFolder } from '../rig/index.js';
import { Bench } from './bench.js';
import { MAX7219, samplePack } from './sample-pack.js';

const SET_UP = [0x0f00, 0x0900, 0x0b07, 0x0a07];
const RUN = 0x0c01;
const DIGITS = Array.from({ length: 8 }, (_, digit) => (digit + 1) << 8);

function send(bench, ...words) {
  words.forEach((word) => bench.shiftWord(word, 16, 0));
  bench.pulse(PIN_LATCH);
}

function play(words, halfClockNs = 50) {
  const bench = new Bench(samplePack(MAX7219), halfClockNs);
  words.forEach((word) => send(bench, word, word));
  return bench;
}

test('the farthest chip gets the first word, top bit on the left', () => {
  const bench = play([...SET_UP, ...DIGITS, RUN]);
  send(bench, 0x0880, 0x0802);
  assert.deepEqual(bench.litPixels(), [
    [0, 7, 0, 255],
    [14, 7, 0, 255],
  ]);
  assert.equal(bench.panel.measure().duty, 15 / 32);
  assert.deepEqual(bench.rules(), []);
});

test('the chips are dark until told to run', () => {
  assert.deepEqual(play([...SET_UP, ...DIGITS, 0x08ff]).litPixels(), []);
});

test('each fault is caught', () => {
  assert.deepEqual(play([...DIGITS, RUN]).rules(), ['not-set-up']);
  assert.deepEqual(play([...SET_UP, 0x0f01, ...DIGITS, RUN]).rules(), ['not-set-up']);
  assert.deepEqual(play([...SET_UP, RUN]).rules(), ['lit-before-latch']);
  assert.deepEqual(play(SET_UP, 20).rules().sort(), ['clock-rate', 'data-setup', 'pulse-width']);
  const bench = play([]);
  send(bench, 0);
  assert.deepEqual(bench.rules(), ['short-row']);
});

test('chips with no power take nothing in, and one digit lit alone is caught', () => {
  const bench = play([...SET_UP, ...DIGITS, RUN]);
  bench.look().losePower(bench.ns + MS);
  [...SET_UP, ...DIGITS, RUN].forEach((word) => send(bench, word, word));
  bench.ns += MS;
  assert.equal(bench.look().running, false);
  send(bench, RUN, RUN);
  assert.deepEqual(bench.rules(), []);
  bench.ns += 60 * MS;
  assert.deepEqual(bench.rules(), ['row-left-lit']);
});

test('sigrok-cli reads the words that were sent from the trace', () => {
  const path = join(scratchFolder(), 'trace.vcd');
  const bench = play([]);
  const trace = new VcdWriter(path, bench.panel);
  [0x0b07, 0x0c01, 0x03a5].forEach((word) => send(bench, word, word));
  bench.look();
  trace.close();
  const decoder = ['-P', 'spi:clk=CLK:mosi=D0:wordsize=16', '-A', 'spi=mosi-data'];
  const words = runTool('sigrok-cli', ['-i', path, '-I', 'vcd', ...decoder]).match(/\w+$/gm);
  assert.deepEqual(
    words.map((word) => parseInt(word, 16)),
    [0xb07, 0xb07, 0xc01, 0xc01, 0x3a5, 0x3a5],
  );
});
