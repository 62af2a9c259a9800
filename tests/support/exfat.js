// Puts a file in the root folder of an exFAT image, which no packaged tool does without mounting.
// It follows Microsoft's exFAT specification, and fsck.exfat checks each image that it changes.
//
//   node exfat.js IMAGE OFFSET_BYTES FILE NAME [fragmented]
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';

const ENTRY_BYTES = 32;
const FIRST_CLUSTER = 2;
const END_OF_CHAIN = 0xffffffff;
const TYPE = { end: 0, bitmap: 0x81, file: 0x85, stream: 0xc0, name: 0xc1 };
const ATTRIBUTE_ARCHIVE = 0x20;
const ALLOCATION_POSSIBLE = 1;
const NO_FAT_CHAIN = 2;
const NAME_UNITS_PER_ENTRY = 15;

class Volume {
  constructor(fd, offsetBytes) {
    this.fd = fd;
    this.offsetBytes = offsetBytes;
    const boot = this.read(0, 512);
    const sectorBytes = 1 << boot[108];
    this.fatAt = boot.readUInt32LE(80) * sectorBytes;
    this.heapAt = boot.readUInt32LE(88) * sectorBytes;
    this.clusterCount = boot.readUInt32LE(92);
    this.clusterBytes = sectorBytes << boot[109];
    this.rootAt = this.clusterAt(boot.readUInt32LE(96));
  }

  clusterAt(cluster) {
    return this.heapAt + (cluster - FIRST_CLUSTER) * this.clusterBytes;
  }

  read(at, size) {
    const bytes = Buffer.alloc(size);
    fs.readSync(this.fd, bytes, 0, size, this.offsetBytes + at);
    return bytes;
  }

  write(at, bytes) {
    fs.writeSync(this.fd, bytes, 0, bytes.length, this.offsetBytes + at);
  }

  /** Where the root folder's first entry of a type is. Only its first cluster is used. */
  findEntry(type) {
    for (let at = this.rootAt; at < this.rootAt + this.clusterBytes; at += ENTRY_BYTES) {
      if (this.read(at, 1)[0] === type) {
        return at;
      }
    }
    throw new Error('the root folder is full');
  }

  /** Takes clusters after the last used one, leaving a gap after every two if `fragmented`. */
  allocate(count, fragmented) {
    const bitmapAt = this.clusterAt(this.read(this.findEntry(TYPE.bitmap), 32).readUInt32LE(20));
    const bitmap = this.read(bitmapAt, Math.ceil(this.clusterCount / 8));
    const first = 8 * (bitmap.findLastIndex((byte) => byte !== 0) + 1);
    const bits = Array.from({ length: count }, (_, i) => first + i + (fragmented ? i >> 1 : 0));
    for (const bit of bits) {
      bitmap[bit >> 3] |= 1 << (bit & 7);
    }
    this.write(bitmapAt, bitmap);
    return bits.map((bit) => bit + FIRST_CLUSTER);
  }
}

function checksum(bytes) {
  return bytes.reduce((sum, byte) => (((sum & 1) << 15) + (sum >> 1) + byte) & 0xffff, 0);
}

function entrySet(name, size, cluster, fragmented) {
  const nameEntries = Math.ceil(name.length / NAME_UNITS_PER_ENTRY);
  const set = Buffer.alloc((2 + nameEntries) * ENTRY_BYTES);
  set.set([TYPE.file, 1 + nameEntries, 0, 0, ATTRIBUTE_ARCHIVE]);
  const stream = set.subarray(ENTRY_BYTES);
  stream.set([TYPE.stream, ALLOCATION_POSSIBLE | (fragmented ? 0 : NO_FAT_CHAIN), 0, name.length]);
  stream.writeUInt16LE(checksum(Buffer.from(name.toUpperCase(), 'utf16le')), 4);
  stream.writeUInt32LE(size, 8);
  stream.writeUInt32LE(cluster, 20);
  stream.writeUInt32LE(size, 24);
  for (let i = 0; i < nameEntries; i++) {
    const entry = set.subarray((2 + i) * ENTRY_BYTES);
    entry[0] = TYPE.name;
    entry.write(name.substr(i * NAME_UNITS_PER_ENTRY, NAME_UNITS_PER_ENTRY), 2, 'utf16le');
  }
  set.writeUInt16LE(checksum(Buffer.concat([set.subarray(0, 2), set.subarray(4)])), 2);
  return set;
}

/** `data` must not be empty. fsck.exfat takes no offset, so it checks only unpartitioned images. */
export function putFile(imagePath, { name, data, offsetBytes = 0, fragmented = false }) {
  const fd = fs.openSync(imagePath, 'r+');
  try {
    const volume = new Volume(fd, offsetBytes);
    const size = volume.clusterBytes;
    const clusters = volume.allocate(Math.ceil(data.length / size), fragmented);
    clusters.forEach((cluster, i) => {
      volume.write(volume.clusterAt(cluster), data.subarray(i * size, (i + 1) * size));
      if (fragmented) {
        const next = Buffer.alloc(4);
        next.writeUInt32LE(clusters[i + 1] ?? END_OF_CHAIN);
        volume.write(volume.fatAt + 4 * cluster, next);
      }
    });
    volume.write(volume.findEntry(TYPE.end), entrySet(name, data.length, clusters[0], fragmented));
  } finally {
    fs.closeSync(fd);
  }
  if (offsetBytes === 0) {
    const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin:/sbin` };
    execFileSync('fsck.exfat', ['-n', imagePath], { env });
  }
}

if (process.argv[1] && fs.realpathSync(process.argv[1]) === fileURLToPath(import.meta.url)) {
  const [imagePath, offset, file, name, layout] = process.argv.slice(2);
  const data = fs.readFileSync(file);
  putFile(imagePath, { name, data, offsetBytes: Number(offset), fragmented: Boolean(layout) });
}
