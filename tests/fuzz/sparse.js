// Writes a card image to standard output in the sparse form that fuzz_fat.c reads.
//
//   node sparse.js IMAGE
import fs from 'node:fs';

const LINE_BYTES = 32;
const SECTOR_BYTES = 512;
const EMPTY = Buffer.alloc(SECTOR_BYTES);

const image = fs.readFileSync(process.argv[2]);
const isEmpty = (at, size) => image.compare(EMPTY, 0, size, at, at + size) === 0;
const records = [];
for (let at = 0; at < image.length; at += LINE_BYTES) {
  if (at % SECTOR_BYTES === 0 && isEmpty(at, SECTOR_BYTES)) {
    at += SECTOR_BYTES - LINE_BYTES;
  } else if (!isEmpty(at, LINE_BYTES)) {
    const number = Buffer.alloc(4);
    number.writeUInt32LE(at / LINE_BYTES);
    records.push(number, image.subarray(at, at + LINE_BYTES));
  }
}
process.stdout.write(Buffer.concat(records));
