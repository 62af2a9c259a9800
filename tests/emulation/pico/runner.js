// A Raspberry Pi Pico in rp2040js, wired as docs/pico.md says, running the UF2 that users flash.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

import { Board } from '../rig/index.js';
import { Bh1750, connectCard, connectI2c } from './buses.js';
import { Chip } from './chip.js';
import { UART_BYTE_NS, Uart } from './uart.js';
import { flashFromUf2 } from './uf2.js';

export const defaultImage = fileURLToPath(
  new URL('../../../build/firmware/dmdpack-pico.uf2', import.meta.url),
);

const PIN = { tx: 0, rx: 1, panel: 2, lanes: 10, trigger: 14, key: 18, sound: 19, sda: 20 };
const [CARD_SELECT_PIN, LED_PIN] = [22, 25];
const [FUNCTION_UART, FUNCTION_PWM, FUNCTION_PIO0] = [2, 4, 6];
const [OVERRIDE_NONE, OVERRIDE_INVERT] = [0, 1];
const SOUND_LEVELS_REGISTER = 0x20;
const FULL_LIGHT_OCTAVES = 14;

const isDriven = (pin) => pin.outputEnable && !pin.outputDisable;

class Pico extends Board {
  /** The times at which the watchdog reset the chip. */
  watchdogResets = [];
  /** Each level that the sound pin's PWM was given: `{ ns, level }`, from 0 to 256. */
  sound = [];
  #startNs = 0;
  #closedPins = 0;
  #incoming = [];
  #lightSensor = new Bh1750();
  /** The pin word is the PIO's outputs under `#pioMask`, XORed with `#otherBits`. */
  #pioMask = 0;
  #otherBits = 0;

  /**
   * Beyond the rig's parts: `ppm` is the crystal's error; `lightSensor: false` leaves that out;
   * `throughGpio` takes every edge through the emulator's own pin multiplexer, which is slow;
   * `timerStartUs` is where the microsecond timer starts.
   */
  constructor(parts) {
    super(parts);
    const { image = defaultImage, ppm = 0, lightSensor = true, throughGpio = false } = parts;
    this.nsPerChipNs = 1 / (1 + ppm / 1e6);
    this.throughGpio = throughGpio;
    this.timerStartUs = parts.timerStartUs ?? 0;
    this.panelPins = PIN.lanes - PIN.panel + Math.min(12, this.panel.drive.lanes);
    this.sdaPin = PIN.panel + this.panelPins > PIN.sda ? PIN.tx : PIN.sda;
    this.i2cChips = [this.rtc, lightSensor && this.#lightSensor].filter(Boolean);
    this.setLight(1);
    this.#boot(flashFromUf2(readFileSync(image)), null);
  }

  get nowNs() {
    return this.#startNs + this.chip.nowNs * this.nsPerChipNs;
  }

  execute(untilNs) {
    while (this.nowNs < untilNs) {
      this.chip.run((untilNs - this.#startNs) / this.nsPerChipNs + 1);
      if (this.chip.wantsReset) {
        this.watchdogResets.push(this.nowNs);
        this.#restart(this.chip.rp.sram);
      }
    }
  }

  reset() {
    this.#restart(null);
  }

  setKey(index, pressed) {
    this.#setSwitch(PIN.key - index, pressed);
  }

  setInput(number, active) {
    this.#setSwitch(PIN.trigger - (number - 1), active);
  }

  /** The level is that of the eye: each fourteenth doubles the light. */
  setLight(level) {
    this.#lightSensor.lux = (2 ** (level * FULL_LIGHT_OCTAVES) - 1) / 1.2;
  }

  uartWrite(bytes) {
    const wasIdle = this.#incoming.length === 0;
    this.#incoming = this.#incoming.concat(Array.from(bytes));
    if (wasIdle && this.#incoming.length > 0) {
      this.incomingAlarm.schedule(UART_BYTE_NS);
    }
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
    const pinsChanged = this.throughGpio
      ? () => this.chip.rp.pio[0].checkChangedPins()
      : (levels) => this.#tellPanel(levels);
    this.chip = new Chip({ flash, ram, fault, pinsChanged, timerStartUs: this.timerStartUs });
    const { rp } = this.chip;
    connectCard(rp, { card: this.card, fault, nowNs });
    connectI2c(rp, { chips: this.i2cChips, sdaPin: this.sdaPin, fault, nowNs });
    this.#connectUart(rp, fault);
    this.#connectPins(rp);
    this.#connectSound(rp);
  }

  #tellPanel(pioLevels) {
    this.panel.change(((pioLevels >> PIN.panel) & this.#pioMask) ^ this.#otherBits, this.nowNs);
  }

  /** Works out, from the multiplexer, which of the panel's pins follow the PIO. */
  #routePanel(rp) {
    let pioMask = 0;
    let otherBits = 0;
    for (let bit = 0; bit < this.panelPins; bit++) {
      const pin = rp.gpio[PIN.panel + bit];
      const follows = pin.functionSelect === FUNCTION_PIO0 && pin.outputOverride <= OVERRIDE_INVERT;
      if (!isDriven(pin)) {
        otherBits |= this.panel.idleWord & (1 << bit);
      } else if (follows && !this.throughGpio) {
        pioMask |= 1 << bit;
        otherBits |= Number(pin.outputOverride !== OVERRIDE_NONE) << bit;
      } else {
        otherBits |= Number(pin.outputValue) << bit;
      }
    }
    this.#pioMask = pioMask;
    this.#otherBits = otherBits;
    this.#tellPanel(rp.pio[0].pinValues);
  }

  #connectPins(rp) {
    const routePanel = () => this.#routePanel(rp);
    for (const pin of rp.gpio.slice(PIN.panel, PIN.panel + this.panelPins)) {
      pin.addListener(routePanel);
    }
    const multiplexer = rp.peripherals[0x40014];
    const write = multiplexer.writeUint32.bind(multiplexer);
    multiplexer.writeUint32 = (offset, value) => {
      write(offset, value);
      routePanel();
    };
    routePanel();

    const [select, led] = [rp.gpio[CARD_SELECT_PIN], rp.gpio[LED_PIN]];
    const tellCard = () => this.card.select(isDriven(select) && !select.outputValue, this.nowNs);
    const tellLed = () => this.ledChanged(isDriven(led) && led.outputValue);
    select.addListener(tellCard);
    led.addListener(tellLed);
    tellCard();
    tellLed();
    Object.defineProperty(rp, 'gpioValues', { get: () => this.#inputLevels(rp) });
  }

  #inputLevels(rp) {
    const busPins = this.i2cChips.length > 0 ? 3 << this.sdaPin : 0;
    return rp.gpio.reduce((levels, pin, index) => {
      const pulledUp = pin.pullupEnabled || (busPins >> index) & 1;
      const high = isDriven(pin) ? pin.outputValue : pulledUp && !((this.#closedPins >> index) & 1);
      return pin.inputEnable && high ? levels | (1 << index) : levels;
    }, 0);
  }

  /** A byte is lost if its pin has been lent to I2C. */
  #connectUart(rp, fault) {
    const hasPin = (pin) => rp.gpio[pin].functionSelect === FUNCTION_UART;
    const sent = (byte) =>
      hasPin(PIN.tx) ? this.uartSent(byte) : fault('uart-set-up', 'a byte was sent to no pin');
    const uart = new Uart(rp, { fault, sent });
    rp.uart[0] = uart;
    rp.peripherals[0x40034] = uart;
    this.incomingAlarm = rp.clock.createAlarm(() => {
      const byte = this.#incoming.shift();
      if (hasPin(PIN.rx)) {
        uart.receive(byte);
      }
      if (this.#incoming.length > 0) {
        this.incomingAlarm.schedule(UART_BYTE_NS);
      }
    });
    this.uartWrite(this.#incoming.splice(0));
  }

  #connectSound(rp) {
    const write = rp.pwm.writeUint32.bind(rp.pwm);
    rp.pwm.writeUint32 = (offset, value) => {
      write(offset, value);
      const running = rp.pwm.channels[1].csr & 1;
      const audible = running && rp.gpio[PIN.sound].functionSelect === FUNCTION_PWM;
      if (offset === SOUND_LEVELS_REGISTER && audible) {
        this.sound.push({ ns: this.nowNs, level: value >>> 16 });
      }
    };
  }
}

export function createBoard(parts) {
  return new Pico(parts);
}
