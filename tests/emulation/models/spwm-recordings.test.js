// The S-PWM model is right about other drivers: each recording decodes to its picture.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { SPWM_CHIPS } from '../rig/index.js';
import { NEEDS_SHARED, readRecording, recordedSample } from '../rig/recording.js';
import { GREYS } from './recordings.js';
import { SCHEME, SpwmBench } from './spwm-bench.js';

/** This driver alone gives the first row 78 pulses, where the others give it a full count. */
const ODD_FIRST_ROW = ['fm6353.k', 'fm6363'];

/** The latch lines have no OE, so the chips' count of lines is known only from the last VSYNC. */
function replay(name, changes) {
  const { chip, chips, addresses, addressing, scan, ...recording } = readRecording(name);
  const geometry = { chips, addresses, topBit: GREYS[name].topBit, scheme: SCHEME[addressing] };
  const bench = new SpwmBench(geometry, { ...SPWM_CHIPS[chip], ...changes });
  bench.send([...recording.startup, ...recording.frame]);
  const vsync = scan.indexOf('le3');
  const withClock = (event) => (recording.lacksLoadingClocks && event === 'L' ? ['L', 'c'] : event);
  const before = scan.slice(0, vsync).filter((event) => !'HL'.includes(event));
  bench.play([...before, ...scan.slice(vsync).flatMap(withClock)], recording.next);
  return bench;
}

for (const [name, { word }] of Object.entries(GREYS)) {
  test(`the recording ${name} decodes to its picture`, NEEDS_SHARED, () => {
    const panel = replay(name, ODD_FIRST_ROW.includes(name) && { firstPulses: [78] }).look();
    assert.deepEqual(panel.violations.list(), []);
    const { width, height } = panel.pack.play;
    assert.equal(panel.leds.length, width * height * 3);
    for (const led of panel.leds) {
      const sample = recordedSample(led.pixel % width, Math.floor(led.pixel / width), led.color);
      assert.equal(panel.wordOf(panel.shownFields, led), word(sample, led.lane));
    }
  });
}

test('a first row of 78 pulses drifts on chips that count a full one', NEEDS_SHARED, () => {
  for (const name of ODD_FIRST_ROW) {
    assert.ok(replay(name).rules().includes('row-drift'));
  }
});
