// Card images, as sparse files laid out by sfdisk, mkfs and mtools.
import { fstatSync, openSync, readSync, truncateSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { putFile } from '../../support/exfat.js';
import { runTool, scratchFolder } from './scratch.js';
import { SECTOR_BYTES } from './sd-card.js';

const PARTITION_SECTOR = 2048;
const MEBIBYTE = 1 << 20;
const SEARCH_BYTES = 128 * MEBIBYTE;

/** Comfortably inside the cluster counts that make a volume FAT16 or FAT32. */
const MIN_CLUSTERS = { 16: 8000, 32: 70000, exfat: 8000 };
const MBR_TYPES = { 16: '0e', 32: '0c', exfat: '07' };
const GPT_BASIC_DATA = 'EBD0A0A2-B9E5-4433-87C0-68B6B72699C7';
const FSINFO_NEXT_FREE_AT = SECTOR_BYTES + 492;
const BOOT_JUMPS = [0xeb, 0xe9];
const MBR_FIRST_START_AT = 454;
const MAX_HOLES = 200;

export class CardImage {
  #file;
  #sector = Buffer.alloc(SECTOR_BYTES);

  /** `volumeOffset` is where the file system starts, in bytes. */
  constructor(path, volumeOffset = 0, mode = 'r+') {
    this.path = path;
    this.volumeOffset = volumeOffset;
    this.#file = openSync(path, mode);
    this.sectors = Math.floor(fstatSync(this.#file).size / SECTOR_BYTES);
  }

  /** The result holds until the next call. */
  read(sector) {
    readSync(this.#file, this.#sector, 0, SECTOR_BYTES, sector * SECTOR_BYTES);
    return this.#sector;
  }

  bytesAt(offset, size) {
    const bytes = Buffer.alloc(size);
    return bytes.subarray(0, readSync(this.#file, bytes, 0, size, offset));
  }

  patch(offset, bytes) {
    writeSync(this.#file, Buffer.from(bytes), 0, bytes.length, offset);
  }

  /** The offset of the first copy of `bytes` in the front part of the image, or -1. */
  find(bytes) {
    const wanted = Buffer.from(bytes);
    for (let offset = 0; offset < SEARCH_BYTES; offset += MEBIBYTE) {
      const at = this.bytesAt(offset, MEBIBYTE + wanted.length).indexOf(wanted);
      if (at >= 0) {
        return offset + at;
      }
    }
    return -1;
  }

  /** Runs one of the mtools on the volume. */
  mtool(program, ...args) {
    return runTool(program, ['-i', `${this.path}@@${this.volumeOffset}`, ...args]);
  }
}

/** A user's image, for reading: a volume on its own, or in the first partition of an MBR. */
export function openCardImage(path) {
  const image = new CardImage(path, 0, 'r');
  const boot = image.read(0);
  if (!BOOT_JUMPS.includes(boot[0])) {
    image.volumeOffset = boot.readUInt32LE(MBR_FIRST_START_AT) * SECTOR_BYTES;
  }
  return image;
}

function makeSparse(path, bytes) {
  writeFileSync(path, '');
  truncateSync(path, bytes);
}

function partition(path, table, fat, volumeBytes) {
  const type = table === 'gpt' ? GPT_BASIC_DATA : MBR_TYPES[fat];
  const entry = `start=${PARTITION_SECTOR}, size=${volumeBytes / SECTOR_BYTES}, type=${type}`;
  const label = table === 'gpt' ? 'gpt' : 'dos';
  runTool('sfdisk', ['--quiet', '--no-tell-kernel', path], `label: ${label}\n${entry}\n`);
}

function formatFat(image, fat, clusterSectors, volumeBytes) {
  const start = image.volumeOffset / SECTOR_BYTES;
  const layout = ['-F', fat, '-s', clusterSectors, '--offset', start, '-h', start];
  runTool('mkfs.fat', [...layout, '--invariant', '-n', 'SIGN', image.path, volumeBytes / 1024]);
}

/** mkfs.exfat takes no offset, so the volume is made on its own and copied in. */
function makeExfat(image, clusterBytes, volumeBytes, files, fragmented) {
  const volume = join(scratchFolder(), 'volume.img');
  makeSparse(volume, volumeBytes);
  runTool('mkfs.exfat', ['-c', clusterBytes, '-L', 'SIGN', volume]);
  for (const [name, bytes] of Object.entries(files)) {
    putFile(volume, { name, data: Buffer.from(bytes), fragmented });
  }
  const place = [`seek=${image.volumeOffset / MEBIBYTE}`, `bs=${MEBIBYTE}`];
  runTool('dd', [`if=${volume}`, `of=${image.path}`, ...place, 'conv=notrunc,sparse']);
}

function copyIn(image, files, target = '::') {
  const folder = scratchFolder();
  const paths = Object.entries(files).map(([name, bytes]) => {
    writeFileSync(join(folder, name), bytes);
    return join(folder, name);
  });
  if (paths.length > 0) {
    image.mtool('mcopy', ...paths, target);
  }
}

/** What macOS and Windows leave, a deleted SIGN.DMD, and enough long names to fill a cluster. */
function addLitter(image) {
  image.mtool('mmd', '::.Spotlight-V100', '::.fseventsd', '::System Volume Information');
  const files = { '._SIGN.DMD': Buffer.alloc(4096, 5), '.DS_Store': 'Bud1', 'SIGN.DMD.bak': 'old' };
  for (let copy = 1; copy <= 12; copy++) {
    files[`Sign for the summer sale (${copy}).dmd`] = 'not this one';
  }
  copyIn(image, { ...files, 'SIGN.DMD': 'deleted' });
  copyIn(image, { 'SIGN.DMD': 'in a folder' }, '::.fseventsd');
  // A copy would take the deleted entry's place, so the deletion waits until the files are in.
  image.mtool('mren', '::SIGN.DMD', '::XIGN.DMD');
}

/** Leaves holes of one to three clusters, which the next files fall into. */
function makeHoles(image, fat, clusterBytes, fileBytes) {
  const holes = Math.min(MAX_HOLES, Math.ceil(fileBytes / clusterBytes));
  const fillers = {};
  for (let hole = 0; hole < holes; hole++) {
    fillers[`H${hole}`] = Buffer.alloc(clusterBytes * (1 + (hole % 3)), 0xaa);
    fillers[`K${hole}`] = Buffer.alloc(clusterBytes, 0x55);
  }
  image.mtool('mmd', '::FILL');
  copyIn(image, fillers, '::FILL');
  image.mtool('mdel', '::FILL/H*');
  if (fat === 32) {
    image.patch(image.volumeOffset + FSINFO_NEXT_FREE_AT, [0xff, 0xff, 0xff, 0xff]);
  }
}

export function makeCardImage(options = {}) {
  const { files = {}, fat = 32, table = 'mbr', clusterSectors = 8, fragmented, litter } = options;
  const clusterBytes = clusterSectors * SECTOR_BYTES;
  const fileBytes = Object.values(files).reduce((sum, bytes) => sum + bytes.length, 0);
  const neededBytes = Math.max(MIN_CLUSTERS[fat] * clusterBytes, fileBytes * 1.1 + 8 * MEBIBYTE);
  const volumeBytes = Math.ceil(neededBytes / MEBIBYTE) * MEBIBYTE;
  const volumeOffset = table === 'none' ? 0 : PARTITION_SECTOR * SECTOR_BYTES;
  const path = join(scratchFolder(), 'card.img');
  // The same room again at the end holds a GPT's second copy.
  makeSparse(path, volumeBytes + 2 * volumeOffset);
  if (table !== 'none') {
    partition(path, table, fat, volumeBytes);
  }
  const image = new CardImage(path, volumeOffset);
  if (fat === 'exfat') {
    const all = litter ? { '._SIGN.DMD': 'a resource fork', ...files } : files;
    makeExfat(image, clusterBytes, volumeBytes, all, fragmented);
    return image;
  }
  formatFat(image, fat, clusterSectors, volumeBytes);
  if (litter) {
    addLitter(image);
  }
  if (fragmented) {
    makeHoles(image, fat, clusterBytes, fileBytes);
  }
  copyIn(image, files);
  if (litter) {
    image.mtool('mdel', '::XIGN.DMD');
  }
  return image;
}
