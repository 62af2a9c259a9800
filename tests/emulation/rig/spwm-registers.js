// The registers of a chain of S-PWM chips: the commands that open them, and whether they are right.

const hex = (number) => number.toString(16).padStart(2, '0');

export class SpwmRegisters {
  /** For each lane, each register's value by its address or by its command. */
  #values;
  /** The commands since the last VSYNC or data latch that were no writes. */
  #preamble = [];
  /** The writes that wait for their closing words, each with a word for every lane. */
  #pending = [];

  /** `fault(rule, detail)` reports a broken rule. */
  constructor(chip, lanes, fault) {
    Object.assign(this, { chip, fault });
    this.#values = Array.from({ length: lanes }, () => new Map());
  }

  isWrite(command) {
    const { registerLatch, registers } = this.chip;
    return registerLatch ? command === registerLatch : registers.includes(command);
  }

  /** Notes a command that is no write, no VSYNC and no data latch. */
  note(command) {
    this.#preamble.push(command);
  }

  get isPreActive() {
    return this.chip.preActive === 0 || this.#preamble.at(-1) === this.chip.preActive;
  }

  /** A VSYNC or a data latch ends a run of writes. */
  close() {
    if (this.#pending.length > 0) {
      this.fault('register-frame', 'a register lacked the fixed words before or after it');
    }
    this.#pending.length = 0;
    this.#preamble.length = 0;
  }

  write(command, words) {
    const { registerLatch, prepare } = this.chip;
    if (!this.isPreActive || (prepare && !this.#preamble.includes(prepare))) {
      this.fault('pre-active', 'a register write lacked the commands that come before it');
    } else if (registerLatch) {
      this.#pending.push(words);
      this.#takePending();
    } else {
      words.forEach((word, lane) => this.#values[lane].set(command, word));
      this.#preamble.length = 0;
    }
  }

  #takePending() {
    const { opening, closing } = this.chip;
    const pending = this.#pending;
    const end = pending.length - closing.length;
    const holds = (fixed, from) =>
      fixed.every((wanted, at) => pending[from + at].every((word) => word === wanted));
    if (end > opening.length && holds(opening, 0) && holds(closing, end)) {
      for (const words of pending.slice(opening.length, end)) {
        words.forEach((word, lane) => this.#values[lane].set(word >> 8, word));
      }
      pending.length = 0;
    }
  }

  /** Why the chips cannot scan that many rows, or '' if they can. */
  whyDark(rows) {
    const { register, shift, bits } = this.chip.scan;
    for (const values of this.#values) {
      const missing = this.chip.registers.find((each) => !values.has(each));
      if (missing !== undefined) {
        return `register ${hex(missing)} was never written`;
      }
      const scan = ((values.get(register) >> shift) & (2 ** bits - 1)) + 1;
      if (bits > 0 && scan !== rows) {
        return `the registers say ${scan} rows, and the panel has ${rows}`;
      }
    }
    return '';
  }
}
