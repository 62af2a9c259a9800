// Chains of MBI5153 drivers at their pins: commands, registers, the two frame buffers, the count of
// GCLK pulses that steps through the scan lines, and the datasheet's timing.
import { Chain, MAX_LIT_NS, NEVER_NS, Panel, packFields, wordAt } from './panel.js';
import { ADDRESS_PINS, DATA_SHIFT, PIN_CLOCK, PIN_LATCH, PIN_OE, SECOND } from './pins.js';
import { createRowDecoder } from './row-decoder.js';

const CHANNELS = 16;
const WORD_BITS = 16;
const BINARY = 0;

/** Commands, by the DCLK rises that LE spans. */
const LATCH = 1;
const VSYNC = 2;
const VSYNC_LONG = 3;
const WRITE_CONFIG_1 = 4;
const WRITE_CONFIG_2 = 8;
const SOFT_RESET = 10;
const PRE_ACTIVE = 14;

const CONFIG_1_MULTIPLIER = 1 << 6;
const CONFIG_1_GAIN = 0x3f;
const CONFIG_2_DOUBLE_REFRESH = 1 << 10;
const GREY_PULSES = 512;

const DCLK_PERIOD_NS = 1e3 / 30;
const GCLK_PERIOD_NS = 1e3 / 33;
const MULTIPLIED_GCLK_PERIOD_NS = 1e3 / 16.6;
const MULTIPLIED_MIN_DUTY = 0.4;
/** GCLK that is low for this many times its high phase has paused, which is allowed. */
const PAUSE_PHASES = 8;
const PULSE_NS = 12;
const DATA_SETUP_NS = 5;
const DATA_HOLD_NS = 6;
const LE_SETUP_NS = 8;
const LE_HOLD_NS = 8;
const LE_TO_DCLK_NS = 50;
const DEAD_HIGH_NS = 300;
const DEAD_LOW_NS = 1200;
const LOW_BEFORE_VSYNC_NS = 300;
const GCLKS_BEFORE_VSYNC = 50;
const MIN_GCLKS_PER_DCLK = 0.2;

/** A tile that is plugged in late must not wait longer for its registers. */
const REWRITE_NS = 10 * SECOND;

/** Below the least gain, a board dims by halving every word; 1/255 needs no more than this. */
const MAX_HALVINGS = 8;

/** The output current, as a share of what the chip's resistor sets. */
export function currentGain(config1) {
  const steps = config1 & 0x1f;
  return config1 & 0x20 ? (33 + 3 * steps) / 65 : (32 + 3 * steps) / 256;
}

export class Mbi5153Panel extends Panel {
  /** `chainClocks` is 16 for each chip of a lane. */
  constructor(pack, chainClocks = pack.drive.clocks / CHANNELS) {
    super(pack, 0);
    this.chainClocks = chainClocks;
    this.frameLatches = this.drive.addresses * CHANNELS;
    this.dclkPeriodNs = Math.max(DCLK_PERIOD_NS, 1e6 / this.drive.maxClockKhz);
    /** The whole sweeps that each frame got, from one VSYNC to the next. */
    this.frameSweeps = [];
    this.halvings = 0;
    this.quietFromNs = NEVER_NS;
    this.sweepStartNs = NEVER_NS;
    this.restart();
  }

  restart() {
    // A pulse that a power cut ends early is no fault of the board's.
    this.dclkRoseNs = NEVER_NS;
    this.dclkFellNs = NEVER_NS;
    this.gclkRoseNs = NEVER_NS;
    this.gclkFellNs = NEVER_NS;
    this.gclkHighNs = Infinity;
    this.leRoseNs = NEVER_NS;
    this.leFellNs = NEVER_NS;
    this.dataChangedNs = NEVER_NS;
    this.chain = new Chain(this.chainClocks);
    this.front = new Uint16Array(this.frameLatches * this.chainClocks);
    this.decodeRow = createRowDecoder(this.drive.scheme, this.drive.addresses);
    this.row = this.#rowOf(this.word, 0);
    this.back = new Uint16Array(this.front.length);
    /** The value of each register on each lane, once written. */
    this.config1 = null;
    this.config2 = null;
    this.writtenNs = [0, 0];
    this.leClocks = 0;
    this.preActive = false;
    this.wasReset = false;
    this.pulsesPerLine = 0;
    this.multiplied = false;
    this.gclks = 0;
    this.gclksAtLatch = 0;
    this.gclksAtLine = 0;
    this.#stopScanning();
  }

  /** A binary address counts whole, so that a line which the panel lacks may not go high. */
  #rowOf(word, changed) {
    return this.drive.scheme === BINARY ? word & ADDRESS_PINS : this.decodeRow(word, changed);
  }

  #stopScanning() {
    this.scanning = false;
    this.latches = 0;
    this.line = 0;
    this.pulses = 0;
    this.sweeps = 0;
  }

  step(word, changed) {
    const ns = this.changeNs;
    if (changed & this.dataPins) {
      this.needs('data-hold', 'the data hold time', ns - this.dclkRoseNs, DATA_HOLD_NS, ns);
      this.dataChangedNs = ns;
    }
    const rowBefore = this.row;
    if (changed & ADDRESS_PINS) {
      this.row = this.#rowOf(word, changed);
    }
    if (changed & PIN_OE) {
      if (word & PIN_OE) {
        this.#gclkRises();
      } else {
        this.gclkHighNs = ns - this.gclkRoseNs;
        this.gclkFellNs = ns;
      }
    }
    if (changed & PIN_LATCH) {
      this.#leEdge(word, ns);
    }
    if (changed & PIN_CLOCK) {
      if (word & PIN_CLOCK) {
        this.#dclkRises(word);
      } else {
        this.needs('pulse-width', 'a DCLK pulse', ns - this.dclkRoseNs, PULSE_NS, ns);
        this.dclkFellNs = ns;
      }
    }
    if (this.row !== rowBefore && this.scanning) {
      this.#addressChanges(word, ns);
    }
  }

  #dclkRises(word) {
    const ns = this.changeNs;
    this.needs('clock-rate', 'a DCLK period', ns - this.dclkRoseNs, this.dclkPeriodNs, ns);
    this.needs('pulse-width', 'the low time of DCLK', ns - this.dclkFellNs, PULSE_NS, ns);
    this.needs('data-setup', 'the data set-up time', ns - this.dataChangedNs, DATA_SETUP_NS, ns);
    this.needs('le-to-dclk', 'the time from LE to DCLK', ns - this.leFellNs, LE_TO_DCLK_NS, ns);
    if (word & PIN_LATCH) {
      this.needs('le-setup', 'the LE set-up time', ns - this.leRoseNs, LE_SETUP_NS, ns);
      this.leClocks++;
    }
    this.dclkRoseNs = ns;
    this.chain.shift((word >> DATA_SHIFT) & this.laneMask);
  }

  #gclkRises() {
    const ns = this.changeNs;
    const lowNs = ns - this.gclkFellNs;
    const periodNs = ns - this.gclkRoseNs;
    const leastNs = this.multiplied ? MULTIPLIED_GCLK_PERIOD_NS : GCLK_PERIOD_NS;
    this.needs('gclk-rate', 'a GCLK period', periodNs, leastNs, ns);
    this.needs('pulse-width', 'a GCLK phase', Math.min(lowNs, this.gclkHighNs), PULSE_NS, ns);
    this.gclkRoseNs = ns;
    this.gclks = (this.gclks + 1) & 0x3fffffff;
    if (!this.scanning) {
      return;
    }
    if (this.pulses === 0 || this.pulses === this.pulsesPerLine) {
      this.#startLine(lowNs, ns);
    } else if (this.multiplied && lowNs < this.gclkHighNs * PAUSE_PHASES) {
      // With the multiplier both edges count, so they must be evenly spaced.
      const phaseNs = Math.min(lowNs, this.gclkHighNs);
      this.needs('gclk-duty', 'a GCLK phase', phaseNs, periodNs * MULTIPLIED_MIN_DUTY, ns);
    }
    this.pulses++;
  }

  #startLine(lowNs, ns) {
    if (this.pulses === 0) {
      this.needs('vsync-wait', 'the wait after VSYNC', ns - this.quietFromNs, DEAD_LOW_NS, ns);
    } else {
      this.needs('dead-time', 'the dead-time pulse', this.gclkHighNs, DEAD_HIGH_NS, ns);
      this.needs('dead-time', 'the low part of the dead time', lowNs, DEAD_LOW_NS, ns);
      this.#endLine(ns);
    }
    if (this.line === 0) {
      this.sweepStartNs = ns;
    }
    if (this.row !== this.line) {
      const detail = `the chips show line ${this.line} at address ${this.row}`;
      this.violations.add('gclk-count', ns, detail);
    }
  }

  #endLine(ns) {
    this.pulses = 0;
    this.line = (this.line + 1) % this.drive.addresses;
    if (this.line === 0) {
      this.sweeps++;
      this.refreshes.push({ ns: this.sweepStartNs, endNs: ns });
    }
  }

  #addressChanges(word, ns) {
    if (this.pulses === 0) {
      this.quietFromNs = ns;
    } else if (this.pulses === this.pulsesPerLine) {
      if (word & PIN_OE) {
        this.violations.add('address-while-lit', ns, 'the address changed with GCLK high');
      }
    } else if (word === this.idleWord) {
      // All pins let go: the board was reset, or has sent the address home ahead of a VSYNC.
      this.scanning = false;
    } else {
      const detail = `the address changed after ${this.pulses} of ${this.pulsesPerLine} pulses`;
      this.violations.add('gclk-count', ns, detail);
    }
  }

  #leEdge(word, ns) {
    this.needs('le-hold', 'the LE hold time', ns - this.dclkRoseNs, LE_HOLD_NS, ns);
    if (word & PIN_LATCH) {
      this.leRoseNs = ns;
      this.leClocks = 0;
      return;
    }
    this.needs('pulse-width', 'an LE pulse', ns - this.leRoseNs, PULSE_NS, ns);
    this.leFellNs = ns;
    const wasPreActive = this.preActive;
    const command = this.leClocks;
    this.preActive = command === PRE_ACTIVE;
    if (command === LATCH) {
      this.#latch(ns);
    } else if (command === VSYNC || command === VSYNC_LONG) {
      this.#vsync(word, ns);
    } else if (command === WRITE_CONFIG_1 || command === WRITE_CONFIG_2) {
      this.#writeRegister(command, wasPreActive, ns);
    } else if (command === SOFT_RESET) {
      this.wasReset = true;
      this.#stopScanning();
    } else if (command !== PRE_ACTIVE) {
      this.fault('unknown-command', ns, `LE was high for ${command} clocks`);
    }
    this.chain.fresh = 0;
  }

  #takeWords(target, at, ns) {
    const fresh = this.chain.copyTo(target, at);
    if (fresh < this.chainClocks) {
      this.fault('short-row', ns, `a word for each chip had only ${fresh} clocks`);
    }
  }

  #latch(ns) {
    if (!this.config1 || !this.config2) {
      this.fault('start-up-order', ns, 'data came before both registers were written');
    }
    this.#takeWords(this.back, (this.latches % this.frameLatches) * this.chainClocks, ns);
    this.gclksAtLatch = this.gclks;
    if (this.latches % CHANNELS === 0) {
      this.gclksAtLine = this.gclks;
    } else if (this.latches % CHANNELS === CHANNELS - 1) {
      const dclks = (CHANNELS - 1) * this.chainClocks;
      if (this.#gclksSince(this.gclksAtLine) < dclks * MIN_GCLKS_PER_DCLK) {
        this.fault('gclk-while-loading', ns, 'GCLK ran at under 20% of DCLK while data loaded');
      }
    }
    this.latches++;
  }

  #gclksSince(count) {
    return (this.gclks - count) & 0x3fffffff;
  }

  #writeRegister(command, wasPreActive, ns) {
    const fields = new Uint16Array(this.chainClocks);
    this.#takeWords(fields, 0, ns);
    if (!wasPreActive) {
      this.fault('pre-active', ns, 'a register write had no pre-active just before it');
      return;
    }
    if (!this.wasReset || (command === WRITE_CONFIG_2 && !this.config1)) {
      this.fault('start-up-order', ns, 'start-up must go soft reset, cfg1, cfg2');
    }
    const values = Array.from({ length: this.drive.lanes }, (_, lane) => wordAt(fields, 0, lane));
    for (let at = WORD_BITS; at < fields.length; at += WORD_BITS) {
      if (values.some((value, lane) => wordAt(fields, at, lane) !== value)) {
        this.fault('register-value', ns, 'the chips of a lane got different register values');
      }
    }
    this[command === WRITE_CONFIG_1 ? 'config1' : 'config2'] = values;
    this.writtenNs[command === WRITE_CONFIG_1 ? 0 : 1] = ns;
  }

  /** The pulse count comes from the registers as they arrived, never from the pack. */
  #applyRegisters(ns) {
    const counts = this.config1.map((config1, lane) => {
      const halvings = [
        config1 & CONFIG_1_MULTIPLIER,
        this.config2[lane] & CONFIG_2_DOUBLE_REFRESH,
      ];
      return (GREY_PULSES >> halvings.filter(Boolean).length) + 1;
    });
    const linesGood = this.config1.every(
      (value) => ((value >> 8) & 0x1f) + 1 === this.drive.addresses,
    );
    if (!linesGood || counts.some((count) => count !== counts[0])) {
      this.violations.add('register-value', ns, 'the registers do not fit the scan on every lane');
    }
    this.pulsesPerLine = counts[0];
    this.multiplied = Boolean(this.config1[0] & CONFIG_1_MULTIPLIER);
  }

  #vsync(word, ns) {
    if (!this.config1 || !this.config2) {
      this.fault('start-up-order', ns, 'VSYNC came before both registers were written');
      this.latches = 0;
      return;
    }
    const whole = this.latches === this.frameLatches;
    if (!whole) {
      this.fault('latch-count', ns, `a frame had ${this.latches} of ${this.frameLatches} latches`);
    }
    if (this.#gclksSince(this.gclksAtLatch) < GCLKS_BEFORE_VSYNC) {
      this.fault('vsync-too-soon', ns, 'VSYNC came under 50 GCLKs after the last latch');
    }
    const lowNs = word & PIN_OE ? 0 : Math.max(0, this.leRoseNs - this.gclkFellNs);
    this.needs('vsync-gclk', 'the low time of GCLK before VSYNC', lowNs, LOW_BEFORE_VSYNC_NS, ns);
    if (this.scanning) {
      if (this.pulses === this.pulsesPerLine) {
        this.#endLine(ns);
      }
      this.frameSweeps.push({ ns, sweeps: this.sweeps });
    }
    this.#applyRegisters(ns);
    [this.front, this.back] = [this.back, this.front];
    this.#stopScanning();
    this.scanning = true;
    this.quietFromNs = ns;
    if (whole || !this.joinedLate) {
      // Power-up did for such a tile what a soft reset does.
      this.wasReset ||= this.joinedLate;
      this.show(this.front, ns);
    }
  }

  settle(ns) {
    if (!this.scanning) {
      return;
    }
    const inLine = this.pulses > 0 && this.pulses < this.pulsesPerLine;
    if (inLine && this.word !== this.idleWord && ns - this.gclkRoseNs > MAX_LIT_NS) {
      this.violations.add('row-left-lit', ns, `GCLK stopped within line ${this.line}`);
    }
    if (ns - Math.min(...this.writtenNs) > REWRITE_NS && ns - this.gclkRoseNs < MAX_LIT_NS) {
      this.violations.add('registers-stale', ns, 'the registers were not written again for 10 s');
    }
  }

  #findHalved(halvings, previous) {
    const fields = this.shownFields;
    const isLost = (at) => at % WORD_BITS >= WORD_BITS - halvings;
    if (fields.some((field, at) => field !== 0 && at % WORD_BITS < halvings)) {
      return -1;
    }
    const restored = fields.map((_, at) => (isLost(at) ? 0 : fields[at + halvings]));
    const lost = fields.map((_, at) => (isLost(at) ? this.laneMask : 0));
    const [wire, mask] = [restored, lost].map((each) => packFields(this.drive, each, 0));
    return this.pack.findNearby(previous, (frame, live) =>
      frame.every((byte, at) => ((byte ^ wire[at]) & ~mask[at] & ~(live?.[at] ?? 0)) === 0),
    );
  }

  identify(wire, previous) {
    const all = Array.from({ length: MAX_HALVINGS + 1 }, (_, halvings) => halvings);
    for (const halvings of new Set([this.halvings, ...all])) {
      const record =
        halvings > 0 ? this.#findHalved(halvings, previous) : super.identify(wire, previous);
      if (record >= 0) {
        this.halvings = halvings;
        return record;
      }
    }
    this.halvings = 0;
    return -1;
  }

  /** As if at full brightness. */
  levelOf(fields, led) {
    return this.#greyOf(fields, led, this.halvings);
  }

  #greyOf(fields, { lane, address, slot }, doublings) {
    const { bits } = this.pack.wall;
    const word = wordAt(fields, address * this.drive.clocks + slot * WORD_BITS, lane);
    return ((word << doublings) >> (WORD_BITS - bits)) / (2 ** bits - 1);
  }

  lightOf(led) {
    return this.#greyOf(this.shownFields, led, 0) / this.drive.addresses;
  }

  figures(refreshes) {
    const fromNs = refreshes[0]?.ns ?? Infinity;
    const sweeps = this.frameSweeps.filter(({ ns }) => ns > fromNs).map(({ sweeps }) => sweeps);
    const gapsNs = refreshes.slice(1).map(({ ns }, at) => ns - refreshes[at].endNs);
    return {
      least_sweeps: sweeps.length > 0 ? sweeps.reduce((a, b) => Math.min(a, b)) : refreshes.length,
      halvings: this.halvings,
      gain_code: this.config1 ? this.config1[0] & CONFIG_1_GAIN : 0,
      current_gain: this.config1 ? Number(currentGain(this.config1[0]).toFixed(4)) : 0,
      longest_dark_ns: Math.round(gapsNs.reduce((a, b) => Math.max(a, b), 0)),
    };
  }
}
