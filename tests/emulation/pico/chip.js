// One RP2040 or RP2350 from a reset to the next: the emulator's CPU and peripherals, kept in step.
// The CPU runs up to a microsecond ahead, and all else catches up whenever it touches a peripheral.
import { FlashChip } from './flash-chip.js';
import { PioTiming } from './pio-timing.js';
import { Rom } from './rom.js';
import { Rp2040 } from './rp2040.js';
import { policeSetUp } from './set-up.js';
import { UsbController } from './usb-controller.js';
import { Xip, isFlash } from './xip.js';

const RAM_ADDRESS = 0x20000000;
const PIO0_ADDRESS = 0x50200000;
const IN_RAM = 0xfffff;
/** The last two banks of RAM hold only the top of the stack. */
const SPARE_RAM_BYTES = 8192;
const BRANCH_TO_SELF = 0xe7fe;
const LEAD_NS = 1000;
const ROM_PASS_CYCLES = 100;

export class Chip {
  /** Set once the watchdog has fired. */
  wantsReset = false;
  /** For how long the CPU has been awake. */
  busyNs = 0;
  #cpuNs = 0.5;
  #asleep = false;
  #started = false;

  /** `ram` is what the last run left, or null after a power cut. */
  constructor({ Processor = Rp2040, flash, ram, fault, pinsChanged, timerStartUs }) {
    this.processor = new Processor(fault);
    const { rp } = this.processor;
    this.rp = rp;
    this.flash = rp.flash.subarray(0, flash.length);
    this.fault = fault;
    rp.flash.set(flash);
    rp.sram.set(ram ?? rp.sram.map((_, at) => Math.imul(at, 0x9e3779b1) >>> 24));
    const complain = (name, message) =>
      this.processor.inRealRom || fault('emulator-warning', `${name}: ${message}`);
    rp.logger = { debug() {}, info() {}, warn: complain, error: complain };
    const watchdog = rp.peripherals[0x40058];
    watchdog.onWatchdogTrigger = () => {
      watchdog.alarm.enable = false;
      this.wantsReset = true;
    };
    rp.peripherals[0x40054].clock = {
      get nanos() {
        return rp.clock.nanos + timerStartUs * 1000;
      },
    };
    this.flashChip = new FlashChip(this.flash, () => this.#cpuNs, fault);
    this.processor.connectFlash(this.flashChip);
    this.rom = new Rom(this.processor.romView, this.flashChip, fault);
    // The start-up code's copy to RAM takes no time here, as the crystal's start takes none.
    const stall = (cycles) => (this.#cpuNs += this.#started ? (cycles * 1e9) / rp.clkSys : 0);
    this.xip = new Xip(this.processor, this.flash, stall);
    this.rom.onFlush = () => this.xip.flush();
    const tellAll = (pio) => {
      pio.onPinsChanged?.(pio);
      pinsChanged(pio);
    };
    this.pio = new PioTiming(rp, tellAll, fault);
    this.usb = new UsbController(rp, fault);
    this.checkSetUp = policeSetUp(rp, fault);
    this.#mapMemory();
    this.processor.boot();
  }

  get nowNs() {
    return this.rp.clock.nanos;
  }

  /** RAM is reached directly. An unaligned access that gets this far is a fault. */
  #mapMemory() {
    const { rp, bus } = this.processor;
    const { sram } = rp;
    const [halves, words] = [new Uint16Array(sram.buffer), new Uint32Array(sram.buffer)];
    const inRam = (at, size) => (at - RAM_ADDRESS) >>> 0 < sram.length && !(at & (size - 1));
    const slowly = (address, size) => {
      const known = this.processor.rp2040Address(address >>> 0);
      this.#prepareAccess(known, size);
      return isFlash(known) && !this.processor.inRealRom ? this.xip : rp;
    };
    bus.readUint8 = (at) => (inRam(at, 1) ? sram[at & IN_RAM] : slowly(at, 1).readUint8(at));
    bus.readUint16 = (at) =>
      inRam(at, 2) ? halves[(at & IN_RAM) >> 1] : slowly(at, 2).readUint16(at);
    bus.readUint32 = (at) =>
      inRam(at, 4) ? words[(at & IN_RAM) >> 2] : slowly(at, 4).readUint32(at);
    bus.writeUint8 = (at, value) =>
      inRam(at, 1) ? (sram[at & IN_RAM] = value) : slowly(at, 1).writeUint8(at, value);
    bus.writeUint16 = (at, value) =>
      inRam(at, 2) ? (halves[(at & IN_RAM) >> 1] = value) : slowly(at, 2).writeUint16(at, value);
    bus.writeUint32 = (at, value) =>
      inRam(at, 4) ? (words[(at & IN_RAM) >> 2] = value) : slowly(at, 4).writeUint32(at, value);
  }

  #prepareAccess(address, size) {
    if (address % size !== 0) {
      this.fault('unaligned', `${size} bytes were used at 0x${address.toString(16)}`);
    }
    if (isFlash(address)) {
      if (!this.rom.flashReadable || this.flashChip.busy) {
        this.fault('flash-busy', 'flash was read while it was being written');
      }
    } else if (address >= this.processor.romBytes) {
      this.#catchUp(this.#cpuNs);
      if (!this.processor.inRealRom) {
        this.checkSetUp(address);
      }
      if (!this.#started && address >>> 20 === PIO0_ADDRESS >>> 20) {
        this.#started = true;
        this.processor.checkStartUp();
      }
    }
  }

  #catchUp(untilNs) {
    const { clock } = this.rp;
    for (;;) {
      this.pio.run(untilNs);
      const alarm = clock.nextAlarm;
      if (alarm === null || alarm.nanos > untilNs) {
        clock.nanosCounter = untilNs;
        return;
      }
      clock.nextAlarm = alarm.next;
      clock.nanosCounter = alarm.nanos;
      alarm.scheduled = false;
      alarm.callback();
    }
  }

  #runCpu(untilNs) {
    const { core, romBytes } = this.processor;
    const { registers } = core;
    const cycleNs = 1e9 / this.rp.clkSys;
    const fromNs = this.#cpuNs;
    while (this.#cpuNs < untilNs && !core.waiting) {
      if (registers[15] < romBytes && this.processor.enterRom(this.rom, this.#cpuNs)) {
        this.#cpuNs += ROM_PASS_CYCLES * cycleNs;
      }
      const cycles = core.executeInstruction();
      this.#cpuNs += cycles * cycleNs;
    }
    this.busyNs += this.#cpuNs - fromNs;
    // As shipped, a sleeping CPU enters a handler even with interrupts masked.
    this.#asleep = core.waiting;
    core.waiting = false;
  }

  /** Returns early if the watchdog fires, or the firmware asks for BOOTSEL. */
  run(untilNs) {
    while (this.#cpuNs < untilNs && !this.wantsReset && !this.rom.wantsBootsel) {
      const stepNs = this.#cpuNs + LEAD_NS;
      if (this.#asleep && !this.processor.interrupted) {
        this.#cpuNs = stepNs;
      } else {
        this.#runCpu(stepNs);
      }
      this.#catchUp(this.#cpuNs);
    }
  }

  /** Sends the CPU into a loop with interrupts off, as a fault in the firmware might. */
  hang() {
    const { bus, core } = this.processor;
    core.PC = RAM_ADDRESS + this.rp.sram.length - SPARE_RAM_BYTES;
    bus.writeUint16(core.PC, BRANCH_TO_SELF);
    this.processor.disableInterrupts();
    this.#asleep = true;
  }
}
