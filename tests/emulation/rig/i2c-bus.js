// The two wires between a board and its I2C chips, a byte at a time, and what goes wrong on them.

/** A chip that is cut off before the first bit of a zero byte holds SDA low for this long. */
const BYTE_CLOCKS = 8;

export class I2cBus {
  /** The controller has seen a START and no STOP, so it waits for another master to finish. */
  busy = false;
  #heldClocks = 0;
  #shortUntilNs = 0;
  #addressed = null;
  #reading = false;

  /** Each of `chips` has the interface of the rig's clock chip. */
  constructor(chips) {
    this.chips = chips;
  }

  /** A chip is out of step: once any transfer has ended, it holds SDA low for some clocks. */
  holdSda(clocks) {
    this.#heldClocks = this.chips.length > 0 ? clocks : 0;
  }

  /** SDA is low until then, whatever the clock does. */
  shortSda(untilNs) {
    this.#shortUntilNs = Math.max(this.#shortUntilNs, untilNs);
  }

  sdaIsLow(ns) {
    return ns < this.#shortUntilNs || (this.#heldClocks > 0 && !this.#addressed);
  }

  /** Whether a controller can make a START. */
  isFree(ns) {
    return !this.busy && !this.sdaIsLow(ns);
  }

  get inTransfer() {
    return this.#addressed !== null;
  }

  /** A pulse on SCL that the firmware makes by hand. */
  clock() {
    this.#heldClocks = Math.max(0, this.#heldClocks - 1);
  }

  /** Returns whether a chip acknowledges. */
  start(address, reading, ns) {
    this.#addressed = this.chips.find((chip) => chip.start(address, reading, ns)) ?? null;
    this.#reading = reading;
    return this.inTransfer;
  }

  write(byte, ns) {
    return this.#addressed.write(byte, ns);
  }

  read(ns) {
    const byte = this.#addressed.read(ns);
    return this.sdaIsLow(ns) ? 0 : byte;
  }

  stop(ns) {
    this.#addressed?.stop(ns);
    this.#addressed = null;
    this.busy = false;
  }

  /** The controller is reset. It forgets what it saw, but a chip that was sending does not. */
  resetController(ns) {
    if (this.inTransfer && this.#reading) {
      this.holdSda(BYTE_CLOCKS);
    }
    this.stop(ns);
  }
}
