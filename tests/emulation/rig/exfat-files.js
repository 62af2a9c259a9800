// Puts files into the root of a new exFAT volume, which no packaged tool does without mounting it.
// The layout is that of Microsoft's exFAT specification; the tests have fsck.exfat check the result.

const ENTRY_BYTES = 32;
const NAME_CHARACTERS_PER_ENTRY = 15;
const FIRST_CLUSTER = 2;
const END_OF_CHAIN = 0xffffffff;
const ENTRY = { end: 0, bitmap: 0x81, file: 0x85, stream: 0xc0, name: 0xc1 };
const ARCHIVE = 0x20;
const ALLOCATED = 1;
const NO_FAT_CHAIN = 2;
const FIRST_DAY_OF_1980 = 0x00210000;

function readVolume(image) {
  const boot = image.bytesAt(image.volumeOffset, 512);
  const at = (field) => image.volumeOffset + boot.readUInt32LE(field) * 2 ** boot[108];
  const clusterBytes = 2 ** (boot[108] + boot[109]);
  return {
    clusterBytes,
    fatOffset: at(80),
    rootCluster: boot.readUInt32LE(96),
    clusterOffset: (cluster) => at(88) + (cluster - FIRST_CLUSTER) * clusterBytes,
  };
}

function checksum(bytes) {
  return bytes.reduce((sum, byte) => (((sum << 15) | (sum >> 1)) + byte) & 0xffff, 0);
}

function makeEntries(name, size, firstCluster, chained) {
  const nameEntries = Math.ceil(name.length / NAME_CHARACTERS_PER_ENTRY);
  const set = Buffer.alloc((2 + nameEntries) * ENTRY_BYTES);
  set.set([ENTRY.file, 1 + nameEntries, 0, 0, ARCHIVE]);
  [8, 12, 16].forEach((at) => set.writeUInt32LE(FIRST_DAY_OF_1980, at));
  const stream = set.subarray(ENTRY_BYTES);
  stream.set([ENTRY.stream, chained ? ALLOCATED : ALLOCATED | NO_FAT_CHAIN, 0, name.length]);
  stream.writeUInt16LE(checksum(Buffer.from(name.toUpperCase(), 'utf16le')), 4);
  stream.writeUInt32LE(size, 8);
  stream.writeUInt32LE(firstCluster, 20);
  stream.writeUInt32LE(size, 24);
  for (let entry = 0; entry < nameEntries; entry++) {
    const from = entry * NAME_CHARACTERS_PER_ENTRY;
    const at = (2 + entry) * ENTRY_BYTES;
    set[at] = ENTRY.name;
    set.write(name.slice(from, from + NAME_CHARACTERS_PER_ENTRY), at + 2, 'utf16le');
  }
  set.writeUInt16LE(checksum([...set.subarray(0, 2), ...set.subarray(4)]), 2);
  return set;
}

/** A fragmented file takes every second cluster. */
export function addExfatFiles(image, files, fragmented) {
  const volume = readVolume(image);
  const rootOffset = volume.clusterOffset(volume.rootCluster);
  const root = image.bytesAt(rootOffset, volume.clusterBytes);
  const findEntry = (type) => root.findIndex((byte, at) => at % ENTRY_BYTES === 0 && byte === type);
  const bitmapEntry = root.subarray(findEntry(ENTRY.bitmap));
  const bitmapOffset = volume.clusterOffset(bitmapEntry.readUInt32LE(20));
  const bitmap = image.bytesAt(bitmapOffset, bitmapEntry.readUInt32LE(24));
  const stride = fragmented ? 2 : 1;
  let cluster = volume.rootCluster + 1;
  for (const [name, content] of Object.entries(files)) {
    const bytes = Buffer.from(content);
    root.set(makeEntries(name, bytes.length, cluster, fragmented), findEntry(ENTRY.end));
    for (let at = 0; at < bytes.length; at += volume.clusterBytes, cluster += stride) {
      const end = at + volume.clusterBytes;
      image.patch(volume.clusterOffset(cluster), bytes.subarray(at, end));
      bitmap[(cluster - FIRST_CLUSTER) >> 3] |= 1 << ((cluster - FIRST_CLUSTER) & 7);
      if (fragmented) {
        const link = Buffer.alloc(4);
        link.writeUInt32LE(end < bytes.length ? cluster + stride : END_OF_CHAIN);
        image.patch(volume.fatOffset + cluster * link.length, link);
      }
    }
  }
  image.patch(bitmapOffset, bitmap);
  image.patch(rootOffset, root);
}
