// The RP2350's peripherals, to its datasheet where rp2350js falls short. Those that both chips have
// are filed under their RP2040 addresses, so that the rest of the rig serves either chip.
import { BasePeripheral, RPI2C, RPPIO } from 'rp2040js';

/** Each block: its address here and on the RP2040, then its bit in RESETS here and there. */
const BLOCKS = {
  clocks: [0x40010, 0x40008],
  resets: [0x40020, 0x4000c],
  pins: [0x40028, 0x40014, 6, 5],
  pads: [0x40038, 0x4001c, 9, 8],
  crystal: [0x40048, 0x40024],
  systemPll: [0x40050, 0x40028, 14, 12],
  usbPll: [0x40058, 0x4002c, 15, 13],
  uart0: [0x40070, 0x40034, 26, 22],
  uart1: [0x40078, 0x40038, 27, 23],
  spi0: [0x40080, 0x4003c, 18, 16],
  spi1: [0x40088, 0x40040, 19, 17],
  i2c0: [0x40090, 0x40044, 4, 3],
  i2c1: [0x40098, 0x40048, 5, 4],
  pwm: [0x400a8, 0x40050, 16, 14],
  timer: [0x400b0, 0x40054, 23, 21],
  watchdog: [0x400d8, 0x40058],
  dma: [0x50000, 0x50000, 2, 2],
  usb: [0x50110, 0x50110, 28, 24],
  pio0: [0x50200, 0x50200, 11, 10],
  pio1: [0x50300, 0x50300, 12, 11],
};
const SHARED = new Map(Object.values(BLOCKS).map(([here, there]) => [here, there]));
const [QMI, TICKS] = [0x400d0, 0x40108];
/** Added to the address of any other block, which may be that of one above on the RP2040. */
const OWN = 0x20000;
const [UNCACHED_FLASH, RP2040_UNCACHED_FLASH] = [0x14, 0x13];

const blockOf = (address) => (address >>> 14) << 2;
const keyOf = (block) => SHARED.get(block) ?? (block >> 16 === 4 ? block + OWN : block);

export function rp2040Address(address) {
  if (address >>> 24 === UNCACHED_FLASH) {
    return (RP2040_UNCACHED_FLASH << 24) | (address & 0xffffff);
  }
  return ((keyOf(blockOf(address)) << 12) | (address & 0x3fff)) >>> 0;
}

/** Registers that keep what is written, and tell `written` of it. */
class Registers extends BasePeripheral {
  constructor(rp, initial = {}, written = () => {}) {
    super(rp, 'registers');
    Object.assign(this, { values: { ...initial }, written });
  }

  readUint32(offset) {
    return this.values[offset] ?? 0;
  }

  writeUint32(offset, value) {
    this.values[offset] = value >>> 0;
    this.written();
  }
}

/** `reset` has the RP2040's order of bits, for the rig. */
class Resets extends BasePeripheral {
  static ALL = 0x1fffffff;
  static DONE = 0x8;
  #held = Resets.ALL;
  reset = 0;

  readUint32(offset) {
    return offset === Resets.DONE ? ~this.#held & Resets.ALL : offset === 0 ? this.#held : 0;
  }

  writeUint32(offset, value) {
    this.#held = offset === 0 ? value & Resets.ALL : this.#held;
    this.reset = Object.values(BLOCKS)
      .filter(([, , here]) => here !== undefined && (this.#held >> here) & 1)
      .reduce((bits, [, , , there]) => bits | (1 << there), 0);
  }
}

class Pll extends Registers {
  static LOCKED = 1 << 31;

  constructor(rp, written) {
    super(rp, { 0x0: 1, 0x4: 0x2d, 0x8: 0, 0xc: 0x77000 }, written);
    for (const [name, offset] of Object.entries({ cs: 0x0, pwr: 0x4, fbdivInt: 0x8, prim: 0xc })) {
      Object.defineProperty(this, name, { get: () => this.values[offset] });
    }
  }

  readUint32(offset) {
    return super.readUint32(offset) | (offset === 0 ? Pll.LOCKED : 0);
  }

  get frequency() {
    const dividers = (this.cs & 0x3f) * ((this.prim >> 16) & 7) * ((this.prim >> 12) & 7);
    return (this.rp2040.xoscFreq * this.fbdivInt) / dividers;
  }
}

/** Section 8.1. Each generator has CTRL, DIV and SELECTED, and a divider of 16.16 bits. */
class Clocks extends Registers {
  static AT = { reference: 0x30, system: 0x3c, peripheral: 0x48, usb: 0x60 };
  static ENABLED = 1 << 11;
  static RING_HZ = 11e6;

  readUint32(offset) {
    const { reference, system } = Clocks.AT;
    if (offset === reference + 8 || offset === system + 8) {
      return 1 << (super.readUint32(offset - 8) & 3);
    }
    return super.readUint32(offset);
  }

  #auxiliary(at, sources) {
    const hz = sources[(this.readUint32(at) >> 5) & 7] ?? 0;
    return hz / ((this.values[at + 4] ?? 0x10000) / 0x10000);
  }

  #gated(at, sources) {
    return this.readUint32(at) & Clocks.ENABLED ? this.#auxiliary(at, sources) : 0;
  }

  get sysFreq() {
    const { pllSys, pllUsb, xoscFreq } = this.rp2040;
    const { reference, system } = Clocks.AT;
    if (this.readUint32(system) & 1) {
      return this.#auxiliary(system, [pllSys.frequency, pllUsb.frequency, Clocks.RING_HZ, xoscFreq]);
    }
    return (this.readUint32(reference) & 3) === 2 ? xoscFreq : Clocks.RING_HZ;
  }

  get periFreq() {
    const { pllSys, pllUsb, xoscFreq } = this.rp2040;
    const sources = [this.sysFreq, pllSys.frequency, pllUsb.frequency, Clocks.RING_HZ, xoscFreq];
    return this.#gated(Clocks.AT.peripheral, sources);
  }

  get usbFreq() {
    const { pllSys, pllUsb } = this.rp2040;
    return this.#gated(Clocks.AT.usb, [pllUsb.frequency, pllSys.frequency]);
  }
}

function createClocks(rp) {
  const follow = () => {
    rp.clkSys = rp.clocks.sysFreq || rp.clkSys;
    rp.clkPeri = rp.clocks.periFreq || rp.clkPeri;
    rp.pwm.channels.forEach((channel) => (channel.timer.frequency = rp.clkSys));
  };
  const [STATUS, STABLE, STARTUP] = [0x4, 0x80001000, 0xc];
  const crystal = new Registers(rp, { [STATUS]: STABLE });
  Object.defineProperty(crystal, 'startup', { get: () => crystal.readUint32(STARTUP) });
  Object.assign(rp, { xoscFreq: 12e6, clocks: new Clocks(rp, {}, follow) });
  Object.assign(rp, { pllSys: new Pll(rp, follow), pllUsb: new Pll(rp, follow) });
  return { clocks: rp.clocks, crystal, systemPll: rp.pllSys, usbPll: rp.pllUsb };
}

/** Section 8.5: the timer and the watchdog have a tick each, where the RP2040's share one. */
function createTicks(rp) {
  const [TIMER, WATCHDOG, CYCLES, RP2040_TICK, RP2040_RUNNING] = [0x18, 0x30, 4, 0x2c, 0x200];
  const cyclesOf = (at) => (ticks.readUint32(at) & 1) * ticks.readUint32(at + CYCLES);
  const ticks = new Registers(rp, {}, () => {
    const both = cyclesOf(TIMER) > 0 && cyclesOf(TIMER) === cyclesOf(WATCHDOG);
    rp.watchdog.writeUint32(RP2040_TICK, both ? RP2040_RUNNING | cyclesOf(TIMER) : 0);
  });
  // This chip does not count each tick twice.
  rp.watchdog.timer.frequency = 1e6;
  return ticks;
}

/** Gives a block of the RP2040's design its registers from `first` on, which have moved up. */
function moveRegisters(block, first, formerFirst) {
  const former = (offset) => {
    if (offset >= formerFirst && offset < first) {
      block.warn(`0x${offset.toString(16)} is a register that the RP2040 lacks`);
    }
    return offset >= first ? offset - first + formerFirst : offset;
  };
  const [read, write] = [block.readUint32.bind(block), block.writeUint32.bind(block)];
  block.readUint32 = (offset) => read(former(offset));
  block.writeUint32 = (offset, value) => write(former(offset), value);
  return block;
}

function mendDma({ dma }) {
  const [SWAP_BYTES, BUSY, CONTROLS] = [1 << 24, 1 << 26, [0x0c, 0x10, 0x20, 0x30]];
  for (const channel of dma.channels) {
    const [write, abort] = [channel.writeUint32.bind(channel), channel.abort.bind(channel)];
    // As shipped, the bit that swaps bytes cannot be written.
    channel.writeUint32 = (offset, value) => {
      if (CONTROLS.includes(offset)) {
        channel.ctrl = (channel.ctrl & ~SWAP_BYTES) | (value & SWAP_BYTES);
      }
      write(offset, value);
    };
    // RP2350-E5: an abort triggers the channel that is chained to.
    channel.abort = () => {
      const chains = channel.ctrl & BUSY && channel.chainTo !== channel.index;
      abort();
      if (chains) {
        dma.channels[channel.chainTo].start();
      }
    };
  }
}

export function fitBlocks(rp) {
  const createPio = (index) => new RPPIO(rp, `PIO${index}`, 15 + 2 * index, index);
  rp.pio = [0, 1].map((index) => moveRegisters(createPio(index), 0x16c, 0x128));
  rp.i2c = [0, 1].map((index) => new RPI2C(rp, `I2C${index}`, 36 + index));
  moveRegisters(rp.pwm, 0xf0, 0xa0);
  mendDma(rp);
  const [[pio0, pio1], [i2c0, i2c1]] = [rp.pio, rp.i2c];
  const resets = new Resets(rp, 'RESETS');
  const replaced = { ...createClocks(rp), resets, pio0, pio1, i2c0, i2c1 };
  for (const [name, block] of Object.entries(replaced)) {
    rp.peripherals[BLOCKS[name][0]] = block;
  }
  rp.peripherals[TICKS] = createTicks(rp);

  // The windows on the flash keep their settings; the rest of the QMI is for commands.
  const [qmi, windows, FIRST_WINDOW] = [rp.peripherals[QMI], new Registers(rp), 0x0c];
  const [read, write] = [qmi.readUint32.bind(qmi), qmi.writeUint32.bind(qmi)];
  qmi.readUint32 = (at) => (at < FIRST_WINDOW ? read(at) : windows.readUint32(at));
  qmi.writeUint32 = (at, value) =>
    at < FIRST_WINDOW ? write(at, value) : windows.writeUint32(at, value);

  const filed = Object.entries(rp.peripherals).map(([at, block]) => [keyOf(Number(at)), block]);
  rp.peripherals = Object.fromEntries(filed);
  rp.findPeripheral = (address) =>
    address >>> 30 === 1 ? rp.peripherals[keyOf(blockOf(address))] : undefined;
}
