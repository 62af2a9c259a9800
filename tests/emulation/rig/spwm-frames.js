// S-PWM chips hold 16-bit words, and their packs hold planes as a plain panel's do. This turns one
// into the other, and finds the record even when the board has scaled the words to dim them.
import { Panel, packFields, wordAt } from './panel.js';
import { readProtocol } from './spwm-chips.js';

export const CHANNELS = 16;
export const WORD_BITS = 16;

/** Gives a model whose `shownFields` are the words in the order that they were sent. */
export const withPlaneFrames = (Model = Panel) =>
  class extends Model {
    /** What the board multiplied the words by. */
    dimming = 1;
    /** The bit of a word that plane 0 stands for. */
    lowBit = readProtocol(this.pack).topBit + 1 - this.drive.planes;

    /** When the board sent a black picture that is no frame of the pack, as it does to go dark. */
    blackoutsNs = [];

    show(fields, ns) {
      const { length } = this.frames;
      super.show(fields, ns);
      if (this.frames[length]?.record < 0 && !fields.some(Boolean)) {
        this.blackoutsNs.push(this.frames.pop().ns);
      }
    }

    /** Where the word of an output starts. */
    #placeOf(address, slot) {
      const latch = address * CHANNELS + (slot % CHANNELS);
      return latch * this.drive.clocks + Math.floor(slot / CHANNELS) * WORD_BITS;
    }

    wordOf(fields, { lane, address, slot }) {
      return wordAt(fields, this.#placeOf(address, slot), lane);
    }

    wireOf(fields) {
      const { addresses, planes, clocks } = this.drive;
      const stored = new Uint16Array(addresses * planes * clocks);
      for (let address = 0; address < addresses; address++) {
        for (let slot = 0; slot < clocks; slot++) {
          const lowAt = this.#placeOf(address, slot) + WORD_BITS - 1 - this.lowBit;
          for (let plane = 0; plane < planes; plane++) {
            stored[(address * planes + plane) * clocks + slot] = fields[lowAt - plane];
          }
        }
      }
      return packFields(this.drive, stored, 0);
    }

    /** The word that a stored frame has for an LED. */
    #storedWord(frame, { lane, address, slot }) {
      const { planes, rowBytes, fieldBits } = this.drive;
      const bit = (slot + 1) * fieldBits - 1 - lane;
      let grey = 0;
      for (let plane = 0; plane < planes; plane++) {
        const byte = frame[(address * planes + plane) * rowBytes + (bit >> 3)];
        grey |= ((byte >> (7 - (bit & 7))) & 1) << plane;
      }
      return grey << this.lowBit;
    }

    /** A factor up to 1 that, rounding down, makes the words on show from `frame`; or 0. */
    #factorFrom(frame, live) {
      let least = 0;
      let under = Infinity;
      for (const led of this.leds) {
        if (!live || this.#storedWord(live, led) === 0) {
          const [shown, stored] = [
            this.wordOf(this.shownFields, led),
            this.#storedWord(frame, led),
          ];
          least = shown > 0 ? Math.max(least, shown / stored) : least;
          under = Math.min(under, (shown + 1) / stored);
          if (least >= under || least > 1) {
            return 0;
          }
        }
      }
      return least;
    }

    identify(wire, previous) {
      const bitOf = (at) => WORD_BITS - 1 - (at % WORD_BITS);
      const isSpare = (at) =>
        bitOf(at) < this.lowBit || bitOf(at) >= this.lowBit + this.drive.planes;
      const isWhole = this.shownFields.every((field, at) => field === 0 || !isSpare(at));
      const record = isWhole ? this.pack.findRecord(wire, previous) : -1;
      this.dimming = 1;
      if (record >= 0) {
        return record;
      }
      return this.pack.findNearby(previous, (frame, live) => {
        const factor = this.#factorFrom(frame, live);
        this.dimming = factor || 1;
        return factor > 0;
      });
    }

    #shareOf(word) {
      return Math.min(1, word / 2 ** this.lowBit / (2 ** this.drive.planes - 1));
    }

    /** As if at full brightness. */
    levelOf(fields, led) {
      const step = 2 ** this.lowBit;
      return this.#shareOf(Math.round(this.wordOf(fields, led) / this.dimming / step) * step);
    }

    lightOf(led) {
      return this.#shareOf(this.wordOf(this.shownFields, led)) / this.drive.addresses;
    }

    measure(fromNs = 0) {
      return {
        ...super.measure(fromNs),
        dimming: Number(this.dimming.toFixed(4)),
        blackouts: this.blackoutsNs.filter((ns) => ns >= fromNs).length,
      };
    }
  };
