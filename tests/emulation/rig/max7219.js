// A chain of MAX7219 drivers at their pins. The chips scan their LEDs by themselves.
import { Chain, MAX_LIT_NS, NEVER_NS, Panel, wordAt } from './panel.js';
import { DATA_SHIFT, MS, PIN_CLOCK, PIN_LATCH } from './pins.js';

const WORD_BITS = 16;
const DIGITS = 8;
const DECODE = 9;
const INTENSITY = 10;
const SCAN_LIMIT = 11;
const RUN = 12;
const TEST = 15;
const UNWRITTEN = -1;

const CLOCK_PERIOD_NS = 100;
const PULSE_NS = 50;
const DATA_SETUP_NS = 25;

/** The datasheet's typical scan rate, which no pin shows. */
const SCAN_HZ = 800;

/** A picture of which only some digits were sent is whole once the bus is quiet for this long. */
const QUIET_NS = 20 * MS;

const isRunning = (registers) => registers[RUN] !== UNWRITTEN && registers[RUN] & 1;

export class Max7219Panel extends Panel {
  constructor(pack) {
    super(pack, 0);
    this.clockRoseNs = NEVER_NS;
    this.clockFellNs = NEVER_NS;
    this.dataChangedNs = NEVER_NS;
    this.loadRoseNs = NEVER_NS;
    this.restart();
  }

  restart() {
    const chips = this.drive.clocks / WORD_BITS;
    this.chain = new Chain(this.drive.clocks);
    this.words = new Uint16Array(this.drive.clocks);
    /** The registers of each chip, the farthest first. */
    this.chips = Array.from({ length: chips }, () => new Int16Array(16).fill(UNWRITTEN));
    this.unshown = false;
    /** Since when some chip has run without its set-up or its digits. */
    this.unfitNs = Infinity;
  }

  get running() {
    return this.chips.every(isRunning);
  }

  step(word, changed) {
    const ns = this.changeNs;
    if (changed & this.dataPins) {
      this.dataChangedNs = ns;
    }
    if (word & changed & PIN_CLOCK) {
      this.needs('clock-rate', 'a clock period', ns - this.clockRoseNs, CLOCK_PERIOD_NS, ns);
      this.needs('pulse-width', 'the low time of the clock', ns - this.clockFellNs, PULSE_NS, ns);
      this.needs('data-setup', 'the data set-up time', ns - this.dataChangedNs, DATA_SETUP_NS, ns);
      this.clockRoseNs = ns;
      this.chain.shift((word >> DATA_SHIFT) & 1);
    } else if (changed & PIN_CLOCK) {
      this.needs('pulse-width', 'a clock pulse', ns - this.clockRoseNs, PULSE_NS, ns);
      this.clockFellNs = ns;
    }
    if (word & changed & PIN_LATCH) {
      this.loadRoseNs = ns;
      this.#load(ns);
    } else if (changed & PIN_LATCH) {
      this.needs('pulse-width', 'a LOAD pulse', ns - this.loadRoseNs, PULSE_NS, ns);
    }
  }

  #load(ns) {
    const fresh = this.chain.copyTo(this.words);
    if (fresh === 0) {
      return;
    }
    if (fresh < this.drive.clocks) {
      this.fault('short-row', ns, `LOAD rose after ${fresh} of ${this.drive.clocks} clocks`);
    }
    const wasRunning = this.running;
    let register = 0;
    this.chips.forEach((registers, chip) => {
      const word = wordAt(this.words, chip * WORD_BITS, 0);
      register = (word >> 8) & 15;
      registers[register] = word & 0xff;
    });
    this.unfitNs = this.#whyNotFit() ? Math.min(this.unfitNs, ns) : Infinity;
    this.unshown ||= register >= 1 && register <= DIGITS;
    if (register === this.drive.addresses || !wasRunning) {
      this.#show(ns);
    }
  }

  settle(ns) {
    if (this.unshown && ns - this.loadRoseNs > QUIET_NS) {
      this.#show(this.loadRoseNs);
    }
    if (ns - this.unfitNs > MAX_LIT_NS) {
      this.violations.add('row-left-lit', ns, this.#whyNotFit()[1]);
    }
  }

  /** A chip powers up stopped, with decoding and the test off, one digit scanned, and any digits. */
  #whyNotFit() {
    const { addresses } = this.drive;
    const running = this.chips.filter(isRunning);
    const setUp = (registers) =>
      registers[DECODE] <= 0 && registers[TEST] <= 0 && registers[SCAN_LIMIT] === addresses - 1;
    if (!running.every(setUp)) {
      return ['not-set-up', 'the chips run with a wrong decode, scan or test mode'];
    }
    if (running.some((registers) => registers.subarray(1, 1 + addresses).includes(UNWRITTEN))) {
      return ['lit-before-latch', 'the chips run before all digits are written'];
    }
    return null;
  }

  #show(ns) {
    const { addresses, clocks } = this.drive;
    this.unshown = false;
    if (!this.running) {
      return;
    }
    const fault = this.#whyNotFit();
    if (fault) {
      this.fault(fault[0], ns, fault[1]);
      return;
    }
    const fields = Uint16Array.from({ length: addresses * clocks }, (_, at) => {
      const digit = 1 + Math.floor(at / clocks);
      const word = (digit << 8) | this.chips[Math.floor((at % clocks) / WORD_BITS)][digit];
      return (word >> (WORD_BITS - 1 - (at % WORD_BITS))) & 1;
    });
    this.show(fields, ns);
  }

  levelOf(fields, { address, slot }) {
    return fields[address * this.drive.clocks + (slot >> 3) * WORD_BITS + 8 + (slot & 7)];
  }

  /** The intensity register gives from 1/32 to 31/32 of each digit's time. */
  get duty() {
    return this.running ? (2 * (Math.max(0, this.chips[0][INTENSITY]) & 15) + 1) / 32 : 0;
  }

  lightOf(led) {
    return (this.levelOf(this.shownFields, led) * this.duty) / this.drive.addresses;
  }

  figures() {
    return { refresh_hz: this.running ? SCAN_HZ : 0, duty: this.duty };
  }
}
