// What both chip runners share: running to an emulated time, and the record of the UART and the
// status LED.
import { MS, SECOND } from './pins.js';
import { Violations } from './violations.js';

const SLICE_NS = 2 * MS;

/** The time that a board has to show its first picture. */
export const START_NS = 3 * SECOND;

/** The LED is dark for at least this long between two showings of a blink code. */
const BLINK_PAUSE_NS = 700 * MS;

/** A newer format, a pack that is too big, an unsupported panel: waiting will not help. */
const REFUSAL = /error [578]:.*\r?\n/;

/**
 * A runner's subclass adds:
 *
 *   get nowNs()             the emulated time
 *   execute(untilNs)        runs the chip until nowNs is at least that
 *   reset()                 restarts the chip: only flash, EEPROM and the time remain
 *   setKey(index, pressed)  from 0
 *   setInput(number, active)
 *   setLight(level)         the light sensor, from 0 to 1
 *   uartWrite(bytes)        queues bytes, which reach the chip at its baud rate
 */
export class Board {
  #agenda = [];

  constructor({ panel, card, rtc }) {
    this.panel = panel;
    this.card = card;
    this.rtc = rtc;
    this.violations = new Violations();
    this.uartBytes = [];
    /** If set, called with each byte that the chip sends. */
    this.onUart = null;
    this.ledChanges = [];
  }

  uartSent(byte) {
    this.uartBytes.push(byte);
    this.onUart?.(byte);
  }

  ledChanged(lit) {
    if (Boolean(lit) !== (this.ledChanges.at(-1)?.lit ?? false)) {
      this.ledChanges.push({ ns: this.nowNs, lit: Boolean(lit) });
    }
  }

  /** The board, the panel and the card all lose their power, and get it back. */
  powerCut() {
    // The panel is off before the pins fall, and starts afresh after.
    this.panel.powerCut();
    this.reset();
    this.panel.powerCut({ withBoard: true });
    this.card.powerCut();
  }

  /** Has `action()` called when a run reaches the time `ns`. */
  at(ns, action) {
    this.#agenda.push({ ns, action });
    this.#agenda.sort((one, other) => one.ns - other.ns);
  }

  /** Runs to the time `ns`, or until `done()` holds. Returns whether it does. */
  runUntil(ns, done = () => false) {
    while (this.nowNs < ns && !done()) {
      this.execute(Math.min(ns, this.nowNs + SLICE_NS, this.#agenda[0]?.ns ?? ns));
      this.panel.advance(this.nowNs);
      while (this.#agenda[0]?.ns <= this.nowNs) {
        this.#agenda.shift().action();
      }
    }
    return done();
  }

  runFor(durationNs, done) {
    return this.runUntil(this.nowNs + durationNs, done);
  }

  /** Returns the time at which the first picture began to show; throws if none does. */
  runToFirstFrame(limitNs = START_NS) {
    const startedAt = this.uartBytes.length;
    const refused = () => REFUSAL.test(this.uartText().slice(startedAt));
    this.runFor(limitNs, () => this.panel.frames.length > 0 || refused());
    if (this.panel.frames.length === 0) {
      const said = this.uartText().trim() || 'nothing';
      const why = said.endsWith('playing') ? ' (no program holds, or the brightness is 0)' : '';
      throw new Error(`the board showed no picture${why}; its UART said: ${said}`);
    }
    return this.panel.frames[0].ns;
  }

  uartText() {
    return Buffer.from(this.uartBytes).toString('latin1');
  }

  /** The flashes in the last group that a pause has ended, or 0. */
  blinkCode(pauseNs = BLINK_PAUSE_NS) {
    let code = 0;
    let flashes = 0;
    this.ledChanges.forEach(({ ns, lit }, index) => {
      const nextNs = this.ledChanges[index + 1]?.ns ?? this.nowNs;
      if (lit) {
        flashes++;
      } else if (nextNs - ns >= pauseNs) {
        code = flashes;
        flashes = 0;
      }
    });
    return code;
  }

  /** The panel's figures since `fromNs`, and every rule broken since power-up. */
  report(fromNs) {
    const violations = [this, this.panel, this.card, this.rtc].flatMap(
      (part) => part?.violations.list() ?? [],
    );
    return { ...this.panel.measure(fromNs), violations };
  }
}
