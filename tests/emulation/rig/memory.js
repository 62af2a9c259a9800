// Carries what a board keeps over a power cut from one run to the next, in a file.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';

const KIB = 1024;
/** The store and the settings, from docs/flash.md. */
const FLASH_RANGES = [
  [192 * KIB, 256 * KIB],
  [-8 * KIB],
];

const partsOf = ({ eeprom, chip }) =>
  eeprom ? [eeprom.memory] : FLASH_RANGES.map((range) => chip.flash.subarray(...range));

export function saveMemory(board, path) {
  writeFileSync(path, Buffer.concat(partsOf(board)));
}

/** Before the board has run. A missing file is made at once, so that a bad path fails early. */
export function loadMemory(board, path) {
  if (!existsSync(path)) {
    saveMemory(board, path);
  }
  const [bytes, parts] = [readFileSync(path), partsOf(board)];
  if (bytes.length !== parts.reduce((sum, part) => sum + part.length, 0)) {
    throw new Error(`${path} is not the memory of this kind of board; name a new file`);
  }
  let at = 0;
  for (const part of parts) {
    part.set(bytes.subarray(at, (at += part.length)));
  }
}
