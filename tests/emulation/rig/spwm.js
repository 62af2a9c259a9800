// Chains of S-PWM chips at their pins: commands, the two frame buffers, and which of the chips'
// lines lands on which row. They stay dark until a VSYNC finds their registers right.
import { Chain, MAX_LIT_NS, NEVER_NS, wordAt } from './panel.js';
import { ADDRESS_PINS, DATA_SHIFT, PIN_A, PIN_CLOCK, PIN_LATCH, PIN_OE } from './pins.js';
import { createRowDecoder } from './row-decoder.js';
import { describedChip } from './spwm-chips.js';
import { CHANNELS, WORD_BITS, withPlaneFrames } from './spwm-frames.js';
import { SpwmRegisters } from './spwm-registers.js';
import { PulseTrain, RowPulse } from './spwm-rows.js';

const DATA_LATCH = 1;

/** From this address scheme on, A clocks a shift register. */
const FIRST_SHIFTED_SCHEME = 2;

/** Quoted for the DP3364S and for the DP32020A row chip. */
const CLOCK_PERIOD_NS = 1e3 / 25;
const ROW_CLOCK_NS = 500;

/** None is known for these chips, so they have the MBI5153's. */
const PULSE_NS = 12;
const DATA_SETUP_NS = 5;
const DATA_HOLD_NS = 6;
const LE_SETUP_NS = 8;
const LE_HOLD_NS = 8;

export class SpwmPanel extends withPlaneFrames() {
  /** `chip` is one of `SPWM_CHIPS`, or like them. */
  constructor(pack, chip = describedChip(pack)) {
    super(pack, 0);
    this.chip = chip;
    const { preActive, prepare, outputsOn, outputsOff, others } = chip;
    this.bareCommands = [preActive, prepare, outputsOn, outputsOff, ...others];
    this.frameLatches = this.drive.addresses * CHANNELS;
    this.clockPeriodNs = Math.max(CLOCK_PERIOD_NS, 1e6 / this.drive.maxClockKhz);
    this.rowClockPin = this.drive.scheme >= FIRST_SHIFTED_SCHEME ? PIN_A : 0;
    this.restart();
  }

  restart() {
    const { addresses, clocks, lanes, scheme } = this.drive;
    this.clockRoseNs = NEVER_NS;
    this.clockFellNs = NEVER_NS;
    this.leRoseNs = NEVER_NS;
    this.oeChangedNs = NEVER_NS;
    this.oeRoseNs = NEVER_NS;
    this.dataChangedNs = NEVER_NS;
    this.rowClockRoseNs = NEVER_NS;
    this.lineNs = NEVER_NS;
    this.longestRowNs = 0;
    this.sweepNs = NEVER_NS;
    this.oeHigh = false;
    this.leClocks = 0;
    this.latches = 0;
    this.chain = new Chain(clocks);
    // Memory powers up with every LED on, the worst case.
    this.front = new Uint16Array(this.frameLatches * clocks).fill(this.laneMask);
    this.back = this.front.slice();
    this.frontIsLoaded = false;
    const fault = (rule, detail) => this.fault(rule, this.changeNs, detail);
    this.registers = new SpwmRegisters(this.chip, lanes, fault);
    this.outputsOn = this.chip.outputsOn === 0;
    this.scanning = false;
    this.decodeRow = createRowDecoder(scheme, addresses);
    this.row = this.decodeRow(this.word, 0);
    /** For each row, the line that lit it in this sweep, or -1; and the same for the picture. */
    this.lineOnRow = new Int8Array(addresses);
    this.shownLines = null;
    this.rows = this.chip.rowPulse ? new RowPulse(this) : new PulseTrain(this);
  }

  /** Of changes at one instant, OE's fall is taken before the address and its rise after. */
  step(word, changed) {
    const ns = this.changeNs;
    if (changed & this.dataPins) {
      this.needs('data-hold', 'the data hold time', ns - this.clockRoseNs, DATA_HOLD_NS, ns);
      this.dataChangedNs = ns;
    }
    if (changed & ~word & PIN_OE) {
      this.#oeEdge(false);
    }
    if (changed & ADDRESS_PINS) {
      this.#addressChanges(word, changed);
    }
    if (changed & word & PIN_OE) {
      this.#oeEdge(true);
    }
    if (changed & PIN_LATCH) {
      this.#leEdge(word);
    }
    if (changed & word & PIN_CLOCK) {
      this.#clockRises(word);
    } else if (changed & PIN_CLOCK) {
      this.needs('pulse-width', 'a clock pulse', ns - this.clockRoseNs, PULSE_NS, ns);
      this.clockFellNs = ns;
    }
  }

  #clockRises(word) {
    const ns = this.changeNs;
    this.needs('clock-rate', 'a clock period', ns - this.clockRoseNs, this.clockPeriodNs, ns);
    this.needs('pulse-width', 'the low time of the clock', ns - this.clockFellNs, PULSE_NS, ns);
    this.needs('data-setup', 'the data set-up time', ns - this.dataChangedNs, DATA_SETUP_NS, ns);
    if (this.chip.rowPulse) {
      this.needs('data-setup', "OE's set-up time", ns - this.oeChangedNs, DATA_SETUP_NS, ns);
    }
    if (word & PIN_LATCH) {
      this.needs('le-setup', 'the LE set-up time', ns - this.leRoseNs, LE_SETUP_NS, ns);
      this.leClocks++;
    }
    this.clockRoseNs = ns;
    this.chain.shift((word >> DATA_SHIFT) & this.laneMask);
    if (this.scanning) {
      this.rows.clock();
    }
  }

  #oeEdge(high) {
    const ns = this.changeNs;
    this.needs('pulse-width', 'a phase of OE', ns - this.oeChangedNs, PULSE_NS, ns);
    if (high) {
      this.needs('gclk-rate', 'a period of OE', ns - this.oeRoseNs, CLOCK_PERIOD_NS, ns);
      this.oeRoseNs = ns;
    } else if (this.chip.rowPulse) {
      this.needs('data-hold', "OE's hold time", ns - this.clockRoseNs, DATA_HOLD_NS, ns);
    }
    this.oeChangedNs = ns;
    this.oeHigh = high;
    if (this.scanning && high) {
      this.rows.rise(ns);
    } else if (this.scanning) {
      this.rows.fall(ns);
    }
  }

  #addressChanges(word, changed) {
    const ns = this.changeNs;
    if (changed & word & this.rowClockPin) {
      this.rowClockRoseNs = ns;
    } else if (changed & this.rowClockPin) {
      this.needs('row-clock', 'a pulse on A', ns - this.rowClockRoseNs, ROW_CLOCK_NS, ns);
    }
    const before = this.row;
    this.row = this.decodeRow(word, changed);
    if (this.scanning && this.row !== before) {
      this.rows.rowChanges(ns);
    }
  }

  #leEdge(word) {
    const ns = this.changeNs;
    this.needs('le-hold', 'the LE hold time', ns - this.clockRoseNs, LE_HOLD_NS, ns);
    if (word & PIN_LATCH) {
      this.leRoseNs = ns;
      this.leClocks = 0;
    } else {
      this.#obey(this.leClocks, ns);
      this.chain.fresh = 0;
    }
  }

  #obey(command, ns) {
    const { chip, registers } = this;
    if (command === DATA_LATCH) {
      registers.close();
      this.#takeWords(this.back, (this.latches++ % this.frameLatches) * this.drive.clocks, ns);
    } else if (command === chip.vsync) {
      registers.close();
      this.#vsync(ns);
    } else if (registers.isWrite(command)) {
      this.#writeRegister(command, ns);
    } else if (command === 0 || !this.bareCommands.includes(command)) {
      this.fault('unknown-command', ns, `LE was high for ${command} clocks`);
    } else {
      if (command === chip.outputsOn || command === chip.outputsOff) {
        this.#switchOutputs(command === chip.outputsOn, ns);
      }
      registers.note(command);
    }
  }

  #switchOutputs(on, ns) {
    if (this.registers.isPreActive) {
      this.outputsOn = on;
      this.scanning &&= on;
    } else {
      this.fault('pre-active', ns, 'the outputs were switched with no pre-active just before');
    }
  }

  #takeWords(target, at, ns) {
    const fresh = this.chain.copyTo(target, at);
    if (fresh < this.drive.clocks) {
      this.fault('short-row', ns, `a word for each chip had only ${fresh} clocks`);
    }
  }

  #writeRegister(command, ns) {
    const fields = new Uint16Array(this.drive.clocks);
    this.#takeWords(fields, 0, ns);
    if (fields.some((field, at) => field !== fields[at % WORD_BITS])) {
      this.fault('register-value', ns, 'the chips of a lane got different register values');
      return;
    }
    const words = Array.from({ length: this.drive.lanes }, (_, lane) => wordAt(fields, 0, lane));
    this.registers.write(command, words);
  }

  /** One driver sends frames with no VSYNC between them, and VSYNCs with no frame. */
  #vsync(ns) {
    const isWhole = this.latches % this.frameLatches === 0;
    if (!isWhole) {
      this.fault('latch-count', ns, `a frame had ${this.latches} of ${this.frameLatches} latches`);
    }
    if (this.latches > 0) {
      [this.front, this.back] = [this.back, this.front];
      this.frontIsLoaded = isWhole || !this.joinedLate;
    }
    this.latches = 0;
    this.rows.vsync();
    this.shownLines = null;
    this.sweepNs = NEVER_NS;
    this.lineNs = this.scanning ? this.lineNs : ns;
    const whyDark = this.outputsOn
      ? this.registers.whyDark(this.drive.addresses)
      : 'outputs are off';
    this.scanning = whyDark === '' && (this.frontIsLoaded || !this.joinedLate);
    if (this.scanning && !this.frontIsLoaded) {
      this.fault('lit-before-latch', ns, 'the chips came on before they had a frame');
    } else if (whyDark && this.frontIsLoaded && this.front.some(Boolean)) {
      this.fault('not-set-up', ns, `a picture stayed dark: ${whyDark}`);
    }
  }

  checkRow(line, row = this.row) {
    if (row !== line) {
      const where = row < 0 ? 'no row, or on many' : `row ${row}`;
      this.fault('row-drift', this.changeNs, `the chips show line ${line} on ${where}`);
    }
  }

  lightLine(line) {
    this.longestRowNs = Math.max(this.longestRowNs, this.changeNs - this.lineNs);
    this.lineNs = this.changeNs;
    if (this.row >= 0) {
      this.lineOnRow[this.row] = line;
    }
  }

  startSweep() {
    this.sweepNs = this.changeNs;
    this.lineOnRow.fill(-1);
  }

  /** A picture counts once a whole sweep has lit it, each line on the row where it fell. */
  endSweep() {
    const { lineOnRow, front } = this;
    if (this.sweepNs === NEVER_NS) {
      return;
    }
    this.refreshes.push({ ns: this.sweepNs, endNs: this.changeNs, rowNs: this.longestRowNs });
    this.longestRowNs = 0;
    if (this.shownLines?.every((line, row) => line === lineOnRow[row])) {
      return;
    }
    this.shownLines = lineOnRow.slice();
    const size = CHANNELS * this.drive.clocks;
    const fields = new Uint16Array(front.length);
    lineOnRow.forEach((line, row) => {
      if (line >= 0) {
        fields.set(front.subarray(line * size, (line + 1) * size), row * size);
      }
    });
    this.show(fields, this.sweepNs);
  }

  settle(ns) {
    // A board that is reset lets go of its pins, and can do no more.
    const isDriven = this.scanning && this.word !== this.idleWord;
    if (isDriven && ns - this.lineNs > MAX_LIT_NS && this.front.some(Boolean)) {
      this.violations.add('row-left-lit', ns, 'the rows stopped under a picture');
    }
  }

  figures(refreshes) {
    const longestNs = refreshes.reduce((longest, { rowNs }) => Math.max(longest, rowNs), 0);
    return { longest_row_ns: Math.round(longestNs) };
  }
}
