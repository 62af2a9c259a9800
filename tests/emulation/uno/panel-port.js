// The panel's connector, on the pins of docs/uno.md. avr8js's SPI deals in bytes, so the clock
// edges are made up here from the divider and the mode that the firmware has set.
import { portBConfig, portDConfig } from 'avr8js';
import { DATA_SHIFT, PIN_CLOCK, PIN_LATCH, PIN_OE } from '../rig/pins.js';

const PIN_DATA = 1 << DATA_SHIFT;
const SPI_OUTPUTS = 0b101100; // D13, D11 and D10: an input on the last can end master mode
const EDGES_PER_BYTE = 16;

/** D8 is the latch and D9 is OE; D6, D7, D4 and D5 are A to D. */
function controlPins(b, d) {
  return (b & 1 ? PIN_LATCH : 0) | (b & 2 ? PIN_OE : 0) | (d >> 6) | ((d >> 2) & 0b1100);
}

export class PanelPort {
  #control;
  #serial = 0;
  #byte = 0;
  #edge = EDGES_PER_BYTE + 1;
  #startCycles = 0;
  #edgeCycles = 0;

  constructor(board) {
    const { spi, cpu, portB, portD } = board.chip;
    this.board = board;
    this.panel = board.panel;
    this.cpu = cpu;
    this.#control = this.panel.idleWord;
    this.panel.change(this.#control, board.nowNs);
    const update = () => this.#setControl(portB.lastValue, portD.lastValue);
    portB.addListener(update);
    portD.addListener((value, old) => (value ^ old) & 0xf0 && update());
    spi.onTransfer = (byte) => {
      const outputs = cpu.data[portBConfig.DDR] & SPI_OUTPUTS;
      const plain = spi.isMaster && spi.spiMode === 0 && spi.dataOrder === 'msbFirst';
      if (!plain || outputs !== SPI_OUTPUTS) {
        board.violations.add('spi-set-up', board.nowNs, 'SPI is no mode 0 master, top bit first');
      }
      this.catchUp();
      this.#byte = byte;
      this.#edge = 0;
      this.#startCycles = cpu.cycles;
      this.#edgeCycles = spi.clockDivider / 2;
      return 0;
    };
  }

  /** Sends the edges of the byte in flight that have come by now. */
  catchUp() {
    for (; this.#edge <= EDGES_PER_BYTE; this.#edge++) {
      const edge = this.#edge;
      const cycles = this.#startCycles + edge * this.#edgeCycles;
      if (cycles > this.cpu.cycles) {
        return;
      }
      const bit = (this.#byte >> (7 - Math.min(7, edge >> 1))) & 1;
      this.#serial = (bit ? PIN_DATA : 0) | (edge & 1 ? PIN_CLOCK : 0);
      this.panel.change(this.#control | this.#serial, this.board.nsAt(cycles));
    }
  }

  #setControl(b, d) {
    const { data } = this.cpu;
    const driven = controlPins(data[portBConfig.DDR], data[portDConfig.DDR]);
    const control = (controlPins(b, d) & driven) | (this.panel.idleWord & ~driven);
    if (control !== this.#control) {
      this.catchUp();
      this.#control = control;
      this.panel.change(control | this.#serial, this.board.nowNs);
    }
  }
}
