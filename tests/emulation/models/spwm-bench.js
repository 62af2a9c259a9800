// Plays latches and scan events, in the notation of the recordings, into the S-PWM model.
import { ADDRESS_PINS, PIN_OE } from '../rig/index.js';
import { Bench } from './bench.js';
import { samplePack, spwmPanel } from './sample-pack.js';

/** Slow enough that two clocks make a row chip's pulse. */
const HALF_CLOCK_NS = 150;

export const SCHEME = { binary: 0, 'shift-ac': 3, 'shift-abc': 4 };

export class SpwmBench extends Bench {
  constructor(geometry, chip, frames) {
    super(samplePack(spwmPanel(geometry), frames), HALF_CLOCK_NS, chip);
  }

  /** One clock of a latch, which has `left` more to come. */
  #clock({ le, words }, left) {
    const bitOf = (lane) => ((lane.at(-1 - (left >> 4)) ?? 0) >> (left & 15)) & 1;
    this.shift(
      words.reduce((field, lane, at) => field | (bitOf(lane) << at), 0),
      left < le,
    );
  }

  send(latches) {
    for (const latch of latches) {
      for (let left = latch.clocks - 1; left >= 0; left--) {
        this.#clock(latch, left);
      }
      this.endShifting();
    }
  }

  /** `latches` has the data for each `leN` among the events. */
  play(events, latches = []) {
    const coming = [...latches];
    const clocksToLatch = (from) => {
      const end = events.findIndex((event, at) => at >= from && event.startsWith('le'));
      return end < 0 ? Infinity : events.slice(from, end).filter((event) => event === 'c').length;
    };
    let left = clocksToLatch(0);
    events.forEach((event, at) => {
      if (event === 'c') {
        this.#clock(coming[0] ?? { le: 0, words: [] }, --left);
      } else if (event.startsWith('le')) {
        this.endShifting();
        coming.shift();
        left = clocksToLatch(at + 1);
      } else if (event.startsWith('a')) {
        this.set(ADDRESS_PINS, Number(event.slice(1)));
      } else {
        this.set(PIN_OE, event === 'H' ? PIN_OE : 0);
      }
    });
  }
}
