// Loads an Intel HEX file into an ATmega328P's flash.
import { readFileSync } from 'node:fs';

const FLASH_BYTES = 32768;
const DATA_RECORD = 0;

export function loadHex(path) {
  const flash = new Uint8Array(FLASH_BYTES).fill(0xff);
  for (const line of readFileSync(path, 'latin1').split(/\s+/).filter(Boolean)) {
    const record = Buffer.from(line.slice(1), 'hex');
    const sum = record.reduce((total, byte) => total + byte, 0);
    if (line[0] !== ':' || record.length !== record[0] + 5 || sum % 256 !== 0) {
      throw new Error(`${path} is not an Intel HEX file`);
    }
    if (record[3] === DATA_RECORD) {
      flash.set(record.subarray(4, -1), record.readUInt16BE(1));
    }
  }
  return new Uint16Array(flash.buffer);
}
