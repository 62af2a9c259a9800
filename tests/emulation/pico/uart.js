// The PL011 with its FIFOs and the time that a byte takes, which rp2040js's own leaves out.
import { BasePeripheral } from 'rp2040js';

const [DATA, FLAGS, WHOLE_DIVISOR, FRACTION] = [0x00, 0x18, 0x24, 0x28];
const [LINE, CONTROL, INTERRUPT_MASK] = [0x2c, 0x30, 0x38];
const [BUSY, RX_EMPTY, TX_FULL, TX_EMPTY] = [0x08, 0x10, 0x20, 0x80];
const [RX_INTERRUPT, TX_INTERRUPT, TIMEOUT_INTERRUPT] = [0x10, 0x20, 0x40];
const [CAN_SEND, CAN_RECEIVE] = [0x101, 0x201];
const EIGHT_BITS_WITH_FIFOS = 0x70;
const FIFO_BYTES = 32;
const TIMEOUT_BITS = 32;
const UART0_IRQ = 20;
const BAUD = 115200;
const BAUD_TOLERANCE = 0.02;

export const UART_BYTE_NS = 10e9 / BAUD;

export class Uart extends BasePeripheral {
  #registers = new Map();
  #sending = [];
  #received = [];
  #timedOut = false;

  constructor(chip, { index = 0, fault, sent }) {
    super(chip, `UART${index}`);
    this.irq = UART0_IRQ + index;
    this.fault = fault;
    this.byteAlarm = chip.clock.createAlarm(() => {
      sent(this.#sending.shift());
      this.#sendNext();
    });
    this.timeoutAlarm = chip.clock.createAlarm(() => {
      this.#timedOut = true;
      this.#interrupt();
    });
  }

  #isReady(enables) {
    const divisor = this.readUint32(WHOLE_DIVISOR) + this.readUint32(FRACTION) / 64;
    const baud = this.rp2040.clocks.periFreq / (16 * divisor);
    return (
      (this.readUint32(CONTROL) & enables) === enables &&
      this.readUint32(LINE) === EIGHT_BITS_WITH_FIFOS &&
      Math.abs(baud / BAUD - 1) < BAUD_TOLERANCE
    );
  }

  get sending() {
    return this.#sending.length > 0;
  }

  clkPeriChanged() {}

  receive(byte) {
    if (!this.#isReady(CAN_RECEIVE)) {
      return;
    }
    if (this.#received.length === FIFO_BYTES) {
      this.fault('uart-overrun', 'a byte came with the receive FIFO full');
      return;
    }
    this.#received.push(byte);
    this.timeoutAlarm.schedule((TIMEOUT_BITS * UART_BYTE_NS) / 10);
    this.#interrupt();
  }

  #sendNext() {
    if (this.#sending.length > 0) {
      this.byteAlarm.schedule(UART_BYTE_NS);
    }
    this.#interrupt();
  }

  #interrupt() {
    this.#timedOut &&= this.#received.length > 0;
    const raised =
      (this.#received.length >= FIFO_BYTES / 2 ? RX_INTERRUPT : 0) |
      (this.#sending.length <= FIFO_BYTES / 2 ? TX_INTERRUPT : 0) |
      (this.#timedOut ? TIMEOUT_INTERRUPT : 0);
    this.rp2040.setInterrupt(this.irq, Boolean(raised & this.readUint32(INTERRUPT_MASK)));
  }

  readUint32(offset) {
    if (offset === DATA) {
      const byte = this.#received.shift() ?? 0;
      this.#interrupt();
      return byte;
    }
    if (offset === FLAGS) {
      return (
        (this.#received.length === 0 ? RX_EMPTY : 0) |
        (this.#sending.length === 0 ? TX_EMPTY : BUSY) |
        (this.#sending.length >= FIFO_BYTES ? TX_FULL : 0)
      );
    }
    return this.#registers.get(offset) ?? 0;
  }

  writeUint32(offset, value) {
    if (offset !== DATA) {
      this.#registers.set(offset, value);
      this.#interrupt();
    } else if (!this.#isReady(CAN_SEND) || this.#sending.length >= FIFO_BYTES) {
      this.fault('uart-set-up', 'a byte went to a UART that is full or not set to 115200 8N1');
    } else if (this.#sending.push(value & 0xff) === 1) {
      this.#sendNext();
    }
  }
}
