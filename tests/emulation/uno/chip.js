// An ATmega328P from avr8js's parts, just out of reset, with nothing wired to it yet.
import * as avr from 'avr8js';

const { avrInstruction } = avr;

export const CPU_HZ = 16e6;
export const RAM_END = 0x8ff;
const RAM_START = 0x100;
const RAM_BYTES = 2048;
const SPL = 0x5d;
const SPH = 0x5e;
const VECTOR_WORDS = 52;
const UART_STATUS_BITS = 0xa0; // RXC and UDRE

/** avr8js lets an access past the end of RAM go by in silence. */
class CheckedCpu extends avr.CPU {
  strayAddress = -1;

  readData(address) {
    if (address > RAM_END) {
      this.strayAddress = address;
    }
    return super.readData(address);
  }

  writeData(address, value, mask) {
    if (address > RAM_END) {
      this.strayAddress = address;
    }
    super.writeData(address, value, mask);
  }
}

/**
 * avr8js wakes a timer for every count, which for one at the CPU's rate doubles the cost of a run.
 * This wakes it only for a match or an overflow, and brings it up to date before each write.
 */
function addTimer(cpu, config) {
  const timer = new avr.AVRTimer(cpu, config);
  const count = timer.count;
  const cyclesToEvent = () => {
    const ahead = (value) => (value > timer.tcnt ? value : timer.TOP + 1);
    const counts = Math.min(ahead(timer.ocrA), ahead(timer.ocrB)) - timer.tcnt;
    return timer.lastCycle + counts * timer.divider - cpu.cycles;
  };
  timer.count = (reschedule = true) => {
    const running = !timer.updateDivider && timer.divider > 0;
    count(false);
    if (reschedule && running) {
      cpu.addClockEvent(timer.count, cyclesToEvent());
    }
  };
  for (const register of [config.OCRA, config.OCRB, config.TCCRA]) {
    const write = cpu.writeHooks[register];
    cpu.writeHooks[register] = (...args) => {
      if (timer.updateDivider || timer.divider === 0) {
        return write(...args);
      }
      count(false);
      const handled = write(...args);
      cpu.updateClockEvent(timer.count, cyclesToEvent());
      return handled;
    };
  }
}

/** On the chip a write to UCSR0A leaves its read-only flags alone; avr8js clears them. */
function addUart(cpu) {
  const uart = new avr.AVRUSART(cpu, avr.usart0Config, CPU_HZ);
  const { UCSRA } = avr.usart0Config;
  const write = cpu.writeHooks[UCSRA];
  cpu.writeHooks[UCSRA] = (value, old) => {
    write(value, old);
    cpu.data[UCSRA] |= old & UART_STATUS_BITS;
    return true;
  };
  return uart;
}

/**
 * The deepest that the main program and the interrupts have each gone. Their sum is the stack that
 * a run could have needed, had the two come together.
 */
export class StackGauge {
  mainBytes = 0;
  interruptBytes = 0;
  #interruptedAt = 0;

  get peakBytes() {
    return this.mainBytes + this.interruptBytes;
  }

  moved(pointer, pc) {
    if (pointer >= this.#interruptedAt) {
      this.#interruptedAt = 0;
    }
    if (this.#interruptedAt === 0 && pc < VECTOR_WORDS && pc > 0) {
      this.#interruptedAt = pointer + 2;
    }
    if (this.#interruptedAt === 0) {
      this.mainBytes = Math.max(this.mainBytes, RAM_END - pointer);
    } else {
      this.interruptBytes = Math.max(this.interruptBytes, this.#interruptedAt - pointer);
    }
  }
}

export class Chip {
  watchdogBit = false;
  #halfWrittenPointer = false;

  constructor(flash, eeprom, stack) {
    const cpu = new CheckedCpu(flash, RAM_BYTES);
    this.cpu = cpu;
    this.stack = stack;
    cpu.data.fill(0xa5, RAM_START); // RAM powers up with no set value
    this.portB = new avr.AVRIOPort(cpu, avr.portBConfig);
    this.portC = new avr.AVRIOPort(cpu, avr.portCConfig);
    this.portD = new avr.AVRIOPort(cpu, avr.portDConfig);
    [avr.timer0Config, avr.timer1Config, avr.timer2Config].forEach((each) => addTimer(cpu, each));
    this.spi = new avr.AVRSPI(cpu, avr.spiConfig, CPU_HZ);
    this.twi = new avr.AVRTWI(cpu, avr.twiConfig, CPU_HZ);
    this.adc = new avr.AVRADC(cpu, avr.adcConfig);
    this.uart = addUart(cpu);
    this.eeprom = new avr.AVREEPROM(cpu, eeprom);
    this.watchdog = new avr.AVRWatchdog(cpu, avr.watchdogConfig, new avr.AVRClock(cpu, CPU_HZ));
    // The watchdog would reset the core alone, so the runner makes a new chip.
    cpu.reset = () => {
      this.watchdogBit = true;
    };
    cpu.writeHooks[SPH] = () => {
      this.#halfWrittenPointer = true;
    };
    cpu.writeHooks[SPL] = () => {
      this.#halfWrittenPointer = false;
    };
  }

  /** Stops early if the watchdog bites. */
  run(untilCycles) {
    const { cpu } = this;
    const { data } = cpu;
    let pointer = 0;
    while (cpu.cycles < untilCycles && !this.watchdogBit) {
      avrInstruction(cpu);
      cpu.tick();
      const now = data[SPL] | (data[SPH] << 8);
      if (now !== pointer && !this.#halfWrittenPointer) {
        pointer = now;
        this.stack.moved(pointer, cpu.pc);
      }
    }
  }
}
