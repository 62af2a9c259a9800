// The master of a parallel bus, to docs/parallel-bus.md. It keeps to the least times there, puts
// wrong data on the lines outside them, and reports a board that drives them unasked.
import { MS } from '../rig/index.js';
import { isDriven } from './panel-port.js';

export const [ADDRESS, WRITE, SWAP, RELEASE, BRIGHTNESS] = [1, 2, 3, 4, 5];
export const [READY, DROPPED, STREAMING, NO_PANEL] = [0x80, 1, 2, 4];
export const STEP_NS = 100;
const SET_UP_NS = 20;
const MAX_WRITE_BYTES = 1024;
const POLL_NS = 200_000;
/** The emulator lacks the two cycles of a pin's synchroniser, and the pads' delay. */
const UNMODELLED_NS = 30;

export const isReady = (status) => (status & 0xc0) === READY;

/** What it does is generators, which yield the ns that they wait. */
export class BusMaster {
  #lines = { select: 1, read: 1, clock: 0, data: null };
  #mayDriveUntilNs = -Infinity;

  constructor(board) {
    this.board = board;
    this.pins = board.wiring.bus;
    const { rp } = board.chip;
    for (const pio of rp.pio) {
      const change = pio.pinDirectionsChanged.bind(pio);
      pio.pinDirectionsChanged = (...changes) => {
        this.#police();
        change(...changes);
        this.#police();
      };
    }
    this.#dataPins.forEach((pin) => pin.addListener(() => this.#police()));
    this.set({});
  }

  get #dataPins() {
    return this.pins.data.map((number) => this.board.chip.rp.gpio[number]);
  }

  #police() {
    const { board } = this;
    const allowed = board.nowNs <= this.#mayDriveUntilNs && this.#lines.data === null;
    if (!allowed && this.#dataPins.some(isDriven)) {
      board.violations.add('bus-driven', board.nowNs, 'the board drove the data lines unasked');
    }
  }

  /** Moves some of `select`, `read`, `clock` and `data`, which is null to let go. */
  set(changes) {
    const { select, read, clock, data } = Object.assign(this.#lines, changes);
    const { pins, board } = this;
    const lastNs = Math.min(this.#mayDriveUntilNs, board.nowNs + STEP_NS - UNMODELLED_NS);
    this.#mayDriveUntilNs = !select && read ? Infinity : lastNs;
    const controls = (1 << pins.select) | (1 << pins.read) | (1 << pins.clock);
    const levels = (select << pins.select) | (read << pins.read) | (clock << pins.clock);
    board.drivePins(controls | (data === null ? 0 : 0xff << pins.data[0]), levels | (data << pins.data[0]));
    this.#police();
  }

  /** Null unless the board drives every line. */
  get data() {
    const pins = this.#dataPins;
    return pins.every(isDriven) ? pins.reduce((byte, pin, bit) => byte | (pin.outputValue << bit), 0) : null;
  }

  /** Sets `steps` going on the chip's own clock. The result has `done` and `value`, in time. */
  begin(steps) {
    const progress = { done: false };
    const alarm = this.board.chip.rp.clock.createAlarm(() => {
      Object.assign(progress, steps.next());
      if (!progress.done) {
        alarm.schedule(progress.value);
      }
    });
    alarm.schedule(1);
    return progress;
  }

  /** Runs the board until `steps` are over, and gives what they return. */
  run(steps, limitNs = 1000 * MS) {
    const progress = this.begin(steps);
    if (!this.board.runFor(limitNs, () => progress.done)) {
      throw new Error('the master is still waiting');
    }
    return progress.value;
  }

  /** With `select` 1, the bytes are for another chip on the same lines. */
  *send(bytes, select = 0) {
    this.set({ read: 0 });
    yield SET_UP_NS;
    this.set({ select });
    for (const byte of bytes) {
      yield STEP_NS - SET_UP_NS;
      this.set({ data: byte });
      yield SET_UP_NS;
      this.set({ clock: 1 });
      yield STEP_NS;
      this.set({ clock: 0, data: byte ^ 0xff });
    }
    yield bytes.length === 0 ? STEP_NS : 0;
    this.set({ select: 1, data: null });
    yield STEP_NS - SET_UP_NS;
  }

  *status() {
    this.set({ read: 1, data: null });
    yield SET_UP_NS;
    this.set({ select: 0 });
    yield STEP_NS - UNMODELLED_NS;
    const { data } = this;
    this.set({ select: 1 });
    yield STEP_NS;
    return data;
  }

  *ready() {
    for (;;) {
      const status = yield* this.status();
      if (isReady(status)) {
        return status;
      }
      yield POLL_NS;
    }
  }

  *write(address, bytes) {
    yield* this.send([ADDRESS, address & 0xff, (address >> 8) & 0xff, address >> 16]);
    for (let at = 0; at < bytes.length; at += MAX_WRITE_BYTES) {
      const part = bytes.slice(at, at + MAX_WRITE_BYTES);
      yield* this.send([WRITE, part.length & 0xff, part.length >> 8, ...part]);
    }
  }

  *swap(seconds = 0) {
    yield* this.send([SWAP, seconds]);
    return yield* this.ready();
  }

  *show(frame, seconds) {
    yield* this.write(0, frame);
    return yield* this.swap(seconds);
  }
}
