// A panel model with a stand-in for a board, whose pins a test moves by name.
import { DATA_SHIFT, PIN_CLOCK, PIN_LATCH, createPanel } from '../rig/index.js';

export const DATA_PINS = 0xffff << DATA_SHIFT;

export class Bench {
  ns = 0;

  constructor(pack, halfClockNs, chip) {
    this.pack = pack;
    this.drive = pack.drive;
    this.panel = createPanel(pack, chip);
    this.word = this.panel.idleWord;
    this.halfClockNs = halfClockNs;
  }

  /** Sets the pins of `mask`, and then waits. */
  set(mask, levels, thenNs = this.halfClockNs) {
    this.word = (this.word & ~mask) | (levels & mask);
    this.panel.change(this.word, this.ns);
    this.ns += thenNs;
  }

  pulse(pin, highNs, lowNs) {
    this.set(pin, pin, highNs);
    this.set(pin, 0, lowNs);
  }

  shift(field, latch = false) {
    this.set(DATA_PINS | PIN_CLOCK | PIN_LATCH, (field << DATA_SHIFT) | (latch ? PIN_LATCH : 0));
    this.set(PIN_CLOCK, PIN_CLOCK);
  }

  endShifting() {
    this.set(PIN_CLOCK | PIN_LATCH, 0);
  }

  /** Repeats a 16-bit word on all lanes, with the latch high for the last clocks. */
  shiftWord(word, clocks, latchClocks) {
    for (let left = clocks - 1; left >= 0; left--) {
      this.shift((word >> (left % 16)) & 1 ? 0xffff : 0, left < latchClocks);
    }
    this.endShifting();
  }

  field(frame, row, clock) {
    const { fieldBits, rowBytes } = this.drive;
    let field = 0;
    for (let bit = clock * fieldBits; bit < (clock + 1) * fieldBits; bit++) {
      field = (field << 1) | ((frame[row * rowBytes + (bit >> 3)] >> (7 - (bit & 7))) & 1);
    }
    return field;
  }

  /** Lets the model catch up, and returns it. */
  look() {
    this.panel.advance(this.ns);
    return this.panel;
  }

  rules() {
    return this.look().violations.rules();
  }

  /** Each lit channel of the picture as `[x, y, channel, sample]`. */
  litPixels() {
    const { width, rgb } = this.look().picture();
    return [...rgb.entries()]
      .filter(([, sample]) => sample > 0)
      .map(([at, sample]) => [
        Math.floor(at / 3) % width,
        Math.floor(at / 3 / width),
        at % 3,
        sample,
      ]);
  }
}
