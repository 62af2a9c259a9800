// The RP2040 of rp2040js: what chip.js needs to know of a microcontroller.
import { RP2040 } from 'rp2040js';

import { ROM_BYTES } from './rom.js';
import { checkStartUp } from './start-up.js';
import { BOOT2_BYTES } from './uf2.js';

const RAM_ADDRESS = 0x20000000;
const BOOT2_ADDRESS = 0x20041f00;
const SSI = 0x18000;
const DMA_BUSY = 1 << 24;
const PIO0_RX0_DREQ = 4;
/** Twice what two chained transfers need on an idle bus. */
const RELAY_CYCLES = 40;

export class Rp2040 {
  romBytes = ROM_BYTES;

  constructor(fault) {
    const rp = new RP2040();
    /** `bus` has the functions by which the CPU reads and writes; `romView` is what rom.js gets. */
    Object.assign(this, { fault, rp, core: rp.core, bus: rp.core, romView: rp });
    rp.onBreak = () => fault('breakpoint', `the CPU stopped at 0x${rp.core.PC.toString(16)}`);
    this.#addErrata();
    this.#slowRelay();
  }

  /** Commands go through the SSI, while the chip select pin is forced low. */
  connectFlash(flashChip) {
    const [QSPI_PINS, SELECT_CONTROL, FORCED_LOW, DATA] = [0x40018, 0x0c, 2 << 8, 0x60];
    const ssi = this.rp.peripherals[SSI];
    const [read, write] = [ssi.readUint32.bind(ssi), ssi.writeUint32.bind(ssi)];
    const answer = [];
    let control = 0;
    ssi.readUint32 = (at) => (at === DATA && answer.length > 0 ? answer.shift() : read(at));
    ssi.writeUint32 = (at, value) => {
      if (at === DATA && control === FORCED_LOW) {
        answer.push(flashChip.exchange(value));
      }
      write(at, value);
    };
    this.rp.peripherals[QSPI_PINS] = {
      readUint32: (at) => (at === SELECT_CONTROL ? control : 0),
      // The SDK writes this register only through its XOR alias.
      writeUint32Atomic(at, value) {
        control ^= at === SELECT_CONTROL ? value : 0;
        return control === FORCED_LOW || flashChip.deselect();
      },
    };
  }

  /** RP2040-E13: a DMA channel that is aborted in flight raises its interrupt, as if it had ended. */
  #addErrata() {
    const { dma } = this.rp;
    for (const channel of dma.channels) {
      const abort = channel.abort.bind(channel);
      channel.abort = () => {
        dma.intRaw |= channel.ctrl & DMA_BUSY ? 1 << channel.index : 0;
        abort();
        dma.checkInterrupts();
      };
    }
  }

  /** DMA takes no time here, but address lines that it relays must not be early. */
  #slowRelay() {
    const { rp } = this;
    const request = rp.dma.setDREQ.bind(rp.dma);
    const [scan] = rp.pio[0].machines;
    const alarm = rp.clock.createAlarm(() => !scan.rxFIFO.empty && request(PIO0_RX0_DREQ));
    rp.dma.setDREQ = (dreq) =>
      dreq === PIO0_RX0_DREQ ? alarm.schedule((RELAY_CYCLES * 1e9) / rp.clkSys) : request(dreq);
  }

  get flashDivider() {
    return this.rp.peripherals[SSI].baudr;
  }

  /** As the ROM leaves it. */
  boot() {
    const { core, flash, sram } = this.rp;
    sram.set(flash.subarray(0, BOOT2_BYTES), BOOT2_ADDRESS - RAM_ADDRESS);
    Object.assign(core, { PC: BOOT2_ADDRESS, SP: BOOT2_ADDRESS, LR: 0 });
  }

  /** Whether the CPU is in a real boot ROM, whose doings are not ours to judge. */
  get inRealRom() {
    return false;
  }

  /** Called with the PC in the ROM. Returns whether `rom` stood in for it. */
  enterRom(rom, nowNs) {
    rom.enter(nowNs);
    return true;
  }

  /** The rig knows each part of a chip by its address on the RP2040. */
  rp2040Address(address) {
    return address;
  }

  checkStartUp() {
    checkStartUp(this.rp, this.fault);
  }

  get interrupted() {
    return (this.core.pendingInterrupts & this.core.enabledInterrupts) !== 0;
  }

  disableInterrupts() {
    Object.assign(this.core, { PM: true, enabledInterrupts: 0 });
  }
}
