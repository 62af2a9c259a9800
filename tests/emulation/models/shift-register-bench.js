// Scans a shift-register panel by the book, but for the one thing that a test asks to get wrong.
import { ADDRESS_PINS, PIN_A, PIN_B, PIN_C, PIN_LATCH, PIN_OE, US } from '../rig/index.js';
import { Bench } from './bench.js';

const BY_THE_BOOK = ['shift', 'blank', 'latch', 'address', 'wait', 'unblank', 'show'];

export class ShiftRegisterBench extends Bench {
  constructor(pack, habits = {}) {
    super(pack, habits.halfClockNs ?? 125);
    this.habits = {
      order: BY_THE_BOOK,
      rows: Array.from({ length: this.drive.addresses }, (_, row) => row),
      clocks: this.drive.clocks,
      planes: this.drive.planes,
      litNs: (row, plane) => 1200 * US * 2 ** plane,
      ...habits,
    };
  }

  #shiftRows(dataPin, levelOf, count) {
    for (let row = count - 1; row >= 0; row--) {
      this.set(dataPin, levelOf(row) ? dataPin : 0);
      this.pulse(PIN_A);
    }
  }

  #select(row) {
    const { addresses, scheme } = this.drive;
    const schemes = [
      () => this.set(ADDRESS_PINS, row),
      () => this.set(ADDRESS_PINS, (2 ** addresses - 1) ^ (1 << row)),
      () => this.#shiftRows(PIN_B, (at) => at !== row + 1, addresses + 1),
      () => this.#shiftRows(PIN_C, (at) => at === row, addresses),
      () => {
        this.set(PIN_B, PIN_B);
        this.#shiftRows(PIN_C, () => row === 0, 1);
      },
      () => {
        this.set(PIN_C, PIN_C);
        this.#shiftRows(PIN_B, (at) => at === row % 8, 8);
        this.set(ADDRESS_PINS, row & ~7);
      },
    ];
    schemes[this.habits.scheme ?? scheme]();
  }

  /** Rows are shifted in the dark, so that the lit time is exactly what the test says. */
  showRow(frame, row, plane, order = this.habits.order) {
    const on = this.drive.enableHigh ? PIN_OE : 0;
    const steps = {
      shift: () => {
        for (let clock = 0; clock < this.habits.clocks; clock++) {
          this.shift(this.field(frame, row * this.drive.planes + plane, clock));
        }
        this.endShifting();
      },
      blank: () => this.set(PIN_OE, ~on),
      latch: () => this.pulse(PIN_LATCH),
      address: () => plane === 0 && this.#select(row),
      wait: () => (this.ns += this.drive.deadTimeNs),
      unblank: () => this.set(PIN_OE, on, 0),
      show: () => {
        this.ns += this.habits.litNs(row, plane);
        this.set(PIN_OE, order === BY_THE_BOOK ? ~on : on);
      },
    };
    order.forEach((step) => steps[step]());
  }

  /** A refresh is seen to be whole at the first latch after it. */
  refresh(frame, times = 1) {
    for (let time = 0; time < times; time++) {
      for (const row of this.habits.rows) {
        for (let plane = 0; plane < this.habits.planes; plane++) {
          this.showRow(frame, row, plane);
        }
      }
    }
    return this;
  }
}
