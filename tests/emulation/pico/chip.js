// One RP2040 from a reset to the next: rp2040js's CPU and peripherals, kept in step. The CPU runs
// up to a microsecond ahead, and all else catches up whenever it touches a peripheral.
import { RP2040 } from 'rp2040js';

import { PioTiming } from './pio-timing.js';
import { ROM_BYTES, Rom } from './rom.js';
import { policeSetUp } from './set-up.js';
import { BOOT2_BYTES, FLASH_ADDRESS, FLASH_BYTES } from './uf2.js';

const RAM_ADDRESS = 0x20000000;
const RAM_BYTES = 264 * 1024;
const BOOT2_ADDRESS = 0x20041f00;
const SPARE_RAM_ADDRESS = 0x20040000;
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

  /** `ram` is what the last run left, or null after a power cut. */
  constructor({ flash, ram, fault, pinsChanged, timerStartUs }) {
    const rp = new RP2040();
    this.rp = rp;
    this.fault = fault;
    rp.flash.set(flash);
    rp.sram.set(ram ?? rp.sram.map((_, at) => Math.imul(at, 0x9e3779b1) >>> 24));
    const complain = (name, message) => fault('emulator-warning', `${name}: ${message}`);
    rp.logger = { debug() {}, info() {}, warn: complain, error: complain };
    rp.onBreak = () => fault('breakpoint', `the CPU stopped at 0x${rp.core.PC.toString(16)}`);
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
    this.rom = new Rom(rp, fault);
    this.pio = new PioTiming(rp, pinsChanged);
    this.checkSetUp = policeSetUp(rp, fault);
    this.#mapMemory();

    // As the ROM leaves it.
    rp.sram.set(flash.subarray(0, BOOT2_BYTES), BOOT2_ADDRESS - RAM_ADDRESS);
    Object.assign(rp.core, { PC: BOOT2_ADDRESS, SP: BOOT2_ADDRESS, LR: 0 });
  }

  get nowNs() {
    return this.rp.clock.nanos;
  }

  get flash() {
    return this.rp.flash.subarray(0, FLASH_BYTES);
  }

  /** RAM is reached directly. An unaligned access is a fault on this CPU. */
  #mapMemory() {
    const { rp } = this;
    const { core, sram } = rp;
    const [halves, words] = [new Uint16Array(sram.buffer), new Uint32Array(sram.buffer)];
    const inRam = (at, size) => (at - RAM_ADDRESS) >>> 0 < RAM_BYTES && !(at & (size - 1));
    const slowly = (address, size) => {
      this.#prepareAccess(address >>> 0, size);
      return rp;
    };
    core.readUint8 = (at) => (inRam(at, 1) ? sram[at & 0x7ffff] : slowly(at, 1).readUint8(at));
    core.readUint16 = (at) =>
      inRam(at, 2) ? halves[(at & 0x7ffff) >> 1] : slowly(at, 2).readUint16(at);
    core.readUint32 = (at) =>
      inRam(at, 4) ? words[(at & 0x7ffff) >> 2] : slowly(at, 4).readUint32(at);
    core.writeUint8 = (at, value) =>
      inRam(at, 1) ? (sram[at & 0x7ffff] = value) : slowly(at, 1).writeUint8(at, value);
    core.writeUint16 = (at, value) =>
      inRam(at, 2) ? (halves[(at & 0x7ffff) >> 1] = value) : slowly(at, 2).writeUint16(at, value);
    core.writeUint32 = (at, value) =>
      inRam(at, 4) ? (words[(at & 0x7ffff) >> 2] = value) : slowly(at, 4).writeUint32(at, value);
  }

  #prepareAccess(address, size) {
    if (address % size !== 0) {
      this.fault('unaligned', `${size} bytes were used at 0x${address.toString(16)}`);
    }
    if (address >= FLASH_ADDRESS && address < FLASH_ADDRESS + FLASH_BYTES) {
      if (!this.rom.flashReadable) {
        this.fault('flash-busy', 'flash was read while it was being written');
      }
    } else if (address >= ROM_BYTES) {
      this.#catchUp(this.#cpuNs);
      this.checkSetUp(address);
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
    const { core, clkSys } = this.rp;
    const { registers } = core;
    const cycleNs = 1e9 / clkSys;
    const fromNs = this.#cpuNs;
    while (this.#cpuNs < untilNs && !core.waiting) {
      if (registers[15] < ROM_BYTES) {
        this.rom.enter(this.#cpuNs);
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

  /** Returns early if the watchdog fires. */
  run(untilNs) {
    const { core } = this.rp;
    while (this.#cpuNs < untilNs && !this.wantsReset) {
      const stepNs = this.#cpuNs + LEAD_NS;
      if (this.#asleep && !(core.pendingInterrupts & core.enabledInterrupts)) {
        this.#cpuNs = stepNs;
      } else {
        this.#runCpu(stepNs);
      }
      this.#catchUp(this.#cpuNs);
    }
  }

  /** Sends the CPU into a loop with interrupts off, as a fault in the firmware might. */
  hang() {
    const { core } = this.rp;
    core.writeUint16(SPARE_RAM_ADDRESS, BRANCH_TO_SELF);
    Object.assign(core, { PC: SPARE_RAM_ADDRESS, PM: true, enabledInterrupts: 0 });
    this.#asleep = true;
  }
}
