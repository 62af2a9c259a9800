// Puts a recording, and an emulated Pico that plays the same picture, into one form that can be
// compared: `commands`, the picture's `data` latches, and the `rows` after its VSYNC.
import assert from 'node:assert/strict';

import { MS, PIN_A, SPWM_CHIPS, createPanel } from '../rig/index.js';
import { Recorder, recordedSample } from '../rig/recording.js';
import { build, makePng, powerUp } from './bench.js';

const DATA_LATCH = 1;
const START_NS = 1000 * MS;

/** No gap between two commands of a run is as long; such a one is a driver that was left waiting. */
const WAIT_CLOCKS = 1000;

const isData = ({ le }) => le === DATA_LATCH;
const isLit = (latch) => isData(latch) && latch.words.flat().some(Boolean);

/** The clocks before the first command of a run are idle ones, so they are left out. */
function commandsOf(latches) {
  return latches.flatMap((latch, at) => {
    const startsRun = at === 0 || isData(latches[at - 1]) || latch.clocks > WAIT_CLOCKS;
    return isData(latch) ? [] : { ...latch, clocks: startsRun ? null : latch.clocks };
  });
}

/** The same goes for the first latch of the data. */
function dataOf(latches, { addresses }) {
  const first = latches.findIndex(isLit);
  const frame = latches.slice(first, first + 16 * addresses);
  return frame.map((latch, at) => ({ ...latch, clocks: at === 0 ? null : latch.clocks }));
}

/**
 * Each pulse of OE since VSYNC, with the clocks at which it rose and fell. `select` is the last
 * choice of a row before it: a binary address, or the levels with which A rose. `steps` counts them.
 */
function pulsesOf(events, addressing) {
  const pulses = [];
  let [clocks, address, synced] = [0, 0, false];
  let choice = { select: null, selectedAt: null, steps: 0 };
  for (const event of events) {
    if (event === 'c') {
      clocks++;
    } else if (event === 'le3') {
      synced = true;
    } else if (event === 'H') {
      pulses.push(...(synced ? [{ ...choice, roseAt: clocks }] : []));
      choice = { select: null, selectedAt: null, steps: 0 };
    } else if (event === 'L' && pulses.length > 0) {
      pulses.at(-1).fellAt = clocks;
    } else if (event.startsWith('a')) {
      const levels = Number(event.slice(1));
      if (addressing === 'binary' || levels & ~address & PIN_A) {
        choice = { select: levels, selectedAt: clocks, steps: choice.steps + 1 };
      }
      address = levels;
    }
  }
  return pulses;
}

/** A whole scan and the first row of the next. Row 0's lead spans the commands, so it has none. */
function rowsOf(events, { chip, addresses, addressing }) {
  const pulses = pulsesOf(events, addressing);
  const starts = [...pulses.keys()].filter(
    (at) => SPWM_CHIPS[chip].rowPulse || pulses[at].steps > 0,
  );
  return starts.slice(0, addresses + 1).map((at, row) => {
    const { select, selectedAt, steps, roseAt, fellAt } = pulses[at];
    const choice = { select, steps: row === 0 ? null : steps };
    if (!SPWM_CHIPS[chip].rowPulse) {
      return { ...choice, pulses: starts[row + 1] - at };
    }
    const lead = row === 0 || steps === 0 ? null : roseAt - selectedAt;
    return { ...choice, lead, width: fellAt - roseAt, period: pulses[at + 1]?.roseAt - roseAt };
  });
}

export function formOfRecording(recording) {
  const latches = [...recording.startup, ...recording.frame, ...recording.next];
  return structuredClone({
    commands: commandsOf(latches),
    data: dataOf(latches, recording),
    rows: rowsOf(recording.scan, recording),
  });
}

/** The sign whose grey values are those of the recording. `keys` are added to the profile. */
function signOf({ chip, width, height, addresses, chain, addressing }, grey, keys) {
  const { bits, topBit, word } = grey;
  const sample = (x, y, channel) => {
    const lane = channel + (y < addresses ? 0 : 3);
    const level = word(recordedSample(x, y, channel), lane) >> (topBit + 1 - bits);
    return (level * 255) / (2 ** bits - 1);
  };
  const panel = { base: `hub75-${width}x${height}`, chip, addressing, ...keys };
  const display = { panel, grid: `${chain}x1`, gamma: 'linear', bits };
  const files = { 'picture.png': makePng(width * chain, height, sample) };
  return build({ display, pages: [{ image: 'picture.png' }] }, files);
}

/** Runs until it has the picture and that many commands. No rule of `chip` may be broken. */
export function formOfPico(recording, grey, keys, chip, commands = 0) {
  const pack = signOf(recording, grey, keys);
  const panel = createPanel(pack, chip);
  const recorder = new Recorder(recording.chips);
  recorder.onLatch = (latch) => {
    recorder.events ??= isLit(latch) ? [] : null;
  };
  panel.trace = recorder;
  const board = powerUp(pack, { panel });
  board.runToFirstFrame(START_NS);
  const { length } = panel.refreshes;
  const sent = () => recorder.latches.filter((latch) => !isData(latch)).length;
  board.runFor(START_NS, () => panel.refreshes.length > length && sent() >= commands);
  assert.deepEqual(board.report().violations, []);
  return {
    commands: commandsOf(recorder.latches),
    data: dataOf(recorder.latches, recording),
    rows: rowsOf(recorder.events, recording),
  };
}
