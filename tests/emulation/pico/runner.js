// An RP2040 or RP2350 board in its emulator, running the UF2 that users flash.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

import { Board } from '../rig/index.js';
import { I2cBus } from '../rig/i2c-bus.js';
import { connectCard } from './buses.js';
import { Chip } from './chip.js';
import { Bh1750, connectI2c, isPulledLow } from './i2c.js';
import { PanelPort, isDriven } from './panel-port.js';
import { Rp2040 } from './rp2040.js';
import { Rp2350 } from './rp2350.js';
import { UART_BYTE_NS, Uart } from './uart.js';
import { flashFromUf2 } from './uf2.js';
import { UNWIRED, WIRINGS } from './wirings.js';

const built = (name) => fileURLToPath(new URL(`../../../build/firmware/${name}`, import.meta.url));
const MICROCONTROLLERS = {
  rp2040: { Processor: Rp2040, image: built('dmdpack-pico.uf2') },
  rp2350: { Processor: Rp2350, image: built('dmdpack-pico2.uf2') },
};

/** The image that scripts/firmware builds for a wiring's microcontroller. */
export const imageFor = (wiring) => MICROCONTROLLERS[{ ...UNWIRED, ...wiring }.microcontroller].image;
export const defaultImage = imageFor(WIRINGS.pico);

const [FUNCTION_UART, FUNCTION_PWM] = [2, 4];
const WATCHDOG = 0x40058;
const UARTS = [0x40034, 0x40038];
const [SLICE_BYTES, SLICE_LEVELS] = [0x14, 0x0c];
const FULL_LIGHT_OCTAVES = 14;

/** Each block has every other group of pins. */
const uartOf = (pin) => ((pin + 4) >> 3) & 1;

class Pico extends Board {
  /** The times at which the watchdog reset the chip. */
  watchdogResets = [];
  /** When the chip restarted into BOOTSEL. It then drives no pin, and does nothing. */
  bootselNs = null;
  /** Each level that the sound pin's PWM was given: `{ ns, level }`, from 0 to 256. */
  sound = [];
  #startNs = 0;
  #closedPins = 0;
  #forced = { pins: 0, levels: 0 };
  #incoming = [];
  #lightSensor = new Bh1750();

  /**
   * Beyond the rig's parts: `wiring` is one as in wirings.js, by default the Pico's;
   * `ppm` is the crystal's error; `lightSensor: false` leaves that out;
   * `throughGpio` takes every edge through the emulator's own pin multiplexer, which is slow;
   * `timerStartUs` is where the microsecond timer starts.
   */
  constructor(parts) {
    super(parts);
    const { image = imageFor(parts.wiring), ppm = 0, lightSensor = true, throughGpio = false } = parts;
    this.nsPerChipNs = 1 / (1 + ppm / 1e6);
    this.throughGpio = throughGpio;
    this.timerStartUs = parts.timerStartUs ?? 0;
    this.wiring = { ...UNWIRED, ...(parts.wiring ?? WIRINGS.pico) };
    const { lanes, i2c, uart } = this.wiring;
    const usedLanes = lanes.slice(0, this.panel.drive.lanes);
    const displaced = usedLanes.includes(i2c?.sda) || usedLanes.includes(i2c?.scl);
    this.i2cPins = displaced ? uart && { sda: uart.tx, scl: uart.rx } : i2c;
    this.i2c = new I2cBus([this.rtc, lightSensor && this.#lightSensor].filter(Boolean));
    this.setLight(1);
    this.#boot(flashFromUf2(readFileSync(image), this.wiring), null);
  }

  get nowNs() {
    return this.#startNs + this.chip.nowNs * this.nsPerChipNs;
  }

  execute(untilNs) {
    while (this.nowNs < untilNs) {
      this.chip.run((untilNs - this.#startNs) / this.nsPerChipNs + 1);
      if (this.chip.wantsReset) {
        this.watchdogResets.push(this.nowNs);
        const { reason } = this.chip.rp.peripherals[WATCHDOG];
        this.#restart(this.chip.rp.sram);
        this.chip.rp.peripherals[WATCHDOG].reason = reason;
      } else if (this.chip.rom.wantsBootsel) {
        this.bootselNs = this.nowNs;
        this.#restart(null);
        this.chip.hang();
      }
    }
  }

  reset() {
    this.#restart(null);
  }

  setKey(index, pressed) {
    this.#setSwitch(this.wiring.keys[index], pressed);
  }

  setInput(number, active) {
    this.#setSwitch(this.wiring.triggers[number - 1], active);
  }

  /** The level is that of the eye: each fourteenth doubles the light. */
  setLight(level) {
    this.#lightSensor.lux = (2 ** (level * FULL_LIGHT_OCTAVES) - 1) / 1.2;
  }

  uartWrite(bytes) {
    const wasIdle = this.#incoming.length === 0;
    this.#incoming = this.#incoming.concat(Array.from(bytes));
    if (wasIdle && this.#incoming.length > 0 && this.wiring.uart) {
      this.incomingAlarm.schedule(UART_BYTE_NS);
    }
  }

  /** Another chip drives the pins of the mask `pins` to `levels`, and no others. PIO sees it too. */
  drivePins(pins, levels) {
    this.#forced = { pins, levels };
    const { rp } = this.chip;
    const seen = this.#inputLevels(rp);
    rp.gpio.forEach((pin, index) => {
      const high = Boolean((seen >> index) & 1);
      if (high !== pin.rawInputValue) {
        pin.setInputValue(high);
      }
    });
  }

  #setSwitch(pin, closed) {
    this.#closedPins = (this.#closedPins & ~(1 << pin)) | (Number(closed) << pin);
  }

  #restart(ram) {
    this.#startNs = this.nowNs;
    this.#boot(this.chip.flash, ram);
  }

  #boot(flash, ram) {
    const nowNs = () => this.nowNs;
    const fault = (rule, detail) => this.violations.add(rule, this.nowNs, detail);
    const { wiring, panel, throughGpio, timerStartUs } = this;
    const port = new PanelPort({ wiring, panel, throughGpio, nowNs });
    const pinsChanged = () => port.pinsChanged();
    const { Processor } = MICROCONTROLLERS[wiring.microcontroller];
    this.chip = new Chip({ Processor, flash, ram, fault, pinsChanged, timerStartUs });
    const { rp } = this.chip;
    port.connect(rp);
    if (wiring.card) {
      connectCard(rp, { card: this.card, pins: wiring.card, fault, nowNs });
      this.#watch(wiring.card.select, false, (selected) => this.card.select(selected, this.nowNs));
    }
    if (this.i2cPins) {
      connectI2c(rp, { bus: this.i2c, pins: this.i2cPins, fault, nowNs });
    }
    if (wiring.uart) {
      this.#connectUart(rp, wiring.uart, fault);
    }
    if ('led' in wiring) {
      this.#watch(wiring.led, !wiring.ledActiveLow, (lit) => this.ledChanged(lit));
    }
    if ('sound' in wiring) {
      this.#connectSound(rp, wiring.sound);
    }
    Object.defineProperty(rp, 'gpioValues', { get: () => this.#inputLevels(rp) });
  }

  /** Calls `tell` with whether a pin is driven to `level`, at once and at each change. */
  #watch(number, level, tell) {
    const pin = this.chip.rp.gpio[number];
    const look = () => tell(isDriven(pin) && pin.outputValue === level);
    pin.addListener(look);
    look();
  }

  #inputLevels(rp) {
    const [sda, scl] = this.i2cPins ? [1 << this.i2cPins.sda, 1 << this.i2cPins.scl] : [0, 0];
    const busPins = this.i2c.chips.length > 0 ? sda | scl : 0;
    const shortedPins = this.i2c.sdaIsLow(this.nowNs) ? sda : 0;
    return rp.gpio.reduce((levels, pin, index) => {
      const pulledUp = pin.pullupEnabled || (busPins >> index) & 1;
      const closed = (this.#closedPins >> index) & 1;
      const stuck = pin.leaks && (closed || pin.pulldownEnabled);
      const floatsHigh = (stuck || (pulledUp && !closed)) && !((shortedPins >> index) & 1);
      const outside = (this.#forced.pins >> index) & 1 ? (this.#forced.levels >> index) & 1 : floatsHigh;
      const high = isDriven(pin) ? pin.outputValue : outside;
      return pin.inputEnable && high ? levels | (1 << index) : levels;
    }, 0);
  }

  /** A byte is lost if its pin has been lent to I2C. */
  #connectUart(rp, { tx, rx }, fault) {
    const hasPin = (pin) => rp.gpio[pin].functionSelect === FUNCTION_UART;
    const sent = (byte) =>
      hasPin(tx) ? this.uartSent(byte) : fault('uart-set-up', 'a byte was sent to no pin');
    const uart = new Uart(rp, { index: uartOf(tx), fault, sent });
    rp.uart[uartOf(tx)] = uart;
    rp.peripherals[UARTS[uartOf(tx)]] = uart;
    this.incomingAlarm = rp.clock.createAlarm(() => {
      const byte = this.#incoming.shift();
      const chipsListen = this.i2cPins?.sda === tx && this.i2c.chips.length > 0;
      if (chipsListen && uart.sending && !isPulledLow(rp.gpio[rx])) {
        fault('i2c-on-uart', 'both UART lines moved at once, which the I2C chips can take as theirs');
      }
      if (hasPin(rx)) {
        uart.receive(byte);
      }
      if (this.#incoming.length > 0) {
        this.incomingAlarm.schedule(UART_BYTE_NS);
      }
    });
    this.uartWrite(this.#incoming.splice(0));
  }

  #connectSound(rp, pin) {
    const slice = (pin >> 1) & 7;
    const write = rp.pwm.writeUint32.bind(rp.pwm);
    rp.pwm.writeUint32 = (offset, value) => {
      write(offset, value);
      const running = rp.pwm.channels[slice].csr & 1;
      const audible = running && rp.gpio[pin].functionSelect === FUNCTION_PWM;
      if (offset === slice * SLICE_BYTES + SLICE_LEVELS && audible) {
        this.sound.push({ ns: this.nowNs, level: (value >>> (pin % 2 ? 16 : 0)) & 0xffff });
      }
    };
  }
}

export function createBoard(parts) {
  return new Pico(parts);
}
