// The four wires to an SD card, and the shift register at their end. Bytes are counted from chip
// select (7.2), so a clock edge that is lost or gained puts the card out of step until CS rises.

const IDLE_BYTE = 0xff;

/** Of the errors that noise or too fast a clock makes, each is as likely as its share here. */
const RANDOM_GLITCHES = ['miso', 'miso', 'miso', 'miso', 'miso', 'mosi', 'lose', 'gain'];

export class CardWires {
  #bits = 0;
  #incoming = 0;
  #outgoing = IDLE_BYTE;
  #loaded = false;
  #fastestHz = 0;
  #clocks = 0;
  /** `{ kind, clock }`, soonest first. */
  #glitches = [];
  #misoFlip = 0;
  /** The last bits that the card sent, for a host that samples them late. */
  #sent = ~0;
  #noiseUntilNs = 0;
  #seed = 1;

  constructor(card) {
    this.card = card;
  }

  /** `kind` is 'lose' or 'gain' for SCK, or 'mosi', 'miso' or 'cs'. It comes after that many clocks. */
  glitch(kind, clocks = 0) {
    this.#glitches.push({ kind, clock: this.#clocks + clocks });
    this.#glitches.sort((one, other) => one.clock - other.clock);
  }

  noise(untilNs) {
    this.#noiseUntilNs = untilNs;
  }

  align() {
    this.#bits = 0;
    this.#loaded = false;
  }

  /** The level of MISO since the last falling edge. */
  output(ns) {
    if (!this.#loaded) {
      this.#outgoing = this.card.send(ns);
      this.#loaded = true;
    }
    return ((this.#outgoing >> (7 - this.#bits)) & 1) ^ this.#misoFlip;
  }

  /** A rising edge from the host, `hz` being the rate since its last. */
  rise(mosi, ns, hz) {
    const kind = this.#nextGlitch(ns, hz);
    this.#misoFlip = kind === 'miso' ? 1 : 0;
    if (kind) {
      this.card.disturb(ns);
    }
    if (kind === 'cs') {
      this.card.select(this.card.selected);
    }
    if (kind === 'gain') {
      this.#shift(mosi, ns, hz);
    }
    if (kind !== 'lose') {
      this.#shift(kind === 'mosi' ? mosi ^ 1 : mosi, ns, hz);
    }
  }

  /** Eight clocks of a hardware SPI, which samples MISO half a period after each falling edge. */
  exchange(mosi, ns, hz) {
    const lateBits = Math.round((this.card.options.misoDelayNs * hz) / 1e9);
    const quiet = this.#glitches.length === 0 && this.#errorRate(ns, hz) === 0 && !this.#misoFlip;
    if (quiet && this.#bits === 0 && !this.#loaded) {
      this.#sent = (this.#sent << 8) | this.card.send(ns);
      this.card.receive(mosi, ns, hz);
    } else {
      for (let bit = 7; bit >= 0; bit--) {
        this.#sent = (this.#sent << 1) | this.output(ns);
        this.rise((mosi >> bit) & 1, ns, hz);
      }
    }
    return (this.#sent >> Math.min(lateBits, 24)) & 0xff;
  }

  #errorRate(ns, hz) {
    const { maxHz, overclockErrorRate, noiseErrorRate } = this.card.options;
    if (ns < this.#noiseUntilNs) {
      return noiseErrorRate;
    }
    return hz > maxHz ? overclockErrorRate : 0;
  }

  #random() {
    this.#seed = (Math.imul(this.#seed, 1664525) + 1013904223) >>> 0;
    return this.#seed / 2 ** 32;
  }

  #nextGlitch(ns, hz) {
    const clock = this.#clocks++;
    if (this.#glitches.length > 0 && this.#glitches[0].clock <= clock) {
      return this.#glitches.shift().kind;
    }
    const rate = this.#errorRate(ns, hz);
    if (rate > 0 && this.#random() < rate) {
      return RANDOM_GLITCHES[Math.floor(this.#random() * RANDOM_GLITCHES.length)];
    }
    return null;
  }

  #shift(mosi, ns, hz) {
    if (!this.#loaded) {
      this.output(ns);
    }
    this.#fastestHz = this.#bits === 0 ? 0 : Math.max(this.#fastestHz, hz);
    this.#incoming = ((this.#incoming << 1) | mosi) & 0xff;
    if (++this.#bits === 8) {
      this.align();
      this.card.receive(this.#incoming, ns, this.#fastestHz);
    }
  }
}

/** The card on four plain pins, in SPI mode 0, for a host that makes its own clock. */
export class CardPins {
  #cs = 1;
  #sck = 0;
  #miso = 1;
  #riseNs = Float64Array.of(-Infinity);

  constructor(card) {
    this.card = card;
  }

  /** Returns the level of MISO, which reaches the host `card.options.misoDelayNs` later. */
  change(cs, sck, mosi, ns) {
    const selecting = cs !== this.#cs;
    if (selecting) {
      this.#cs = cs;
      this.card.select(!cs);
    }
    if (sck && !this.#sck) {
      this.card.wires.rise(mosi, ns, 1e9 / (ns - this.#riseNs[0]));
      this.#riseNs[0] = ns;
    } else if (!sck && (this.#sck || selecting)) {
      this.#miso = this.card.wires.output(ns);
    }
    this.#sck = sck;
    return cs || !this.card.image ? 1 : this.#miso;
  }
}
