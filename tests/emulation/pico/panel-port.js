// Turns an RP2040's pins into the panel's pin word, through the wires of a board.
import { DATA_SHIFT, PIN_CLOCK, PIN_LATCH, PIN_OE } from '../rig/pins.js';

const IO_BANK0 = 0x40014;
const [FUNCTION_PIO0, FUNCTION_PIO1] = [6, 7];
const OVERRIDE_INVERT = 1;
const [TABLE_PINS, TABLE_MASK] = [10, 1023];

export const isDriven = (pin) => pin.outputEnable && !pin.outputDisable;

/** The bits of the pin word for each setting of the ten pins from `first`. */
function wordTable(wires, first) {
  return Int32Array.from({ length: 1 << TABLE_PINS }, (_, levels) =>
    wires.reduce((word, { pin, bit }) => ((levels << first) & (1 << pin) ? word | bit : word), 0),
  );
}

export class PanelPort {
  /** For each PIO block, the pins that follow it. Their word is XORed with `#otherBits`. */
  #pioPins = [0, 0];
  #otherBits = 0;

  /** `throughGpio` takes every edge through the emulator's own pin multiplexer, which is slow. */
  constructor({ wiring, panel, throughGpio, nowNs }) {
    Object.assign(this, { panel, throughGpio, nowNs, shiftersOff: wiring.shiftersOff });
    const lanes = wiring.lanes.slice(0, panel.drive.lanes);
    this.wires = [
      ...wiring.addresses.map((pin, line) => ({ pin, bit: 1 << line })),
      { pin: wiring.enable, bit: PIN_OE },
      { pin: wiring.clock, bit: PIN_CLOCK },
      { pin: wiring.latch, bit: PIN_LATCH },
      ...lanes.map((pin, lane) => ({ pin, bit: 1 << (DATA_SHIFT + lane) })),
    ];
    this.tables = [0, 1, 2].map((index) => wordTable(this.wires, index * TABLE_PINS));
  }

  connect(rp) {
    this.rp = rp;
    const route = () => this.#route();
    this.wires.forEach(({ pin }) => rp.gpio[pin].addListener(route));
    const multiplexer = rp.peripherals[IO_BANK0];
    const write = multiplexer.writeUint32.bind(multiplexer);
    multiplexer.writeUint32 = (offset, value) => {
      write(offset, value);
      route();
    };
    route();
  }

  /** Call it whenever a PIO block's outputs may have changed. */
  pinsChanged() {
    if (this.throughGpio) {
      this.rp.pio.forEach((pio) => pio.checkChangedPins());
    } else {
      this.#tellPanel();
    }
  }

  #tellPanel() {
    const { tables } = this;
    const { pio } = this.rp;
    const levels = (pio[0].pinValues & this.#pioPins[0]) | (pio[1].pinValues & this.#pioPins[1]);
    const word =
      tables[0][levels & TABLE_MASK] |
      tables[1][(levels >> TABLE_PINS) & TABLE_MASK] |
      tables[2][levels >> (2 * TABLE_PINS)];
    this.panel.change(word ^ this.#otherBits, this.nowNs());
  }

  /** Level shifters with an /OE pass nothing until the firmware drives it low. */
  #reachesPanel(pin) {
    const off = this.rp.gpio[this.shiftersOff];
    return isDriven(pin) && (!off || (isDriven(off) && !off.outputValue));
  }

  /** Works out, from the multiplexer, which of the panel's pins follow a PIO block. */
  #route() {
    this.#pioPins = [0, 0];
    this.#otherBits = 0;
    for (const { pin: number, bit } of this.wires) {
      const pin = this.rp.gpio[number];
      const block = [FUNCTION_PIO0, FUNCTION_PIO1].indexOf(pin.functionSelect);
      if (!this.#reachesPanel(pin)) {
        this.#otherBits |= this.panel.idleWord & bit;
      } else if (block >= 0 && pin.outputOverride <= OVERRIDE_INVERT && !this.throughGpio) {
        this.#pioPins[block] |= 1 << number;
        this.#otherBits |= pin.outputOverride === OVERRIDE_INVERT ? bit : 0;
      } else {
        this.#otherBits |= pin.outputValue ? bit : 0;
      }
    }
    this.#tellPanel();
  }
}
