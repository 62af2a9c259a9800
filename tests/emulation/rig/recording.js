// Recordings of other drivers' pins, from ../shared/vectors/s-pwm, whose README has the notation;
// and a recorder that takes down an emulated board's pins in the same terms.
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { Chain, wordAt } from './panel.js';
import { ADDRESS_PINS, DATA_SHIFT, PIN_CLOCK, PIN_LATCH, PIN_OE } from './pins.js';

const SHARED = fileURLToPath(new URL('../../../../shared', import.meta.url));
const LANES = ['R1', 'G1', 'B1', 'R2', 'G2', 'B2'];
const WORD_BITS = 16;

/** The options of a test that reads a recording. */
export const NEEDS_SHARED = {
  skip: !existsSync(SHARED) && 'there is no ../shared beside the checkout',
};

/** The picture of every recording. */
export const recordedSample = (x, y, channel) => (37 * x + 101 * y + 83 * channel + x * y) % 256;

/** One for each fall of LE: `{ le, clocks, words }`, with each lane's words from the farthest chip. */
function readLatches(line, chips) {
  const fields = Object.fromEntries(line.split(' ').map((field) => field.split('=')));
  const wordsOf = (digits) =>
    digits
      .padStart(4 * chips, '0')
      .slice(-4 * chips)
      .match(/.{4}/g);
  const words = LANES.map((lane) => wordsOf(fields[lane]).map((word) => parseInt(word, 16)));
  const latch = { le: Number(fields.le), clocks: Number(fields.clocks), words };
  return Array(Number(fields.repeat ?? 1)).fill(latch);
}

function readEvents(line) {
  const repeated = (_, group, one, times) => `${group ?? one} `.repeat(Number(times));
  return line
    .replace(/(?:\(([^)]*)\)|(\w+))\*(\d+)/g, repeated)
    .trim()
    .split(/ +/)
    .slice(1);
}

/** `startup`, `frame` and `next` are lists of latches, and `scan` is a list of events. */
export function readRecording(name) {
  const [header, ...parts] = readFileSync(`${SHARED}/vectors/s-pwm/${name}.txt`, 'utf8').split(
    /^@ /m,
  );
  const panel = /panel: (\d+)x(\d+), 1\/(\d+) scan, chain of (\d+), (.*)/.exec(header);
  const [width, height, addresses, chain] = panel.slice(1, 5).map(Number);
  const chips = (width * chain) / WORD_BITS;
  const recording = { width, height, addresses, chain, chips };
  recording.chip = /chip: (\w+)/.exec(header)[1].toLowerCase();
  recording.addressing =
    { C: 'shift-ac', B: 'shift-abc' }[/on A\W+(?:and )?(\w)/.exec(panel[5])?.[1]] ?? 'binary';
  recording.lacksLoadingClocks = header.includes('leave those clocks out');
  for (const part of parts) {
    const [title, ...lines] = part.trim().split('\n');
    const read = title === 'scan' ? readEvents : (line) => readLatches(line, chips);
    recording[title] = lines.flatMap(read);
  }
  return recording;
}

/** Give it to a panel as its `trace`. It keeps `events` only while that is a list. */
export class Recorder {
  latches = [];
  events = null;
  /** If set, called with each latch. */
  onLatch = null;
  #word = 0;
  #clocks = 0;
  #leClocks = 0;

  constructor(chips) {
    this.chain = new Chain(chips * WORD_BITS);
    this.fields = new Uint16Array(chips * WORD_BITS);
  }

  change(word) {
    const changed = word ^ this.#word;
    this.#word = word;
    if (changed & ADDRESS_PINS) {
      this.events?.push(`a${word & ADDRESS_PINS}`);
    }
    if (changed & PIN_OE) {
      this.events?.push(word & PIN_OE ? 'H' : 'L');
    }
    if (changed & ~word & PIN_LATCH) {
      this.#latch();
    }
    if (changed & word & PIN_CLOCK) {
      this.chain.shift(word >> DATA_SHIFT);
      this.#clocks++;
      this.#leClocks += word & PIN_LATCH ? 1 : 0;
      this.events?.push('c');
    }
  }

  #latch() {
    const { fields } = this;
    const [le, clocks] = [this.#leClocks, this.#clocks];
    this.chain.copyTo(fields);
    fields.fill(0, 0, Math.max(0, fields.length - clocks));
    const wordsOf = (_, lane) =>
      Array.from({ length: fields.length / WORD_BITS }, (_, chip) =>
        wordAt(fields, chip * WORD_BITS, lane),
      );
    if (le !== 1) {
      this.events?.push(`le${le}`);
    }
    this.latches.push({ le, clocks, words: LANES.map(wordsOf) });
    this.onLatch?.(this.latches.at(-1));
    this.#clocks = 0;
    this.#leClocks = 0;
  }
}
