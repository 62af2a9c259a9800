// A stand-in for the boot ROM's flash functions, with the times of the Pico's W25Q16JV, and for its
// restart into BOOTSEL. Any other use of the ROM is a fault.
import { MS } from '../rig/index.js';

export const ROM_BYTES = 0x4000;

const AT_LOOKUP_POINTER = 0x18;
const XIP_CONTROL = 0x14000;
const FIRST_STUB = 0x100;
const BRANCH_TO_SELF = 0xe7fe;
const SECTOR_BYTES = 4096;
const PAGE_BYTES = 256;
const ERASE_NS = 45 * MS;
const PROGRAM_NS = 0.8 * MS;

const FUNCTIONS = ['lookup', 'IF', 'EX', 'RE', 'RP', 'FC', 'UB', 'RB'];
const REBOOT_TO_BOOTSEL = 2;
const stubOf = (index) => FIRST_STUB + 4 * index;

export class Rom {
  /** False from the start of a flash command until its end: reads then give rubbish. */
  flashReadable = true;
  erases = 0;
  wantsBootsel = false;
  /** The command in progress: `{ doneNs, finish }`. */
  #command = null;

  constructor(chip, flashChip, fault) {
    Object.assign(this, { chip, flashChip, fault });
    // The SDK keeps the cache's settings over a flash command.
    chip.peripherals[XIP_CONTROL] = { readUint32: () => 0, writeUint32Atomic() {} };
    chip.bootrom[AT_LOOKUP_POINTER / 4] = FIRST_STUB | 1;
    FUNCTIONS.forEach((_, index) => (chip.bootrom[stubOf(index) / 4] = BRANCH_TO_SELF));
  }

  get writing() {
    return this.#command !== null;
  }

  /** Called with the PC in the ROM. Returns from the function, unless the flash is still busy. */
  enter(nowNs) {
    const { core } = this.chip;
    const name = FUNCTIONS[((core.PC & ~1) - FIRST_STUB) / 4];
    if (['RE', 'RP', 'UB', 'RB'].includes(name) && this.flashChip.suspended) {
      this.fault('flash-command', 'the boot ROM was left with a suspended erase');
    }
    if (name === 'lookup') {
      const code = String.fromCharCode(core.registers[1] & 0xff, core.registers[1] >> 8);
      core.registers[0] = stubOf(FUNCTIONS.indexOf(code)) | 1;
    } else if (name === 'RE' || name === 'RP') {
      this.#command ??= this.#start(name === 'RE', nowNs);
      if (nowNs < this.#command.doneNs) {
        return;
      }
      this.#command.finish();
      this.#command = null;
    } else if (name === 'UB' || (name === 'RB' && (core.registers[0] & 0xf) === REBOOT_TO_BOOTSEL)) {
      this.wantsBootsel = true;
      return;
    } else if (name) {
      this.flashReadable = name !== 'EX';
      if (name === 'FC') {
        this.onFlush?.();
      }
    } else {
      throw new Error(`the firmware jumped to 0x${core.PC.toString(16)}, in the boot ROM`);
    }
    core.PC = core.LR & ~1;
  }

  /** Every other byte changes at once, so a power cut before the end leaves the work half done. */
  #start(erasing, nowNs) {
    const { core, flash } = this.chip;
    const [offset, second, third] = core.registers;
    const count = erasing ? second : third;
    const unit = erasing ? SECTOR_BYTES : PAGE_BYTES;
    if (offset % unit !== 0 || count % unit !== 0 || this.flashReadable) {
      this.fault('flash-command', 'a flash command was misaligned, or came in XIP mode');
    }
    const change = (first) => {
      for (let at = first; at < count; at += 2) {
        flash[offset + at] = erasing ? 0xff : flash[offset + at] & this.chip.readUint8(second + at);
      }
    };
    change(0);
    this.erases += erasing ? 1 : 0;
    const doneNs = nowNs + (count / unit) * (erasing ? ERASE_NS : PROGRAM_NS);
    return { doneNs, finish: () => change(1) };
  }
}
