// An Arduino Uno in avr8js, wired as docs/uno.md says, running the .hex that users flash.
import { EEPROMMemoryBackend, PinState, usart0Config } from 'avr8js';
import { fileURLToPath } from 'node:url';
import { I2cBus } from '../rig/i2c-bus.js';
import { Board, CardPins, SECOND } from '../rig/index.js';
import { CPU_HZ, Chip, StackGauge } from './chip.js';
import { loadHex } from './hex.js';
import { connectI2c } from './i2c.js';
import { PanelPort } from './panel-port.js';

export const defaultImage = fileURLToPath(
  new URL('../../../build/firmware/dmdpack-uno.hex', import.meta.url),
);

const CYCLE_NS = SECOND / CPU_HZ;
const EEPROM_BYTES = 1024;
const MCUSR = 0x54;
const VOLTS = 5;

const BAUD = 115200;
const BAUD_TOLERANCE = 0.025;
const UART_BYTE_CYCLES = Math.round((10 * CPU_HZ) / BAUD);
const UART_RECEIVED = 0x80;

/** Bits of ports B, C and D. */
const B_CARD_SELECT = 2;
const B_CARD_MISO = 4;
const C_CARD_MOSI = 3;
const D_CARD_CLOCK = 2;
const D_SIGNAL = 3;

/** An input passes a synchroniser before the processor sees it. */
const SYNCHRONISER_CYCLES = 0.5;

const [A_KEYS, A_INPUTS, A_LIGHT] = [0, 1, 2];
const ADC_STEPS = 1024;

/** Changes of D3 that are closer than this are the buzzer's tone and not a blink. */
const TONE_NS = 1e6;

class Uno extends Board {
  eeprom = new EEPROMMemoryBackend(EEPROM_BYTES);
  stack = new StackGauge();
  watchdogResets = 0;
  /** Half periods of the buzzer's tone. */
  buzzerEdges = 0;
  /** The chip's own pull-ups, which its datasheet puts between 20k and 50k. */
  innerPullUpOhms = 35e3;
  /** The resistors on A0 and A1 as they really are, and the drop across a closed switch. */
  ladder = { pullUpOhms: 1e3, switchOhms: [10e3, 4.7e3, 2.2e3, 1e3], closedVolts: 0 };
  /** The converter's error, in steps. */
  adcError = 0;

  #resetNs = 0;
  #closed = [0, 0];
  #light = 1;
  #signal = { lit: false, ns: -Infinity };
  #toSend = [];

  constructor(parts) {
    super(parts);
    this.i2c = new I2cBus(this.rtc ? [this.rtc] : []);
    this.flash = loadHex(parts.image);
    this.reset();
  }

  nsAt(cycles) {
    return this.#resetNs + cycles * CYCLE_NS;
  }

  get nowNs() {
    return this.nsAt(this.chip?.cpu.cycles ?? 0);
  }

  reset() {
    this.#resetNs = this.nowNs;
    this.chip = new Chip(this.flash, this.eeprom, this.stack);
    this.panelPort = new PanelPort(this);
    this.#wireCard();
    connectI2c(this);
    this.#wireUart();
    this.#wireAnalogue();
    this.#signalChanged(false);
  }

  execute(untilNs) {
    while (this.nowNs < untilNs) {
      const { chip } = this;
      chip.run(Math.ceil((untilNs - this.#resetNs) / CYCLE_NS) + 1);
      this.panelPort.catchUp();
      if (chip.cpu.strayAddress >= 0) {
        const detail = `address 0x${chip.cpu.strayAddress.toString(16)} is past the end of RAM`;
        this.violations.add('stray-access', this.nowNs, detail);
      }
      if (chip.watchdogBit) {
        this.watchdogResets++;
        this.reset();
        this.chip.cpu.data[MCUSR] = chip.cpu.data[MCUSR];
      }
    }
  }

  setKey(index, pressed) {
    this.#setSwitch(A_KEYS, index, pressed);
  }

  /** From 1. */
  setInput(number, active) {
    this.#setSwitch(A_INPUTS, number - 1, active);
  }

  setLight(level) {
    this.#light = level;
  }

  uartWrite(bytes) {
    for (const byte of bytes) {
      this.#toSend.push(byte);
    }
  }

  #setSwitch(channel, index, closed) {
    this.#closed[channel] = (this.#closed[channel] & ~(1 << index)) | (closed ? 1 << index : 0);
  }

  #wireAnalogue() {
    const { adc, portC } = this.chip;
    const convert = adc.onADCRead;
    adc.onADCRead = (input) => {
      for (const channel of [A_KEYS, A_INPUTS]) {
        const inner = portC.pinState(channel) === PinState.InputPullUp;
        const { pullUpOhms, switchOhms, closedVolts } = this.ladder;
        const up = 1 / pullUpOhms + (inner ? 1 / this.innerPullUpOhms : 0);
        const closed = switchOhms.filter((_, index) => (this.#closed[channel] >> index) & 1);
        const down = closed.reduce((sum, ohms) => sum + 1 / ohms, 0);
        const volts = (VOLTS * up + closedVolts * down) / (up + down);
        adc.channelValues[channel] = volts + (this.adcError * VOLTS) / ADC_STEPS;
      }
      adc.channelValues[A_LIGHT] = VOLTS * this.#light;
      convert(input);
    };
  }

  #wireCard() {
    const { cpu, portB, portC, portD } = this.chip;
    const pins = new CardPins(this.card);
    this.card.select(false, this.nowNs);
    let miso = -1;
    const driven = (port, bit) => ((port.lastValue & port.lastDdr) >> bit) & 1;
    const update = () => {
      const cs = portB.pinState(B_CARD_SELECT) === PinState.Low ? 0 : 1;
      const sck = driven(portD, D_CARD_CLOCK);
      let level = pins.change(cs, sck, driven(portC, C_CARD_MOSI), this.nowNs);
      // With no card, only the pull-up keeps the line high.
      level &= this.card.image || portB.pinState(B_CARD_MISO) === PinState.InputPullUp ? 1 : 0;
      const { misoDelayNs } = this.card.options;
      if (level !== miso && misoDelayNs > 0) {
        const cycles = Math.ceil(misoDelayNs / CYCLE_NS + SYNCHRONISER_CYCLES);
        cpu.addClockEvent(() => portB.setPin(B_CARD_MISO, Boolean(level)), cycles);
      } else if (level !== miso) {
        portB.setPin(B_CARD_MISO, Boolean(level));
      }
      miso = level;
    };
    portB.addListener((value, old) => (value ^ old) & (1 << B_CARD_SELECT) && update());
    portD.addListener((value, old) => {
      if ((value ^ old) & (1 << D_CARD_CLOCK)) {
        update();
      }
      if ((value ^ old) & (1 << D_SIGNAL)) {
        this.#signalChanged(Boolean(driven(portD, D_SIGNAL)));
      }
    });
  }

  #signalChanged(lit) {
    this.buzzerEdges += this.nowNs - this.#signal.ns < TONE_NS ? 1 : 0;
    this.#signal = { lit, ns: this.nowNs };
    this.ledChanged(lit);
  }

  #wireUart() {
    const { uart, cpu } = this.chip;
    uart.onByteTransmit = (byte) => {
      if (!uart.txEnable || Math.abs(uart.baudRate / BAUD - 1) > BAUD_TOLERANCE) {
        this.violations.add('uart-set-up', this.nowNs, `the UART sends at ${uart.baudRate} baud`);
      }
      this.uartSent(byte);
    };
    const deliver = () => {
      if (this.#toSend.length > 0) {
        if (cpu.data[usart0Config.UCSRA] & UART_RECEIVED) {
          this.violations.add('uart-overrun', this.nowNs, 'a byte came before the last was read');
        }
        uart.writeByte(this.#toSend.shift(), true);
      }
      cpu.addClockEvent(deliver, UART_BYTE_CYCLES);
    };
    deliver();
  }
}

export function createBoard(parts) {
  return new Uno(parts);
}
