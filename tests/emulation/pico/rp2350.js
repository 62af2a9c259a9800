// The RP2350 of rp2350js, as rp2040.js gives the RP2040. It starts through the real boot ROM of
// stepping A2, which comes with the emulator; only flash writes and reboot are stood in for.
import { RP2350 } from 'rp2350js';

import { fitBlocks, rp2040Address } from './rp2350-blocks.js';
import { fitPads } from './rp2350-pads.js';
import { checkCrystal } from './start-up.js';

const REAL_ROM_BYTES = 0x8000;
const STAND_IN_BYTES = 0x1000;
const AT_LOOKUP_POINTER = 0x16;
const AT_STAND_IN_LOOKUP_POINTER = 0x18;
const STOOD_IN_FOR = ['IF', 'EX', 'RE', 'RP', 'FC', 'RB'];
const [AUXILIARY_CONTROL, PRIORITIES] = [0xe008, 0xe400];
/** The rig's USB and UARTs raise the RP2040's numbers, which no block in use here has. */
const RIG_INTERRUPTS = { 5: 14, 20: 33, 21: 34 };

export class Rp2350 {
  romBytes = REAL_ROM_BYTES + STAND_IN_BYTES;
  /** The flash is as slow as the RP2040's; the boot ROM tries faster ways first. */
  flashDivider = 4;
  #raised = new Set();

  constructor(fault) {
    const rp = new RP2350({ coreArch: 'arm' });
    const core = rp.armCore0;
    core.chip = Object.create(rp);
    core.registers = core.regs.r;
    core.onBreak = () => fault('breakpoint', `the CPU stopped at 0x${core.PC.toString(16)}`);
    Object.assign(this, { fault, rp, core, bus: core.chip, nvic: core.ppb() });
    this.#wireInterrupts();
    this.#mendSystemRegisters();
    this.#addStandIns();
    fitPads(rp);
    fitBlocks(rp);
  }

  /** As shipped, a line that is still high when its handler returns does not interrupt again. */
  #wireInterrupts() {
    const { rp, core } = this;
    rp.setInterrupt = (number, high) => {
      const irq = RIG_INTERRUPTS[number] ?? number;
      this.#raised[high ? 'add' : 'delete'](irq);
      core.setInterrupt(irq, high);
    };
    rp.updateIOInterrupt = () => {};
    const exceptionReturn = core.exceptionReturn.bind(core);
    core.exceptionReturn = (code) => {
      exceptionReturn(code);
      this.#raised.forEach((irq) => core.setInterrupt(irq, true));
    };
  }

  /** As shipped, the priorities lie 0x100 too high, and there is no auxiliary control register. */
  #mendSystemRegisters() {
    const { ppb } = this.rp;
    const moved = (at) => (at >> 8 === PRIORITIES >> 8 ? at + 0x100 : at);
    const [read, write] = [ppb.readUint32ViaCore.bind(ppb), ppb.writeUint32ViaCore.bind(ppb)];
    ppb.readUint32ViaCore = (at, core) => (at === AUXILIARY_CONTROL ? 0 : read(moved(at), core));
    ppb.writeUint32ViaCore = (at, value, core) =>
      at === AUXILIARY_CONTROL || write(moved(at), value, core);
  }

  /** rom.js gets a ROM of its own, just after the real one. */
  #addStandIns() {
    const { rp } = this;
    const { regs } = this.core;
    const bootrom = new Uint32Array(this.romBytes / 4);
    bootrom.set(rp.bootrom);
    Object.assign(rp, { bootrom, bootromBytes: this.romBytes });
    this.lookupAddress = rp.readUint16(AT_LOOKUP_POINTER) & ~1;
    const core = {
      registers: regs.r,
      get LR() {
        return regs.lr;
      },
      get PC() {
        return regs.pc - REAL_ROM_BYTES;
      },
      set PC(address) {
        regs.pc = address;
      },
    };
    const own = { core, bootrom: bootrom.subarray(REAL_ROM_BYTES / 4) };
    this.romView = Object.assign(Object.create(rp), own);
  }

  /** Commands go through the QMI's direct mode. */
  connectFlash(flashChip) {
    const [QMI_ADDRESS, CONTROL, TO_SEND, RECEIVED] = [0x400d0000, 0x00, 0x04, 0x08];
    const [SELECTED, NONE_RECEIVED] = [1 << 2, 1 << 16];
    const qmi = this.rp.peripherals[rp2040Address(QMI_ADDRESS) >>> 12];
    const [read, write] = [qmi.readUint32.bind(qmi), qmi.writeUint32.bind(qmi)];
    const answer = [];
    qmi.readUint32 = (at) => {
      if (answer.length > 0 && at === CONTROL) {
        return (read(at) & ~NONE_RECEIVED) >>> 0;
      }
      return answer.length > 0 && at === RECEIVED ? answer.shift() : read(at);
    };
    qmi.writeUint32 = (at, value) => {
      if (at === TO_SEND && !this.inRealRom && read(CONTROL) & SELECTED) {
        answer.push(flashChip.exchange(value & 0xff));
      } else if (at === CONTROL && !(value & SELECTED)) {
        flashChip.deselect();
      }
      write(at, value);
    };
  }

  boot() {}

  get inRealRom() {
    return this.core.PC < REAL_ROM_BYTES;
  }

  enterRom(rom, nowNs) {
    const { core, romView } = this;
    const { registers } = core;
    if (!this.inRealRom) {
      rom.enter(nowNs);
      return true;
    }
    const code = registers[0];
    const name = core.PC === this.lookupAddress && String.fromCharCode(code & 0xff, code >> 8);
    if (!STOOD_IN_FOR.includes(name)) {
      return false;
    }
    registers[1] = code;
    core.PC = REAL_ROM_BYTES + romView.bootrom[AT_STAND_IN_LOOKUP_POINTER / 4];
    rom.enter(nowNs);
    registers[0] += REAL_ROM_BYTES;
    return true;
  }

  rp2040Address(address) {
    return rp2040Address(address);
  }

  checkStartUp() {
    checkCrystal(this.rp, this.fault);
  }

  get interrupted() {
    const { nvicPending: pending, nvicEnabled: enabled } = this.nvic;
    return ((pending[0] & enabled[0]) | (pending[1] & enabled[1])) !== 0;
  }

  disableInterrupts() {
    Object.assign(this.core.regs, { primask: 1, itState: 0 });
    this.nvic.nvicEnabled.fill(0);
  }
}
