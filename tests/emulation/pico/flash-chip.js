// The commands that the firmware sends to the flash chip itself, to the datasheets of Winbond's W25Q
// family: its id, its status, and a sector erase that can be suspended. rom.js has the others.
import { MS } from '../rig/index.js';

export const UNIQUE_ID = [0xe6, 0x60, 0x58, 0x38, 0x83, 0x1b, 0x2c, 0x07];

const [READ_STATUS, WRITE_ENABLE, ERASE_SECTOR, READ_ID] = [0x05, 0x06, 0x20, 0x4b];
const [SUSPEND, RESUME] = [0x75, 0x7a];
const ID_DUMMY_BYTES = 4;
const SECTOR_BYTES = 4096;
/** For a suspend to take effect, and the least from a resume to the next one. */
const SUSPEND_NS = 20e3;

export class FlashChip {
  /** A sector takes 45 ms as a rule, and 400 at most. */
  eraseNs = 45 * MS;
  canSuspend = true;
  erases = 0;
  /** `{ offset, leftNs, sinceNs, untilNs }`: it works from the one time until the other. */
  erase = null;
  #sent = [];
  #writeEnabled = false;

  constructor(bytes, nowNs, fault) {
    Object.assign(this, { bytes, nowNs, fault });
  }

  get busy() {
    const { erase } = this;
    if (erase && Math.min(this.nowNs(), erase.untilNs) - erase.sinceNs >= erase.leftNs) {
      this.bytes.fill(0xff, erase.offset, erase.offset + SECTOR_BYTES);
      this.erase = null;
    }
    return this.erase !== null && this.nowNs() < erase.untilNs;
  }

  get suspended() {
    return !this.busy && this.erase !== null;
  }

  exchange(byte) {
    const at = this.#sent.push(byte) - 1;
    if (this.#sent[0] === READ_STATUS && at > 0) {
      return Number(this.busy) | (this.#writeEnabled ? 2 : 0);
    }
    return this.#sent[0] === READ_ID ? (UNIQUE_ID[at - 1 - ID_DUMMY_BYTES] ?? 0) : 0xff;
  }

  /** A command acts as chip select rises. */
  deselect() {
    const [code, ...address] = this.#sent.splice(0);
    const { busy, erase } = this;
    if (code === SUSPEND && busy && this.canSuspend) {
      if (this.nowNs() - erase.sinceNs < SUSPEND_NS) {
        this.fault('flash-command', 'an erase was suspended too soon after it was resumed');
      }
      erase.untilNs = Math.min(erase.untilNs, this.nowNs() + SUSPEND_NS);
    } else if (code === RESUME && this.suspended) {
      erase.leftNs -= erase.untilNs - erase.sinceNs;
      Object.assign(erase, { sinceNs: this.nowNs(), untilNs: Infinity });
    } else if (code === WRITE_ENABLE && !busy) {
      this.#writeEnabled = true;
    } else if (code === ERASE_SECTOR && address.length === 3 && this.#writeEnabled && !erase) {
      this.#startErase(Buffer.from(address).readUIntBE(0, 3) & -SECTOR_BYTES);
    }
  }

  /** Until the end, any bit of the sector may read as anything. Some pages are left as they were. */
  #startErase(offset) {
    for (let at = offset; at < offset + SECTOR_BYTES; at++) {
      this.bytes[at] ^= at & 0x100 ? Math.imul(at, 0x9e3779b1) >>> 24 : 0;
    }
    this.erase = { offset, leftNs: this.eraseNs, sinceNs: this.nowNs(), untilNs: Infinity };
    this.#writeEnabled = false;
    this.erases++;
  }
}
