// A DS3231 clock chip on I2C, a byte at a time, after its datasheet.
import { MS } from './pins.js';
import { Violations } from './violations.js';

const ADDRESS = 0x68;
const REGISTERS = 0x13;
const TIME_REGISTERS = 7;
const [SECONDS, MINUTES, HOURS, WEEKDAY, DAY, MONTH, YEAR] = [0, 1, 2, 3, 4, 5, 6];
const CONTROL = 0x0e;
const STATUS = 0x0f;
const TEMPERATURE = 0x11;
const CONTROL_AT_POWER_UP = 0x1c;
const OSCILLATOR_STOPPED = 0x80;
const OUTPUT_32_KHZ = 0x08;
const TWELVE_HOUR = 0x40;
const CENTURY = 0x80;

const toBcd = (value) => (Math.floor(value / 10) << 4) | (value % 10);
const fromBcd = (byte) => (byte >> 4) * 10 + (byte & 15);

export class Ds3231 {
  violations = new Violations();
  celsius = 25;
  #registers = new Uint8Array(REGISTERS);
  #pointer = 0;
  #pointerNext = false;
  #timeWritten = false;
  #epochMs;

  /** `date` is the time at power-up. Without one, the chip's battery has been out. */
  constructor(date, { celsius = 25, stopped = !date } = {}) {
    this.#epochMs = date ? date.getTime() : Date.UTC(2000, 0, 1);
    this.celsius = celsius;
    this.#registers[CONTROL] = CONTROL_AT_POWER_UP;
    this.#registers[STATUS] = OUTPUT_32_KHZ | (stopped ? OSCILLATOR_STOPPED : 0);
  }

  get stopped() {
    return Boolean(this.#registers[STATUS] & OSCILLATOR_STOPPED);
  }

  date(ns) {
    return new Date(this.#epochMs + ns / MS);
  }

  /** A start condition copies the running time into the registers that the bus sees. */
  start(address, reading, ns) {
    this.stop(ns);
    if (address !== ADDRESS) {
      return false;
    }
    const date = this.date(ns);
    const years = date.getUTCFullYear() - 2000;
    const time = [date.getUTCSeconds(), date.getUTCMinutes(), date.getUTCHours()];
    const day = [date.getUTCDay() + 1, date.getUTCDate(), date.getUTCMonth() + 1];
    this.#registers.set([...time, ...day, (years + 100) % 100].map(toBcd));
    this.#registers[MONTH] |= years >= 100 ? CENTURY : 0;
    const quarters = Math.round(this.celsius * 4);
    this.#registers.set([quarters >> 2, quarters << 6], TEMPERATURE);
    this.#pointerNext = !reading;
    return true;
  }

  write(byte) {
    if (this.#pointerNext) {
      this.#pointerNext = false;
      this.#pointer = byte % REGISTERS;
      return true;
    }
    const register = this.#step();
    this.#timeWritten ||= register < TIME_REGISTERS;
    // The oscillator-stopped flag can only be cleared.
    const keep = register === STATUS && !this.stopped ? ~OSCILLATOR_STOPPED : 0xff;
    this.#registers[register] = byte & keep;
    return true;
  }

  read() {
    return this.#registers[this.#step()];
  }

  stop(ns) {
    if (!this.#timeWritten) {
      return;
    }
    this.#timeWritten = false;
    const registers = this.#registers;
    const field = (register) => fromBcd(registers[register]);
    const year = 2000 + field(YEAR) + (registers[MONTH] & CENTURY ? 100 : 0);
    const month = fromBcd(registers[MONTH] & ~CENTURY) - 1;
    const time = [field(HOURS), field(MINUTES), field(SECONDS)];
    const date = new Date(Date.UTC(year, month, field(DAY), ...time));
    const exists = date.getUTCDate() === field(DAY) && date.getUTCMinutes() === field(MINUTES);
    const weekdayGood = registers[WEEKDAY] >= 1 && registers[WEEKDAY] <= 7;
    if (!exists || month > 11 || month < 0 || !weekdayGood || registers[HOURS] & TWELVE_HOUR) {
      this.violations.add('clock-time', ns, 'the clock chip was set to no valid 24-hour time');
    }
    this.#epochMs = date.getTime() - ns / MS;
  }

  #step() {
    const register = this.#pointer;
    this.#pointer = (register + 1) % REGISTERS;
    return register;
  }
}
