// The flash as the CPU sees it, to section 2.6.3 of the RP2040's datasheet: through a cache that
// knows nothing of writes, and at the pace of the serial bus behind it.
import { FLASH_ADDRESS } from './uf2.js';

const ALIAS_BYTES = 16 << 20;
/** Of the four aliases, the second and fourth allocate nothing, and the last two check nothing. */
const [NO_ALLOCATE, NO_CHECK] = [1, 2];
const [LINE_BYTES, SETS, WAYS] = [8, 1024, 2];
/** A plain read: 8 clocks of command, 24 of address and 32 of data, for each word. */
const WORD_CLOCKS = 64;
/** The buses, and chip select's rest between commands. */
const WORD_EXTRA_CYCLES = 12;

export const isFlash = (address) => (address - FLASH_ADDRESS) >>> 0 < 4 * ALIAS_BYTES;

export class Xip {
  #tags = new Int32Array(SETS * WAYS).fill(-1);
  #lines = Buffer.alloc(SETS * WAYS * LINE_BYTES);
  #oldestWays = new Uint8Array(SETS);

  /**
   * `bytes` is the whole chip, whose addresses wrap. `stall(cycles)` holds the CPU. The processor
   * gives `flashDivider`, for the bus's clock.
   */
  constructor(processor, bytes, stall) {
    Object.assign(this, { processor, stall });
    this.bytes = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  flush() {
    this.#tags.fill(-1);
  }

  readUint8 = (address) => this.#read(address, 1);
  readUint16 = (address) => this.#read(address, 2);
  readUint32 = (address) => this.#read(address, 4);

  #read(ownAddress, size) {
    const address = this.processor.rp2040Address(ownAddress);
    const alias = Math.floor((address - FLASH_ADDRESS) / ALIAS_BYTES);
    const offset = address % ALIAS_BYTES;
    let slot = alias & NO_CHECK ? -1 : this.#find(offset);
    if (slot < 0 && alias & NO_ALLOCATE) {
      this.#fetch(1);
      return this.bytes.readUIntLE(offset % this.bytes.length, size);
    }
    slot = slot < 0 ? this.#allocate(offset) : slot;
    return this.#lines.readUIntLE(slot * LINE_BYTES + (offset % LINE_BYTES), size);
  }

  #fetch(words) {
    this.stall(words * (WORD_CLOCKS * this.processor.flashDivider + WORD_EXTRA_CYCLES));
  }

  #find(offset) {
    const line = Math.floor(offset / LINE_BYTES);
    const first = (line % SETS) * WAYS;
    return this.#tags[first] === line ? first : this.#tags[first + 1] === line ? first + 1 : -1;
  }

  #allocate(offset) {
    const line = Math.floor(offset / LINE_BYTES);
    const slot = (line % SETS) * WAYS + this.#oldestWays[line % SETS];
    this.#oldestWays[line % SETS] ^= 1;
    this.#tags[slot] = line;
    const from = (line * LINE_BYTES) % this.bytes.length;
    this.bytes.copy(this.#lines, slot * LINE_BYTES, from, from + LINE_BYTES);
    this.#fetch(LINE_BYTES / 4);
    return slot;
  }
}
