// The RP2350's pads, to sections 9.7 and 9.11 of its datasheet and erratum E9. rp2350js has neither
// isolation nor the leak, and takes the overrides from the RP2040's bits.
import { GPIOPin } from 'rp2040js';

const PINS = 30;
const [INPUT_ENABLE, ISOLATED] = [1 << 6, 1 << 8];
const AT_POWER_UP = 0x116;
const [OUTPUT_OVERRIDE_SHIFT, ENABLE_OVERRIDE_SHIFT] = [12, 14];
/** What a resistor needs with the input off, and how soon after that the pad must be read. */
const [MIN_REST_NS, LONGEST_READ_NS] = [1000, 2000];
const [GPIO_IN, GPIO_HIGH_IN, FLASH_SELECT_BIT] = [0x4, 0x8, 1 << 27];

class Pad extends GPIOPin {
  register = AT_POWER_UP;
  /** What has passed the isolation latches. */
  padValue = AT_POWER_UP;
  #offNs = 0;
  #onNs = 0;

  write(value) {
    const wasOn = this.inputEnable;
    this.register = value;
    this.padValue = value & ISOLATED ? this.padValue : value;
    if (wasOn && !this.inputEnable) {
      this.#offNs = this.rp2040.clock.nanos;
    } else if (!wasOn && this.inputEnable) {
      this.#onNs = this.rp2040.clock.nanos;
    }
    this.checkForUpdates();
  }

  /**
   * Whether it reads high though a resistor pulls it low. The real leak needs the pad to have been
   * high, and yields to 8.2 kilohms in the end; this one yields only to the datasheet's workaround.
   */
  get leaks() {
    const rested = this.#onNs - this.#offNs >= MIN_REST_NS;
    const fresh = this.rp2040.clock.nanos - this.#onNs <= LONGEST_READ_NS;
    return Boolean(this.padValue & INPUT_ENABLE) && !(rested && fresh);
  }

  get outputEnable() {
    return !(this.padValue & ISOLATED) && super.outputEnable;
  }

  get outputOverride() {
    return (this.ctrl >> OUTPUT_OVERRIDE_SHIFT) & 3;
  }

  get outputEnableOverride() {
    return (this.ctrl >> ENABLE_OVERRIDE_SHIFT) & 3;
  }
}

/** The runner then gives the levels as `gpioValues`, as it does on an RP2040. */
export function fitPads(rp) {
  rp.gpio.forEach((_, index) => (rp.gpio[index] = new Pad(rp, index)));
  // As shipped, the flash's pads follow the pins that have their numbers.
  rp.qspi.forEach((pad) => Object.assign(pad, { checkForUpdates() {}, refreshInput() {} }));
  const bank = rp.peripherals[0x40038];
  const padAt = (offset) => rp.gpio[offset / 4 - 1];
  bank.readUint32 = (offset) => padAt(offset)?.register ?? 0;
  bank.writeUint32 = (offset, value) => padAt(offset)?.write(value);

  const read = rp.sio.readUint32.bind(rp.sio);
  rp.sio.readUint32 = (offset, core) => {
    if (offset === GPIO_IN) {
      return rp.gpioValues & ((1 << PINS) - 1);
    }
    return offset === GPIO_HIGH_IN ? FLASH_SELECT_BIT : read(offset, core);
  };
}
