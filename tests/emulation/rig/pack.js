// Reads a pack as docs/format.md describes it, with no code in common with the player.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { Cursor } from './cursor.js';
import { addMessages, liveMask } from './live-fields.js';

export const DRIVER = { shiftRegister: 1, mbi5153: 2, max7219: 3, spwm: 4 };

const MAGIC = 'DMD\x1a';
const VERSION = 1;
const RECORD_BYTES = 28;
const PROGRAM_BYTES = 16;
const LZ4_MIN_MATCH = 4;

/** How far a search for a picture looks from each starting point, in records. */
const SEARCH_RECORDS = 2000;
/** The flag of a record after which a playlist may go on elsewhere. */
const ENDS_RUN = 4;
const NEARBY_RECORDS = 32;

function readSections(bytes) {
  const cursor = new Cursor(bytes);
  if (bytes.length < MAGIC.length || cursor.take(MAGIC.length).toString('latin1') !== MAGIC) {
    throw new Error('this is not a pack; dmdpack build makes one');
  }
  const { version, count } = cursor.fields({ version: 'u16', count: 'u16', size: 'u32' });
  if (version > VERSION) {
    throw new Error(`the pack has format ${version}, and the rig knows only ${VERSION}`);
  }
  const entries = cursor.list(count, () => {
    const type = cursor.take(4).toString('latin1');
    const { offset, size } = cursor.fields({ offset: 'u32', size: 'u32', crc: 'u32' });
    return [type, { offset, bytes: new Cursor(bytes, offset).take(size) }];
  });
  return new Map(entries);
}

function readDrive(cursor) {
  const drive = cursor.fields({
    ...{ driver: 'u8', lanes: 'u8', fieldBits: 'u8', planes: 'u8', addresses: 'u8' },
    ...{ scheme: 'u8', flags: 'u8', setupCount: 'u8' },
    ...{ clocks: 'u32', rowBytes: 'u32', frameBytes: 'u32' },
    ...{ maxClockKhz: 'u16', refreshHz: 'u16', minRefreshHz: 'u16', maxRefreshHz: 'u16' },
    ...{ deadTimeNs: 'u16', gclkKhz: 'u16', gclkPulses: 'u16', gclkHighNs: 'u16' },
  });
  drive.litHigh = Boolean(drive.flags & 1);
  drive.enableHigh = Boolean(drive.flags & 2);
  drive.fallingClock = Boolean(drive.flags & 4);
  drive.latchClocks = drive.flags >> 4;
  drive.setup = cursor.list(drive.setupCount, () =>
    cursor.fields({ word: 'u16', laneMask: 'u16', latchClocks: 'u8', joined: 'u8' }),
  );
  return drive;
}

function readWall(cursor, lanes) {
  const wall = cursor.fields({ name: 'text', curve: 'u8', powerThousandths: 'u16', bits: 'u8' });
  wall.colors = cursor.list(cursor.u8(), cursor.u8);
  wall.ledColor = cursor.list(3, cursor.u8);
  wall.laneNames = cursor.list(lanes, cursor.text);
  const geometry = cursor.fields({
    ...{ panelWidth: 'u16', panelHeight: 'u16', gridWidth: 'u16', gridHeight: 'u16' },
    ...{ originX: 'u16', originY: 'u16', slots: 'u32', hasTable: 'u8' },
  });
  Object.assign(wall, geometry);
  if (wall.hasTable) {
    wall.table = cursor.list(wall.gridWidth * wall.gridHeight * wall.colors.length, () =>
      cursor.fields({ lane: 'u8', address: 'u8', slot: 'u16' }),
    );
  } else {
    const digit = { axis: 'u8', step: 'u16', radix: 'u16', down: 'u8' };
    const readDigit = () => cursor.fields({ ...digit, flipAxis: 'u8', flipStep: 'u16' });
    const [lane, address, slot] = cursor.list(3, () => cursor.list(cursor.u8(), readDigit));
    wall.map = { lane, address, slot };
  }
  wall.turns = cursor.u16();
  wall.panels = cursor.list(cursor.u16(), () =>
    cursor.fields({ x: 'u16', y: 'u16', turns: 'u16' }),
  );
  const hasOrders = cursor.bytes.length - cursor.at >= wall.panels.length * wall.colors.length;
  for (const panel of wall.panels) {
    panel.colors = hasOrders ? cursor.list(wall.colors.length, cursor.u8) : wall.colors;
  }
  return wall;
}

function expandLz4(block, size) {
  const out = Buffer.alloc(size);
  let from = 0;
  let to = 0;
  const readLength = (nibble) => {
    let length = nibble;
    for (let more = nibble === 15; more; more = block[from++] === 255) {
      length += block[from] ?? 0;
    }
    return length;
  };
  while (from < block.length && to < size) {
    const token = block[from++];
    const literals = readLength(token >> 4);
    to += block.copy(out, to, Math.min(from, block.length), from + literals);
    from += literals;
    if (from < block.length) {
      const distance = block[from++] | (block[from++] << 8);
      const end = Math.min(size, to + readLength(token & 15) + LZ4_MIN_MATCH);
      for (; to < end; to++) {
        out[to] = out[to - distance];
      }
    }
  }
  return out;
}

function digest(frame, mask) {
  const fixed = mask ? frame.map((byte, at) => byte & ~mask[at]) : frame;
  return createHash('sha1').update(fixed).digest('hex');
}

class Pack {
  #digests = [];
  #masks = new Map();

  constructor(bytes) {
    this.bytes = bytes;
    this.sections = readSections(bytes);
    this.drive = readDrive(this.section('DRIV'));
    this.play = this.section('PLAY').fields({
      ...{ fps: 'u16', width: 'u16', height: 'u16', brightness: 'u8', programs: 'u8' },
      ...{ tile: 'u16', tiles: 'u16', panelId: 'u32' },
    });
    this.wall = readWall(this.section('wall'), this.drive.lanes);
    const programs = this.section('PROG');
    this.programs = programs.list(programs.bytes.length / PROGRAM_BYTES, () =>
      programs.fields({ firstTick: 'u32', ticks: 'u32', offset: 'u32', crc: 'u32' }),
    );
    this.records = this.#readRecords();
    this.programStarts = [...new Set(this.records.map(({ program }) => program))];
  }

  section(type) {
    if (!this.sections.has(type)) {
      throw new Error(`the pack has no ${type} section`);
    }
    return new Cursor(this.sections.get(type).bytes);
  }

  /** Goes by the index, so that one damaged record hides no other. */
  #readRecords() {
    const index = this.section('INDX');
    const records = index.list(index.bytes.length >> 3, () => {
      const entry = index.fields({ firstTick: 'u32', offset: 'u32' });
      const header = new Cursor(this.bytes, entry.offset + 4).fields({
        ...{ hold: 'u32', storedBytes: 'u32', encoding: 'u8', flags: 'u8' },
        ...{ firstField: 'u16', fieldMask: 'u16' },
      });
      return { ...entry, ...header, dataOffset: entry.offset + RECORD_BYTES };
    });
    let first = 0;
    records.forEach((record, at) => {
      const last = this.programs.some(({ offset }) => offset === records[at + 1]?.offset);
      record.program = first;
      record.next = last || at + 1 === records.length ? first : at + 1;
      first = last ? at + 1 : first;
    });
    return records;
  }

  /** The wire frame of a record, given by itself or by its index. */
  frame(which) {
    const { dataOffset, storedBytes, encoding } = this.records[which] ?? which;
    const stored = this.bytes.subarray(dataOffset, dataOffset + storedBytes);
    return encoding ? expandLz4(stored, this.drive.frameBytes) : stored;
  }

  /** The bits that live fields may change in a record, or null. Like fields give the same object. */
  #mask(index) {
    const record = this.records[index];
    const key = `${record.firstField} ${record.fieldMask}`;
    if (record.fieldMask !== 0 && !this.#masks.has(key)) {
      this.#masks.set(key, liveMask(this.section('LIVE').bytes, record, this.drive.frameBytes));
      if (this.sections.has('MESG')) {
        addMessages(this.section('MESG').bytes, record, this.#masks.get(key));
      }
    }
    return this.#masks.get(key) ?? null;
  }

  #digest(index) {
    this.#digests[index] ??= digest(this.frame(index), this.#mask(index));
    return this.#digests[index];
  }

  sameFrame(first, second) {
    return this.#digest(first) === this.#digest(second);
  }

  /** The first record that shows `wire`, in playing order from record `previous`; or -1. */
  findRecord(wire, previous) {
    const wanted = new Map();
    for (const start of previous < 0 ? this.programStarts : [previous, ...this.programStarts]) {
      let index = start;
      let looked = 0;
      do {
        const mask = this.#mask(index);
        wanted.set(mask, wanted.get(mask) ?? digest(wire, mask));
        if (this.#digest(index) === wanted.get(mask)) {
          return index;
        }
        index = this.records[index].next;
      } while (index !== start && ++looked < SEARCH_RECORDS);
    }
    const runStarts = this.records.filter(({ flags }) => flags & ENDS_RUN).map(({ next }) => next);
    return runStarts.find((index) => this.#digest(index) === digest(wire, this.#mask(index))) ?? -1;
  }

  /** The same for an altered picture, by `matches(frame, liveMask)`. It looks only a short way. */
  findNearby(previous, matches) {
    for (const start of previous < 0 ? this.programStarts : [previous, ...this.programStarts]) {
      let index = start;
      for (let looked = 0; looked < NEARBY_RECORDS; looked++) {
        if (matches(this.frame(index), this.#mask(index))) {
          return index;
        }
        index = this.records[index].next;
      }
    }
    return -1;
  }
}

/** `source` is a path or the bytes. */
export function readPack(source) {
  return new Pack(typeof source === 'string' ? readFileSync(source) : source);
}
