// Reads a UF2 file as the boot ROMs do, which the emulators leave out: block by block, and then on
// an RP2040 the checksum of boot2.

export const FLASH_ADDRESS = 0x10000000;
export const FLASH_BYTES = 2 << 20;
export const BOOT2_BYTES = 256;

const BLOCK_BYTES = 512;
const HEADER_BYTES = 32;
const PAYLOAD_BYTES = 256;
const HAS_FAMILY = 0x2000;
const FAMILIES = { rp2040: 0xe48bff56, rp2350: 0xe48bff59 };
const MAGIC = [0x0a324655, 0x9e5d5157, 0x0ab16f30];

/** CRC-32/MPEG-2. */
export function boot2Checksum(bytes) {
  let crc = -1;
  for (const byte of bytes) {
    for (let bit = 7; bit >= 0; bit--) {
      crc = (crc << 1) ^ ((crc >>> 31) ^ ((byte >> bit) & 1) ? 0x04c11db7 : 0);
    }
  }
  return crc >>> 0;
}

/** Returns all of the flash, after `file` has been dropped on an erased board. */
export function flashFromUf2(file, { microcontroller = 'rp2040', flashBytes = FLASH_BYTES } = {}) {
  const flash = Buffer.alloc(flashBytes, 0xff);
  const count = file.length / BLOCK_BYTES;
  if (!Number.isInteger(count) || count === 0) {
    throw new Error('the image is not a whole number of UF2 blocks');
  }
  for (let index = 0; index < count; index++) {
    const block = file.subarray(index * BLOCK_BYTES, (index + 1) * BLOCK_BYTES);
    const words = [0, 4, 508, 8, 16, 20, 24, 28].map((at) => block.readUInt32LE(at));
    const wanted = [...MAGIC, HAS_FAMILY, PAYLOAD_BYTES, index, count, FAMILIES[microcontroller]];
    const offset = block.readUInt32LE(12) - FLASH_ADDRESS;
    const placed = offset >= 0 && offset < flashBytes && offset % PAYLOAD_BYTES === 0;
    if (!placed || words.some((word, at) => word !== wanted[at])) {
      throw new Error(`an ${microcontroller.toUpperCase()} would refuse block ${index} of the image`);
    }
    block.copy(flash, offset, HEADER_BYTES, HEADER_BYTES + PAYLOAD_BYTES);
  }
  const checksum = boot2Checksum(flash.subarray(0, BOOT2_BYTES - 4));
  if (microcontroller === 'rp2040' && checksum !== flash.readUInt32LE(BOOT2_BYTES - 4)) {
    throw new Error('an RP2040 would not start the image: the checksum of boot2 is wrong');
  }
  return flash;
}
