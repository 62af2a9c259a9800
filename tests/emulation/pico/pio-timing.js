// Gives rp2040js's state machines the time that they lack: each instruction takes its divider's
// tick and its delay. A machine that is stalled or merely counting costs nothing meanwhile.
import { FIFO } from 'rp2040js';

const JOIN_TX = 1 << 30;
const JOIN_BITS = 3 << 30;
const FIFO_WORDS = 4;
const OPCODE_BUT_DELAY = 0xe0ff;
const JMP_X_DECREMENT = 0x40;
const INSTRUCTION_MEMORY = 0x48;
const ALL_PINS = 0x3fffffff;

/** One state machine, and when it next does something. */
class TimedMachine {
  dueNs = Infinity;
  tickNs = 0.5;
  phaseNs = 0.5;
  stepping = false;
  running = false;
  /** What a stopped machine had left of an instruction. */
  leftNs = 0.5;

  constructor(machine, clock) {
    this.machine = machine;
    this.clock = clock;
    this.join = 0;
    // As shipped, a stall ends in the very instant of its cause, even in a stopped machine.
    const checkWait = machine.checkWait.bind(machine);
    machine.checkWait = () => (this.stepping ? checkWait() : this.wake());
    machine.clkDivRestart = () => {
      this.leftNs = 0;
    };
  }

  wake() {
    if (this.running && this.dueNs === Infinity) {
      const ticks = Math.floor((this.clock.nanos - this.phaseNs) / this.tickNs) + 1;
      this.dueNs = this.phaseNs + ticks * this.tickNs;
    }
  }

  /** A stalled machine fetches its instruction again at every tick, so it runs a new one at once. */
  slotWritten(slot, fault) {
    if (this.machine.waiting && this.machine.pc === slot) {
      this.machine.waiting = false;
      this.wake();
      if (this.running) {
        fault('pio-overwritten', `slot ${slot} was written under a machine that had stalled there`);
      }
    }
  }

  /** Takes up what the CPU has written to the machine's registers. */
  review(cycleNs) {
    const { machine } = this;
    const nowNs = this.clock.nanos;
    this.tickNs = cycleNs * ((machine.clockDivInt || 65536) + machine.clockDivFrac / 256);
    if (machine.enabled && !this.running) {
      this.dueNs = nowNs + Math.max(this.leftNs, this.tickNs);
    } else if (!machine.enabled && this.running) {
      this.leftNs = this.dueNs === Infinity ? 0 : this.dueNs - nowNs;
      this.dueNs = Infinity;
    }
    this.running = machine.enabled;
    if ((machine.shiftCtrl & JOIN_BITS) !== this.join) {
      this.join = machine.shiftCtrl & JOIN_BITS;
      machine.txFIFO = new FIFO(this.join & JOIN_TX ? 2 * FIFO_WORDS : FIFO_WORDS);
      machine.updateDMATx();
    }
  }

  step(instructions) {
    const { machine } = this;
    this.stepping = true;
    machine.cycles = 0;
    let passes = 1;
    if (machine.waiting) {
      machine.cycles = 1;
      machine.checkWait();
    } else {
      if ((instructions[machine.pc] & OPCODE_BUT_DELAY) === (JMP_X_DECREMENT | machine.pc)) {
        passes += machine.x;
        machine.x = 0;
      }
      machine.step();
    }
    this.stepping = false;
    this.phaseNs = this.dueNs;
    this.dueNs = machine.waiting ? Infinity : this.dueNs + passes * machine.cycles * this.tickNs;
  }
}

/** As shipped, a machine's pins do not wrap round after the 32nd. */
function wrapPins(pio) {
  const rotate = (bits, by) => (bits << by) | (bits >>> (32 - by));
  pio.pinValuesChanged = (value, first, count) => {
    const mask = rotate(count > 31 ? -1 : (1 << count) - 1, first) & ALL_PINS;
    pio.pinValues = (pio.pinValues & ~mask) | (rotate(value, first) & mask);
  };
}

export class PioTiming {
  /** Those of both blocks that are enabled. */
  #running = [];

  /** `pinsChanged(pio)` is called whenever that block's outputs may have. */
  constructor(chip, pinsChanged, fault) {
    this.clock = chip.clock;
    this.pinsChanged = pinsChanged;
    const timed = (pio) => pio.machines.map((machine) => new TimedMachine(machine, chip.clock));
    const blocks = chip.pio.map(timed);
    const all = blocks.flat();
    chip.pio.forEach((pio, index) => {
      pio.run = () => {};
      wrapPins(pio);
      const write = pio.writeUint32.bind(pio);
      const firstFifo = 0x10;
      pio.writeUint32 = (offset, value) => {
        write(offset, value);
        if (offset >> 4 !== firstFifo >> 4) {
          const slot = (offset - INSTRUCTION_MEMORY) / 4;
          blocks[index].forEach((machine) => machine.slotWritten(slot, fault));
          blocks[index].forEach((machine) => machine.review(1e9 / chip.clkSys));
          this.#running = all.filter((machine) => machine.running);
          pio.checkChangedPins();
          pinsChanged(pio);
        }
      };
    });
  }

  /** Runs the machines in time order, until `untilNs` or until an alarm of the clock is due. */
  run(untilNs) {
    const { clock } = this;
    const machines = this.#running;
    while (machines.length > 0) {
      let next = machines[0];
      for (let index = 1; index < machines.length; index++) {
        next = machines[index].dueNs < next.dueNs ? machines[index] : next;
      }
      const { dueNs } = next;
      if (dueNs > untilNs || (clock.nextAlarm !== null && clock.nextAlarm.nanos <= dueNs)) {
        return;
      }
      clock.nanosCounter = dueNs;
      const { pio } = next.machine;
      const before = pio.pinValues;
      next.step(pio.instructions);
      if (pio.pinValues !== before) {
        this.pinsChanged(pio);
      }
    }
  }
}
