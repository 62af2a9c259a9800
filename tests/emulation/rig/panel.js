// What the panel models share: the queue of pin changes, the record of pictures and
// refreshes, and the figures that come from it.
import { measurePace } from './pace.js';
import { DATA_SHIFT, MS, SECOND } from './pins.js';
import { Violations } from './violations.js';
import { drawPicture, placeLeds } from './wall.js';

const QUEUE_CHANGES = 8192;

/** Longer than any row of a running scan, and than a watchdog needs to end one. */
export const MAX_LIT_NS = 50 * MS;

/** Times are sums of fractions of a nanosecond, so a limit that is met exactly needs some slack. */
export const SLACK_NS = 0.01;

/** A time before any edge. */
export const NEVER_NS = -1e15;

const round = (value, digits) => Number(value.toFixed(digits));

/** The shift registers of all lanes: one field, a bit for each lane, for each clock. */
export class Chain {
  constructor(clocks) {
    this.fields = new Uint16Array(clocks);
    this.oldest = 0;
    this.fresh = 0;
  }

  shift(field) {
    this.fields[this.oldest] = field;
    this.oldest = this.oldest + 1 === this.fields.length ? 0 : this.oldest + 1;
    this.fresh++;
  }

  /** Copies the fields out, farthest first, and returns how many came since the last copy. */
  copyTo(target, at = 0) {
    const { fields, oldest, fresh } = this;
    for (let from = oldest; from < fields.length; from++) {
      target[at++] = fields[from];
    }
    for (let from = 0; from < oldest; from++) {
      target[at++] = fields[from];
    }
    this.fresh = 0;
    return fresh;
  }
}

/** The 16 bits of one lane from field `at` on, top bit first. */
export function wordAt(fields, at, lane) {
  let word = 0;
  for (let bit = 0; bit < 16; bit++) {
    word = (word << 1) | ((fields[at + bit] >> lane) & 1);
  }
  return word;
}

/** Lays fields out as the pack stores a frame. */
export function packFields(drive, fields, darkField) {
  const wire = Buffer.alloc(drive.frameBytes);
  const padding = (drive.rowBytes * 8) / drive.fieldBits - drive.clocks;
  let pending = 0;
  let pendingBits = 0;
  let at = 0;
  for (let row = 0; row < fields.length; row += drive.clocks) {
    for (let clock = -padding; clock < drive.clocks; clock++) {
      pending = (pending << drive.fieldBits) | (clock < 0 ? darkField : fields[row + clock]);
      for (pendingBits += drive.fieldBits; pendingBits >= 8; pendingBits -= 8) {
        wire[at++] = pending >> (pendingBits - 8);
      }
    }
  }
  return wire;
}

/**
 * A subclass adds `step(word, changed)` for each change, `restart()` for power-up, and
 * `levelOf(fields, led)` from 0 to 1. It may add `settle(ns)` and `figures(refreshes)`.
 */
export class Panel {
  #words = new Int32Array(QUEUE_CHANGES);
  #times = new Float64Array(QUEUE_CHANGES);
  #queued = 0;
  #leds = null;
  #lastRecord = -1;
  /** When the power comes back, or 0 while it is on. */
  #powerDueNs = 0;

  constructor(pack, idleWord) {
    this.pack = pack;
    this.drive = pack.drive;
    this.laneMask = 2 ** this.drive.lanes - 1;
    this.dataPins = this.laneMask << DATA_SHIFT;
    this.darkField = this.drive.litHigh ? 0 : this.laneMask;
    this.idleWord = idleWord;
    this.word = idleWord;
    this.nowNs = 0;
    /** The time of the change in hand. As an argument, it would be boxed on every call. */
    this.changeNs = NEVER_NS;
    this.violations = new Violations();
    this.frames = [];
    /** Each whole scan of the rows: `{ ns, endNs }` and what the model adds. */
    this.refreshes = [];
    this.shownFields = null;
    /** The panel came on under a running board, and has shown no whole picture since. */
    this.joinedLate = false;
    /** If set, an object whose `change(word, ns)` sees every change too. */
    this.trace = null;
  }

  /** Small enough to be inlined, so that `ns` is never boxed. */
  change(word, ns) {
    this.#words[this.#queued] = word;
    this.#times[this.#queued] = ns;
    if (++this.#queued === QUEUE_CHANGES) {
      this.#drain();
    }
  }

  #drain() {
    const words = this.#words;
    const times = this.#times;
    const count = this.#queued;
    this.#queued = 0;
    let first = 0;
    for (; first < count && !this.#hasPowerAt(times[first]); first++) {
      this.word = words[first];
    }
    for (let at = first; at < count; at++) {
      const changed = words[at] ^ this.word;
      if (changed !== 0) {
        this.word = words[at];
        this.changeNs = times[at];
        this.step(words[at], changed);
      }
    }
    for (let at = 0; this.trace && at < count; at++) {
      this.trace.change(words[at], times[at]);
    }
  }

  /** Takes in all changes so far. */
  advance(ns) {
    this.#drain();
    this.nowNs = ns;
    if (this.#hasPowerAt(ns)) {
      this.settle?.(ns);
    }
  }

  #hasPowerAt(ns) {
    if (this.#powerDueNs > 0 && ns >= this.#powerDueNs) {
      this.changeNs = this.#powerDueNs;
      this.#powerDueNs = 0;
      this.restart();
    }
    return this.#powerDueNs === 0;
  }

  /** The panel loses its power, and gets it back at once. */
  powerCut({ withBoard = false } = {}) {
    this.#drain();
    this.shownFields = null;
    this.joinedLate = !withBoard;
    this.restart();
  }

  /** The panel alone loses its power, and all that its chips hold, until `untilNs`. */
  losePower(untilNs) {
    this.powerCut();
    this.#powerDueNs = Math.max(this.#powerDueNs, untilNs);
  }

  /** Reports a rule of order, unless the panel missed the start and the board cannot know it. */
  fault(rule, ns, detail) {
    if (!this.joinedLate) {
      this.violations.add(rule, ns, detail);
    }
  }

  /** From now on, pictures are looked for in this pack, which is for the same panel. */
  expect(pack) {
    this.pack = pack;
    this.#lastRecord = -1;
  }

  /** Reports `rule` if `actualNs` is under `leastNs`. */
  needs(rule, what, actualNs, leastNs, ns) {
    if (actualNs < leastNs - SLACK_NS) {
      this.#tooShort(rule, what, actualNs, leastNs, ns);
    }
  }

  #tooShort(rule, what, actualNs, leastNs, ns) {
    const detail = `${what} was ${round(actualNs, 1)} ns, under ${round(leastNs, 1)} ns`;
    this.violations.add(rule, ns, detail);
  }

  /** A whole picture began to show at `ns`. */
  show(fields, ns) {
    this.joinedLate = false;
    const bytes = (array) => Buffer.from(array.buffer, array.byteOffset, array.byteLength);
    if (this.shownFields && bytes(fields).equals(bytes(this.shownFields))) {
      return;
    }
    this.shownFields = fields.slice();
    const wire = this.wireOf(fields);
    const record = this.identify(wire, this.#lastRecord);
    this.#lastRecord = record < 0 ? this.#lastRecord : record;
    // A board may clear the panel before it has a frame.
    const clearing = this.frames.length === 0 && this.#isDark(fields);
    if (record >= 0 || !clearing) {
      this.frames.push({ ns, wire, record, clearing });
    }
  }

  /** A picture as the pack would store it. */
  wireOf(fields) {
    return packFields(this.drive, fields, this.darkField);
  }

  /** The record that the picture on show came from, or -1. */
  identify(wire, previous) {
    return this.pack.findRecord(wire, previous);
  }

  #isDark(fields) {
    return this.leds.every((led) => this.levelOf(fields, led) === 0);
  }

  get leds() {
    this.#leds ??= placeLeds(this.pack);
    return this.#leds;
  }

  picture() {
    const fields = this.shownFields;
    return drawPicture(this.pack, this.leds, (led) => (fields ? this.levelOf(fields, led) : 0));
  }

  /** For each pixel and then each of its colours, the share of the time for which it is lit. */
  light() {
    const { play, wall } = this.pack;
    const light = new Float64Array(play.width * play.height * wall.colors.length);
    for (const led of this.shownFields ? this.leds : []) {
      light[led.pixel * wall.colors.length + led.color] = this.lightOf(led);
    }
    return light;
  }

  /** The pictures from `fromNs` on; or, if they never changed, the one that stayed. */
  #framesSince(fromNs) {
    const timed = this.frames.filter(({ clearing }) => !clearing || this.frames.length === 1);
    const since = timed.filter(({ ns }) => ns >= fromNs);
    return since.length > 0 ? since : timed.slice(-1);
  }

  measure(fromNs = 0) {
    const refreshes = this.refreshes.filter(({ ns }) => ns >= fromNs);
    const spanNs = refreshes.length > 0 ? refreshes.at(-1).endNs - refreshes[0].ns : 0;
    const refreshNs = spanNs / Math.max(1, refreshes.length);
    const pace = measurePace(this.pack, this.#framesSince(fromNs), this.nowNs, refreshNs);
    const pictures = this.frames.filter(({ ns }) => ns >= fromNs);
    return {
      fps: round(pace.fps, 2),
      refresh_hz: spanNs > 0 ? round(SECOND / refreshNs, 1) : 0,
      late_frames: pace.late_frames,
      pictures: pictures.length,
      foreign_frames: pictures.filter(({ record }) => record < 0).length,
      ...this.figures?.(refreshes),
    };
  }
}
