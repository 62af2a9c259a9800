// What the Pico puts on its pins is what other drivers were recorded to, command for command and
// clock for clock, but for the differences that are named here.
import assert from 'node:assert/strict';
import { test } from 'node:test';

import { GREYS } from '../models/recordings.js';
import { SPWM_CHIPS } from '../rig/index.js';
import { NEEDS_SHARED, readRecording } from '../rig/recording.js';
import { formOfPico, formOfRecording } from './spwm-pins.js';

const [VSYNC, OUTPUTS_ON, OUTPUTS_OFF, PRE_ACTIVE] = [3, 12, 13, 14];
const WAIT_CLOCKS = 1000;

// Each allowed difference changes the recording into what the Pico must send.

/** Those drivers fill the word below their grey bits, by repeating them. The Pico sends zeros. */
function zerosBelowGrey({ data }, { bits, topBit }) {
  const low = topBit + 1 - bits;
  for (const latch of data) {
    latch.words = latch.words.map((lane) => lane.map((word) => (word >> low) << low));
  }
}

/**
 * LAutour keeps the outputs off until the registers and two black frames are in. The Pico starts
 * every frame alike, as the other drivers do, and the model sees no light before its picture.
 */
function outputsOnFromTheStart(form) {
  const at = form.commands.findIndex(({ le }) => le === OUTPUTS_ON);
  const usual = form.commands.slice(at, at + 3);
  const before = (index) => form.commands[index - 1]?.le;
  form.commands = form.commands.flatMap((command, index) => {
    if (command.le === OUTPUTS_OFF) {
      return usual;
    }
    return before(index) === OUTPUTS_OFF ? [] : command;
  });
}

/** LAutour waits for an interrupt after each line of data, with the clock running. */
function noWaitBetweenLines({ data }) {
  for (const latch of data.filter(({ clocks }) => clocks > WAIT_CLOCKS)) {
    latch.clocks = data[1].clocks;
  }
}

/** kingdo9 spaces a frame's first register unlike the rest. The Pico spaces all as the rest. */
function registersEvenlySpaced({ commands }) {
  commands.forEach(({ le }, at) => {
    if (le === VSYNC) {
      assert.equal(commands[at + 3].le, PRE_ACTIVE);
      commands[at + 1].clocks = commands[at + 3].clocks;
      commands[at + 2].clocks = commands[at + 4].clocks;
    }
  });
}

/** kingdo9 alone gives the first row 78 pulses; LAutour and DMD_STM32 give it a full count. */
function fullFirstRow({ rows }) {
  rows[0].pulses = rows[1].pulses;
}

/** kingdo9 takes the wide pulse's extra clocks out of row 0. The Pico adds them, as DMD_STM32 does. */
function longerFirstRow({ rows }) {
  rows[0].period += rows[0].width - rows[1].width;
}

/** A flaw of the Pico's, with no reason: no recorded driver gives a row under 52 clocks. */
function firstRowOneClockShort({ rows }) {
  rows[0].period -= 1;
}

/** The registers that a recording writes, as a profile gives them: a value, or one for each colour. */
function registersOf({ chip, startup, frame }) {
  const { registerLatch, registers, opening, preActive } = SPWM_CHIPS[chip];
  const latches = [...startup, ...frame];
  const isRegister = ({ le }, at) =>
    registerLatch ? latches[at - opening.length - 1]?.le === preActive : registers.includes(le);
  const entryOf = ({ le, words }) => {
    const colors = words.slice(0, 3).map(([word]) => (registerLatch ? word & 0xff : word));
    return [`0x${(registerLatch ? words[0][0] >> 8 : le).toString(16)}`, colors];
  };
  return Object.fromEntries(latches.filter(isRegister).map(entryOf));
}

const word = (value, idle = 0) => ({ latch: 5, word: value, idle });
const keyed = [word(0x00aa, 8), word(0x01aa), 'registers', word(0x0055), word(0x0155)];

/** A whole description, since a profile cannot take a register away from its chip's. */
const dmdStm32 = (top_bit, ...start) => ({
  chip: undefined,
  driver: 's-pwm',
  protocol: {
    ...{ frame: [{ latch: 3, idle: 1 }, ...start, { latch: 14, idle: 8 }, ...keyed], vsync: 3 },
    ...{
      write: 'rotation',
      register_latch: 5,
      scan: { register: 2, top_bit: 5, bits: 6 },
      top_bit,
    },
    ...{ rows: 'row-pulse', pulses: 4, first_pulses: 12, row_clocks: 128, lead_clocks: 28 },
  },
});

const fm6363FromDmdStm32 = (top_bit) => ({
  chip: 'fm6353',
  protocol: { pulses: 74, idle_clock: true, top_bit },
});

const LAUTOUR = [zerosBelowGrey, outputsOnFromTheStart, noWaitBetweenLines];

/** The recordings that `chip` alone gives, each with its allowed differences. */
const BY_CHIP = {
  icn2053: LAUTOUR,
  'icn2053.chain2': LAUTOUR,
  'fm6353.d24': [zerosBelowGrey],
  fm6363: [registersEvenlySpaced, fullFirstRow],
  fm6373: [longerFirstRow],
  dp3264: [],
  'dp3264.chain2': [],
  icnd2055: [],
  icnd1065l: [firstRowOneClockShort],
  sm16380sh: [longerFirstRow],
};

/** Where drivers disagree: the keys that give the other recording, along with its registers. */
const BY_KEYS = [
  ['fm6353', { protocol: { top_bit: 13 } }],
  [
    'fm6353.k',
    {
      protocol: {
        frame: [14, { latch: 12, idle: 1 }, { latch: 3, idle: 1 }, 'registers'],
        register_idle: 1,
        first_pulses: 78,
      },
    },
    registersEvenlySpaced,
  ],
  ['fm6363', { protocol: { first_pulses: 78 } }, registersEvenlySpaced],
  ['fm6363.d24', fm6363FromDmdStm32(15), zerosBelowGrey],
  ['fm6363.d26', fm6363FromDmdStm32(12)],
  ['fm6373.128x64', {}, longerFirstRow],
  ['fm6373.d26', dmdStm32(13, { latch: 11, idle: 8 })],
  ['icnd1065l.d26', dmdStm32(11, { latch: 11, idle: 8 })],
  ['sm16380sh.d26', dmdStm32(12)],
];

function assertMatches(recording, grey, keys, differences) {
  const wanted = formOfRecording(recording);
  for (const allow of differences) {
    const before = structuredClone(wanted);
    allow(wanted, grey);
    assert.notDeepEqual(wanted, before, `${allow.name} is no difference`);
  }
  const chip = { ...SPWM_CHIPS[recording.chip] };
  chip.firstPulses = [keys.protocol?.first_pulses ?? chip.firstPulses].flat();
  chip.leastRowClocks -= differences.includes(firstRowOneClockShort) ? 1 : 0;
  const sent = formOfPico(recording, grey, keys, chip, wanted.commands.length);
  for (const [part, list] of Object.entries(wanted)) {
    list.forEach((item, at) =>
      assert.deepEqual({ part, at, ...sent[part][at] }, { part, at, ...item }),
    );
  }
}

for (const [name, differences] of Object.entries(BY_CHIP)) {
  test(`the chip's name gives the recording ${name}`, NEEDS_SHARED, () => {
    assertMatches(readRecording(name), GREYS[name], {}, differences);
  });
}

for (const [name, keys, ...differences] of BY_KEYS) {
  test(`a profile's keys give the recording ${name}`, NEEDS_SHARED, () => {
    const recording = readRecording(name);
    assertMatches(
      recording,
      GREYS[name],
      { ...keys, registers: registersOf(recording) },
      differences,
    );
  });
}
