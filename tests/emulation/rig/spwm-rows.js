// How S-PWM chips step through their lines. They count OE's pulses and cannot see the address, so
// a miscount puts their lines on the wrong rows. Both classes call back to their panel:
// `lightLine(line)` for the row that is selected now, `startSweep()` and `endSweep()`.
import { NEVER_NS } from './panel.js';

/** An address that may be late has this many clocks after its pulse. One driver takes 3. */
const LATE_ADDRESS_CLOCKS = 8;

/** The share of a line for which its row must stay selected. The drivers give 3/4 or more. */
const LEAST_STAY = 0.5;

/** A line lasts for a number of pulses, counted from VSYNC. */
export class PulseTrain {
  fellNs = NEVER_NS;

  constructor(panel) {
    this.panel = panel;
    this.chip = panel.chip;
    this.vsync();
  }

  vsync() {
    this.line = 0;
    this.pulses = 0;
    this.length = this.chip.firstPulses[0];
    this.clocked = false;
  }

  clock() {
    this.clocked = true;
  }

  rise(ns) {
    const { panel } = this;
    if (this.pulses === 0) {
      panel.needs(
        'dead-time',
        'the rest between rows',
        ns - this.fellNs,
        panel.drive.deadTimeNs,
        ns,
      );
      if (this.line === 0) {
        panel.startSweep();
      }
    }
    panel.checkRow(this.line);
    if (++this.pulses === this.length >> 1) {
      panel.lightLine(this.line);
    }
  }

  fall(ns) {
    this.fellNs = ns;
    if (this.pulses < this.length) {
      return;
    }
    if (this.chip.needsIdleClock && !this.clocked) {
      this.panel.fault('idle-clock', ns, 'a row passed with no data clock');
    }
    this.clocked = false;
    this.pulses = 0;
    this.length = this.chip.pulses;
    this.line = (this.line + 1) % this.panel.drive.addresses;
    if (this.line === 0) {
      this.panel.endSweep();
    }
  }

  rowChanges(ns) {
    if (this.panel.oeHigh) {
      this.panel.fault('address-while-lit', ns, 'the row changed with OE high');
    }
  }
}

/** A short pulse starts the next line and a wide one line 0. The data clock times all of it. */
export class RowPulse {
  #clocks = 0;
  #roseAt = 0;
  #rowAtRise = 0;
  #lastPulseAt = 0;
  #lightAt = -1;
  /** When the address left the row of the line in hand. */
  #leftAt = Infinity;

  constructor(panel) {
    this.panel = panel;
    this.chip = panel.chip;
    this.vsync();
  }

  /** The chips then wait for a wide pulse. */
  vsync() {
    if (this.line === this.panel.drive.addresses - 1 && this.#lightAt < 0) {
      this.panel.endSweep();
    }
    this.line = -1;
    this.#lightAt = -1;
  }

  clock() {
    if (++this.#clocks === this.#lightAt) {
      this.#lightAt = -1;
      this.panel.checkRow(this.line);
      this.panel.lightLine(this.line);
    }
  }

  rise() {
    this.#roseAt = this.#clocks;
    this.#rowAtRise = this.panel.row;
  }

  fall(ns) {
    const { chip, panel } = this;
    const width = this.#clocks - this.#roseAt;
    const isFirst = chip.firstPulses.includes(width);
    if (!isFirst && (width !== chip.pulses || this.line < 0)) {
      const which = this.line < 0 ? 'the first pulse after VSYNC' : 'a row pulse';
      panel.fault('row-pulse', ns, `${which} was ${width} clocks wide`);
      return;
    }
    const period = this.#roseAt - this.#lastPulseAt;
    if (this.line >= 0 && period < chip.leastRowClocks) {
      panel.fault('row-period', ns, `a row had ${period} clocks, under ${chip.leastRowClocks}`);
    }
    const stayed = this.#leftAt - this.#lastPulseAt;
    if (this.line >= 0 && stayed < period * LEAST_STAY) {
      panel.fault(
        'row-early',
        ns,
        `the address moved on after ${stayed} of a row's ${period} clocks`,
      );
    }
    this.#leftAt = Infinity;
    this.#lastPulseAt = this.#roseAt;
    this.#startLine(isFirst && (width !== chip.pulses || this.line < 0));
  }

  #startLine(isFirst) {
    const { panel } = this;
    const wasLast = this.line === panel.drive.addresses - 1;
    if (wasLast) {
      panel.endSweep();
    }
    this.line = isFirst || wasLast ? 0 : this.line + 1;
    if (this.line === 0) {
      panel.startSweep();
    }
    if (!this.chip.lateAddress) {
      panel.checkRow(this.line, this.#rowAtRise);
    }
    this.#lightAt = this.#clocks + LATE_ADDRESS_CLOCKS;
  }

  rowChanges(ns) {
    if (this.panel.oeHigh && !this.chip.lateAddress) {
      this.panel.fault('address-while-lit', ns, 'the row changed during its pulse');
    } else if (this.#lightAt < 0) {
      this.#leftAt = Math.min(this.#leftAt, this.#clocks);
    }
  }
}
