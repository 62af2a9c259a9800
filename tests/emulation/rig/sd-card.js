// An SD card in SPI mode, after chapter 7 of the Physical Layer Simplified Specification, with
// the habits of real cards that SdFat, Linux, FatFs's samples and carlk3's Pico driver allow for.
import { CardWires } from './card-wires.js';
import { MS } from './pins.js';
import { Violations } from './violations.js';

export const SECTOR_BYTES = 512;

const START_UP_CLOCKS = 74;
const MAX_START_UP_HZ = 400e3;
const MAX_HZ = 25e6;
const ROUNDING = 1.001;

const COMMAND_BYTES = 6;
const IDLE_BYTE = 0xff;
const BUSY_BYTE = 0x00;
const DATA_TOKEN = 0xfe;
const ECC_FAILED_TOKEN = 0x04;
const OUT_OF_RANGE_TOKEN = 0x08;

/**
 * The byte after CMD12 is undefined, and after any other command MISO may still be rising. This one
 * looks like an error, to catch a host that reads it.
 */
const STUFF_BYTE = 0x7f;

const R1_IDLE = 0x01;
const R1_ILLEGAL = 0x04;
const R1_CRC_ERROR = 0x08;
const R1_ADDRESS_ERROR = 0x20;
const R1_PARAMETER_ERROR = 0x40;

const HOST_TAKES_HIGH_CAPACITY = 1 << 30;
const OCR_POWERED_UP = 0x80;
const OCR_HIGH_CAPACITY = 0x40;

const GO_IDLE = 0;
const SEND_INTERFACE = 8;
const STOP = 12;
const APP_START_UP = 41;
const TAKEN_WHILE_IDLE = new Set([GO_IDLE, 1, SEND_INTERFACE, 55, 58, 59]);

/** Write, program the CID or CSD, protect, erase, lock, and the maker's own command. */
const WRITING_COMMANDS = new Set([24, 25, 26, 27, 28, 29, 32, 33, 38, 42, 56]);

/** sd-faults.js says what most of these do. */
export const CARD_DEFAULTS = {
  kind: 'hc',
  latencyNs: MS,
  blockGapNs: 0,
  initNs: 10 * MS,
  ignoredCommands: 1,
  lowUntilReset: true,
  knowsCrcCommand: true,
  responseDelayBytes: 2,
  firstDelayByte: STUFF_BYTE,
  misoDelayNs: 0,
  maxHz: Infinity,
  overclockErrorRate: 0,
  noiseErrorRate: 1e-2,
};

export function crc7(bytes) {
  let crc = 0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) {
      crc = crc & 0x80 ? (crc << 1) ^ 0x112 : crc << 1;
    }
  }
  return crc >> 1;
}

const CRC16_TABLE = Uint16Array.from({ length: 256 }, (_, byte) => {
  let crc = byte << 8;
  for (let bit = 0; bit < 8; bit++) {
    crc = crc & 0x8000 ? (crc << 1) ^ 0x1021 : crc << 1;
  }
  return crc;
});

export function crc16(bytes) {
  let crc = 0;
  for (let at = 0; at < bytes.length; at++) {
    crc = ((crc << 8) & 0xffff) ^ CRC16_TABLE[(crc >> 8) ^ bytes[at]];
  }
  return crc;
}

export class SdCard {
  violations = new Violations();
  /** How many of each command came, by index. */
  commands = new Array(64).fill(0);
  blocksRead = 0;
  selected = false;
  options = { ...CARD_DEFAULTS };
  wires = new CardWires(this);
  /** When the last fault that took effect was over. */
  faultEndNs = 0;

  #poweredNs = 0;
  /** The card or the host has been misled, so the host may break rules. */
  #disturbed = false;
  #command = new Uint8Array(COMMAND_BYTES);
  #block = new Uint8Array(1 + SECTOR_BYTES + 2);

  constructor(image, options) {
    this.insert(image, options);
    this.hotPlugged = false;
  }

  insert(image, options = {}) {
    this.image = image;
    Object.assign(this.options, options);
    this.powerCut();
    // The host cannot know when a card goes in, so half a start-up is then no fault.
    this.hotPlugged = true;
  }

  remove() {
    this.insert(null);
  }

  powerCut() {
    this.startUpClocks = 0;
    this.inSpiMode = false;
    this.commandAt = 0;
    this.stallNs = 0;
    this.commandsIgnored = 0;
    this.#goIdle();
  }

  brownOut(untilNs) {
    this.insert(this.image);
    this.#poweredNs = untilNs;
    this.disturb(untilNs);
  }

  disturb(untilNs) {
    this.#disturbed = true;
    this.faultEndNs = Math.max(this.faultEndNs, untilNs);
  }

  /** The next block comes this much later than it would. */
  stall(durationNs) {
    this.stallNs = durationNs;
  }

  select(selected) {
    this.selected = Boolean(selected);
    this.commandAt = 0;
    this.wires.align();
  }

  exchange(mosi, ns, clockHz) {
    return this.wires.exchange(mosi, ns, clockHz);
  }

  /** The byte that the card shifts out next. */
  send(ns) {
    if (!this.selected) {
      return IDLE_BYTE;
    }
    if (!this.inSpiMode) {
      const powered = this.image && ns >= this.#poweredNs;
      return powered && this.options.lowUntilReset ? BUSY_BYTE : IDLE_BYTE;
    }
    if (this.replyAt < this.reply.length) {
      return this.reply[this.replyAt++];
    }
    if (this.blockAt < this.blockBytes) {
      return this.#block[this.blockAt++];
    }
    if (this.blocksLeft > 0) {
      this.#fetchBlock(ns);
    }
    return IDLE_BYTE;
  }

  receive(mosi, ns, clockHz) {
    if (!this.image || ns < this.#poweredNs) {
      return;
    }
    if (clockHz > MAX_HZ * ROUNDING) {
      this.violations.add('card-clock', ns, `the card's clock runs at ${clockHz} Hz, over 25 MHz`);
    }
    if (!this.selected) {
      this.startUpClocks += mosi === IDLE_BYTE && !this.inSpiMode ? 8 : 0;
    } else if (this.commandAt > 0 || (mosi & 0xc0) === 0x40) {
      this.#command[this.commandAt++] = mosi;
      if (this.commandAt === COMMAND_BYTES) {
        this.commandAt = 0;
        this.#takeCommand(ns, clockHz);
      }
    }
  }

  #breach(rule, ns, detail) {
    if (!this.#disturbed) {
      this.violations.add(rule, ns, detail);
    }
  }

  #goIdle() {
    this.refusals = 0;
    this.idle = true;
    this.readyNs = null;
    this.knowsVersion2 = false;
    this.checksCrc = false;
    this.appCommandNext = false;
    this.reply = [];
    this.replyAt = 0;
    this.#endRead();
  }

  #endRead() {
    this.streaming = false;
    this.blocksLeft = 0;
    this.blockAt = 0;
    this.blockBytes = 0;
    this.blockDueNs = null;
  }

  #fetchBlock(ns) {
    this.blockDueNs ??= ns + this.options.blockGapNs;
    if (this.stallNs > 0) {
      this.blockDueNs = Math.max(ns, this.blockDueNs) + this.stallNs;
      this.stallNs = 0;
      this.faultEndNs = Math.max(this.faultEndNs, this.blockDueNs);
    }
    if (ns < this.blockDueNs) {
      return;
    }
    this.blockDueNs = null;
    this.blocksLeft--;
    if (this.refusals > 0) {
      this.refusals--;
      this.#refuseBlock(ECC_FAILED_TOKEN);
    } else if (this.sector < this.image.sectors) {
      this.#queueBlock(this.image.read(this.sector++));
      this.blocksRead++;
    } else {
      this.#refuseBlock(OUT_OF_RANGE_TOKEN);
    }
  }

  #refuseBlock(token) {
    this.#block[0] = token;
    this.blockAt = 0;
    this.blockBytes = 1;
    this.blocksLeft = 0;
  }

  #queueBlock(data) {
    const crc = crc16(data);
    this.#block[0] = DATA_TOKEN;
    this.#block.set(data, 1);
    this.#block[data.length + 1] = crc >> 8;
    this.#block[data.length + 2] = crc;
    this.blockAt = 0;
    this.blockBytes = data.length + 3;
  }

  #answer(errors, ...rest) {
    const { responseDelayBytes, firstDelayByte } = this.options;
    const delay = new Array(responseDelayBytes).fill(IDLE_BYTE).fill(firstDelayByte, 0, 1);
    this.reply = [...delay, errors | (this.idle ? R1_IDLE : 0), ...rest];
    this.replyAt = 0;
  }

  /** Until a CMD0 with the card selected, it is in SD mode and says nothing on this bus. */
  #enterSpiMode(index, ns) {
    if (index === GO_IDLE && this.startUpClocks >= START_UP_CLOCKS) {
      this.inSpiMode = this.commandsIgnored++ >= this.options.ignoredCommands;
    } else if (index === GO_IDLE && !this.hotPlugged) {
      const detail = `CMD0 came after ${this.startUpClocks} clocks, not ${START_UP_CLOCKS}`;
      this.#breach('card-start-up-clocks', ns, detail);
    }
    return this.inSpiMode;
  }

  #takeCommand(ns, clockHz) {
    const bytes = this.#command;
    const index = bytes[0] & 0x3f;
    const argument = ((bytes[1] << 24) | (bytes[2] << 16) | (bytes[3] << 8) | bytes[4]) >>> 0;
    const crcGood = bytes[5] === ((crc7(bytes.subarray(0, 5)) << 1) | 1);
    const isAppCommand = this.appCommandNext;
    this.appCommandNext = false;
    this.commands[index]++;
    const passesCheck = crcGood || (!this.checksCrc && !this.idle);
    if (WRITING_COMMANDS.has(index) && passesCheck) {
      this.violations.add('card-write', ns, `CMD${index} would change the card`);
    }
    if (!crcGood && (this.checksCrc || index === GO_IDLE || index === SEND_INTERFACE)) {
      this.#breach('card-crc', ns, `CMD${index} has a wrong CRC7`);
      if (this.inSpiMode) {
        this.#answer(R1_CRC_ERROR);
      }
      return;
    }
    if (!this.inSpiMode && !this.#enterSpiMode(index, ns)) {
      return;
    }
    if (this.idle && clockHz > MAX_START_UP_HZ * ROUNDING) {
      const detail = `CMD${index} came at ${Math.round(clockHz)} Hz during start-up, over 400 kHz`;
      this.#breach('card-start-up-clock', ns, detail);
    }
    if (this.streaming && index !== STOP) {
      // Even CMD0 is lost, though a host that has just been reset cannot know better.
      if (index !== GO_IDLE) {
        this.#breach('card-read-not-stopped', ns, `CMD${index} came during CMD18`);
      }
    } else if (isAppCommand && index === APP_START_UP) {
      this.#startUp(argument, ns);
    } else if (this.idle && !TAKEN_WHILE_IDLE.has(index)) {
      this.#answer(R1_ILLEGAL);
    } else {
      this.#runCommand(index, argument, ns);
    }
  }

  #runCommand(index, argument, ns) {
    const handlers = {
      0: () => this.#resetCommand(),
      1: () => this.#startUp(argument, ns),
      8: () => this.#sendInterface(argument),
      12: () => this.#stop(),
      13: () => this.#answer(0, 0),
      16: () => this.#answer(argument === SECTOR_BYTES ? 0 : R1_PARAMETER_ERROR),
      17: () => this.#startRead(argument, 1, ns),
      18: () => this.#startRead(argument, Infinity, ns),
      55: () => this.#expectAppCommand(),
      58: () => this.#sendOcr(),
      59: () => this.#switchCrc(argument),
    };
    (handlers[index] ?? (() => this.#answer(R1_ILLEGAL)))();
  }

  #resetCommand() {
    this.#goIdle();
    this.#answer(0);
  }

  #expectAppCommand() {
    this.appCommandNext = true;
    this.#answer(0);
  }

  #switchCrc(argument) {
    this.checksCrc = this.options.knowsCrcCommand && Boolean(argument & 1);
    this.#answer(this.options.knowsCrcCommand ? 0 : R1_ILLEGAL);
  }

  #sendInterface(argument) {
    this.knowsVersion2 = this.options.kind !== 'v1';
    if (this.knowsVersion2) {
      this.#answer(0, 0, 0, (argument >> 8) & 1, argument & 0xff);
    } else {
      this.#answer(R1_ILLEGAL);
    }
  }

  /** A high-capacity card stays busy for ever unless the host has said that it takes one. */
  #startUp(argument, ns) {
    this.readyNs ??= ns + this.options.initNs;
    if (this.options.initNs > CARD_DEFAULTS.initNs) {
      this.faultEndNs = Math.max(this.faultEndNs, this.readyNs);
    }
    const hostTakesIt = this.knowsVersion2 && argument & HOST_TAKES_HIGH_CAPACITY;
    if (ns >= this.readyNs && (this.options.kind !== 'hc' || hostTakesIt)) {
      this.idle = false;
    }
    this.#answer(0);
  }

  #sendOcr() {
    const capacity = this.options.kind === 'hc' ? OCR_HIGH_CAPACITY : 0;
    // Some cards set the idle bit in this response even once they are ready.
    this.#answer(R1_IDLE, this.idle ? 0 : OCR_POWERED_UP | capacity, 0xff, 0x80, 0);
  }

  #startRead(address, blocks, ns) {
    const sector = this.options.kind === 'hc' ? address : address / SECTOR_BYTES;
    this.#endRead();
    if (!Number.isInteger(sector)) {
      this.#answer(R1_ADDRESS_ERROR);
    } else if (sector >= this.image.sectors) {
      this.#answer(R1_PARAMETER_ERROR);
    } else {
      this.sector = sector;
      this.blocksLeft = blocks;
      this.streaming = blocks > 1;
      this.blockDueNs = ns + this.options.latencyNs;
      this.#answer(0);
    }
  }

  #stop() {
    this.reply = this.streaming ? [STUFF_BYTE, 0, BUSY_BYTE, BUSY_BYTE] : [IDLE_BYTE, R1_ILLEGAL];
    this.replyAt = 0;
    this.#endRead();
  }
}
