// A chain of shift registers with a latch, a row decoder and OE, at its pins.
import { Chain, MAX_LIT_NS, NEVER_NS, Panel, wordAt } from './panel.js';
import { ADDRESS_PINS, DATA_SHIFT, PIN_CLOCK, PIN_LATCH, PIN_OE } from './pins.js';
import { MANY_ROWS, NO_ROW, addressLines, createRowDecoder } from './row-decoder.js';
import { STOPPED_NS, Scan } from './scan.js';

const DATA_SETUP_NS = 5;
const BLANK_CLOCKS = 2;

/** The least clock and latch pulse of a 74HC595 on 5 V, and of most constant-current sinks. */
const PULSE_NS = 20;

/** The least OE pulse, where the profile gives none. */
const ENABLE_NS = 70;

export class ShiftRegisterPanel extends Panel {
  constructor(pack) {
    super(pack, pack.drive.enableHigh ? 0 : PIN_OE);
    this.clockNs = 1e6 / this.drive.maxClockKhz;
    this.pulseNs = Math.min(PULSE_NS, this.clockNs / 2);
    this.enableNs = this.drive.gclkHighNs || ENABLE_NS;
    /** What slow edges take off every pulse. */
    this.pulseLossNs = 0;
    this.spareLines = ADDRESS_PINS & ~addressLines(this.drive.scheme, this.drive.addresses);
    this.longestLitNs = 0;
    this.restart();
  }

  restart() {
    const { drive } = this;
    this.chain = new Chain(drive.clocks);
    this.scan = new Scan(this);
    this.decodeRow = createRowDecoder(drive.scheme, drive.addresses);
    this.row = this.decodeRow(this.word, 0);
    this.missingSetup = new Set(drive.setup.filter((setup) => setup.latchClocks !== drive.latchClocks));
    this.lit = Boolean(this.word & PIN_OE) === drive.enableHigh;
    this.fit = false;
    this.latched = false;
    this.latchedWhileDark = false;
    this.latchClocks = 0;
    this.setUpRowDue = false;
    this.freshClocks = 0;
    this.clockRoseNs = NEVER_NS;
    this.dataChangedNs = NEVER_NS;
    this.rowChangedNs = NEVER_NS;
    this.clockFellNs = NEVER_NS;
    this.latchRoseNs = NEVER_NS;
    this.enableChangedNs = this.lit ? this.changeNs : NEVER_NS;
  }

  #needsPulse(what, fromNs, leastNs, ns) {
    this.needs('pulse-width', what, ns - fromNs - this.pulseLossNs, leastNs, ns);
  }

  step(word, changed) {
    const ns = this.changeNs;
    if (changed & this.dataPins) {
      this.dataChangedNs = ns;
    }
    if (changed & PIN_CLOCK && Boolean(word & PIN_CLOCK) !== this.drive.fallingClock) {
      this.needs('clock-rate', 'a clock period', ns - this.clockRoseNs, this.clockNs, ns);
      this.needs('data-setup', 'the data set-up time', ns - this.dataChangedNs, DATA_SETUP_NS, ns);
      this.#needsPulse('the low time of the clock', this.clockFellNs, this.pulseNs, ns);
      this.clockRoseNs = ns;
      this.chain.shift((word >> DATA_SHIFT) & this.laneMask);
      this.latchClocks += word & PIN_LATCH ? 1 : 0;
    } else if (changed & PIN_CLOCK && word !== this.idleWord) {
      this.#needsPulse('a clock pulse', this.clockRoseNs, this.pulseNs, ns);
      this.clockFellNs = ns;
    }
    if (changed & (ADDRESS_PINS | PIN_OE | PIN_LATCH)) {
      this.#control(word, changed, ns);
    }
  }

  #control(word, changed, ns) {
    const enabled = Boolean(word & PIN_OE) === this.drive.enableHigh;
    // At a reset all pins let go at once, which is no fault.
    const exposed = enabled || (this.lit && word !== this.idleWord);
    if (this.lit && !enabled) {
      this.#blank(ns);
    }
    if (word & this.spareLines) {
      this.violations.add('spare-line', ns, 'an address line that the panel lacks was driven high');
    }
    if (changed & PIN_LATCH) {
      this.#latchEdge(word & PIN_LATCH, exposed, ns);
    }
    const row = changed & ADDRESS_PINS ? this.decodeRow(word, changed) : this.row;
    if (row !== this.row) {
      if (exposed) {
        this.violations.add('address-while-lit', ns, 'the row address changed with OE on');
      }
      this.row = row;
      this.rowChangedNs = ns;
    }
    if (enabled && !this.lit) {
      this.#unblank(ns);
    }
  }

  /** The data is taken as the pulse ends, when its count of clocks says what it was for. */
  #latchEdge(high, exposed, ns) {
    if (high) {
      if (exposed) {
        this.violations.add('latch-while-lit', ns, 'the latch rose with OE on');
      }
      this.rowAtLatch = this.row;
      this.latchRoseNs = ns;
      return;
    }
    this.#needsPulse('a latch pulse', this.latchRoseNs, this.pulseNs, ns);
    const clocks = this.latchClocks;
    this.latchClocks = 0;
    const forRow = clocks === this.drive.latchClocks;
    if (!forRow && this.drive.setup.some(({ latchClocks }) => latchClocks === clocks)) {
      this.#writeRegister(clocks, ns);
      return;
    }
    if (!forRow) {
      this.fault('clock-during-latch', ns, `${clocks} clocks came with the latch high`);
    }
    if (this.setUpRowDue) {
      this.setUpRowDue = false;
      this.chain.fresh = 0;
      return;
    }
    this.freshClocks = this.chain.copyTo(this.scan.nextShowing(this.rowAtLatch, ns));
    this.latched = true;
    this.latchedWhileDark = true;
  }

  /** FM6126A and the like: every chip on each of the word's lanes must have got it. */
  #writeRegister(clocks, ns) {
    const fields = new Uint16Array(this.drive.clocks);
    this.chain.copyTo(fields);
    // A DP3246's set-up has a dark row before its registers and one after. Neither is a plane.
    const latches = this.drive.setup.map(({ latchClocks }) => latchClocks);
    if (latches.includes(this.drive.latchClocks)) {
      this.scan.forgetUnlit();
      this.setUpRowDue = latches[latches.lastIndexOf(clocks) + 1] === this.drive.latchClocks;
    }
    for (const setup of this.drive.setup.filter(({ latchClocks }) => latchClocks === clocks)) {
      let good = true;
      for (let lane = 0; lane < this.drive.lanes; lane++) {
        for (let at = fields.length - 16; at >= 0 && (setup.laneMask >> lane) & 1; at -= 16) {
          good &&= wordAt(fields, at, lane) === setup.word;
        }
      }
      if (good) {
        this.missingSetup.delete(setup);
      } else {
        this.missingSetup.add(setup);
        this.fault('set-up-word', ns, `a wrong word came with ${clocks} latch clocks`);
      }
    }
  }

  #unblank(ns) {
    const darkNs = ns - this.enableChangedNs;
    this.needs('dead-time', 'the dead time', ns - this.rowChangedNs, this.drive.deadTimeNs, ns);
    if (this.latchedWhileDark) {
      this.needs('latch-blanking', 'the blanking', darkNs, BLANK_CLOCKS * this.clockNs, ns);
    }
    const fault = this.#whyNotFit();
    if (fault) {
      this.fault(fault[0], ns, fault[1]);
    }
    if (darkNs > STOPPED_NS) {
      this.scan.abandon();
    }
    this.lit = true;
    this.litRow = this.row;
    this.fit = !fault || fault[0] === 'short-row';
    this.latchedWhileDark = false;
    this.enableChangedNs = ns;
  }

  #whyNotFit() {
    if (!this.latched || this.word & PIN_LATCH) {
      return ['lit-before-latch', 'OE came on before a row had been latched'];
    }
    if (this.missingSetup.size > 0) {
      return ['not-set-up', 'OE came on before the chips had their set-up words'];
    }
    if (this.row === MANY_ROWS || this.row === NO_ROW) {
      return ['row-select', 'OE came on without exactly one row selected'];
    }
    if (this.freshClocks > 0 && this.freshClocks < this.drive.clocks) {
      return ['short-row', `a row had ${this.freshClocks} of its ${this.drive.clocks} clocks`];
    }
    return null;
  }

  #blank(ns) {
    this.settle(ns);
    if (this.fit && this.word !== this.idleWord) {
      this.#needsPulse('an OE pulse', this.enableChangedNs, this.enableNs, ns);
    }
    if (this.fit) {
      this.scan.addLight(this.litRow, this.enableChangedNs, ns);
    }
    this.lit = false;
    this.enableChangedNs = ns;
  }

  settle(ns) {
    const litNs = this.lit ? ns - this.enableChangedNs : 0;
    this.longestLitNs = Math.max(this.longestLitNs, litNs);
    if (litNs > MAX_LIT_NS && this.drive.addresses > 1) {
      this.violations.add('row-left-lit', ns, `row address ${this.row} stayed lit`);
    }
  }

  #isOn(fields, { lane, address, slot }, plane) {
    const { planes, clocks } = this.drive;
    return ((fields[(address * planes + plane) * clocks + slot] ^ this.darkField) >> lane) & 1;
  }

  levelOf(fields, led) {
    let level = 0;
    for (let plane = 0; plane < this.drive.planes; plane++) {
      level |= this.#isOn(fields, led, plane) << plane;
    }
    return level / (2 ** this.drive.planes - 1);
  }

  lightOf(led) {
    const { planes } = this.drive;
    const { ns, endNs, litNs } = this.refreshes.at(-1);
    let sumNs = 0;
    for (let plane = 0; plane < planes; plane++) {
      sumNs += this.#isOn(this.shownFields, led, plane) * litNs[led.address * planes + plane];
    }
    return sumNs / (endNs - ns);
  }

  figures(refreshes) {
    return { ...this.scan.figures(refreshes), longest_lit_ns: Math.round(this.longestLitNs) };
  }
}
