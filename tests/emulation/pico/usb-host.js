// A computer at the other end of a board's USB cable, to chapter 9 of USB 2.0 and the CDC ACM
// class. It has the members by which rig/messages.js and rig/serial-port.js use a board's UART.
import { MS } from '../rig/index.js';

/** A frame has room for 19 full packets. */
const SLOTS_PER_FRAME = 19;
const SLOT_NS = MS / SLOTS_PER_FRAME;
const PACKET_BYTES = 64;
const [RESET_NS, SET_ADDRESS_NS, SUSPEND_NS] = [10 * MS, 2 * MS, 3 * MS];
/** Section 9.2.6.4: for a request with no data, and for each packet of one that has some. */
const [NO_DATA_LIMIT_NS, DATA_LIMIT_NS] = [50 * MS, 500 * MS];
const [SET_ADDRESS, GET_DESCRIPTOR, SET_CONFIGURATION] = [5, 6, 9];
const [SET_LINE_CODING, SET_LINE_STATE] = [0x20, 0x22];
const [TO_HOST, TO_CLASS] = [0x80, 0x21];
const [DEVICE, CONFIGURATION, STRING, INTERFACE, ENDPOINT, QUALIFIER] = [1, 2, 3, 4, 5, 6];
const [ACM_CLASS, BULK] = [0x0202, 2];
const [DTR_AND_RTS, US_ENGLISH, ADDRESS] = [3, 0x409, 23];

function splitDescriptors(bytes) {
  return bytes[0] ? [bytes.subarray(0, bytes[0]), ...splitDescriptors(bytes.subarray(bytes[0]))] : [];
}

/** Its steps are generators, which yield for each slot of the bus that passes. */
export class UsbHost {
  /** Once it has been enumerated: `{ vendor, product, maker, name, serial }`. */
  device = null;
  /** While false, the host asks for no data, as when its program has stopped. */
  reading = true;
  uartBytes = [];
  onUart = null;
  #outgoing = Buffer.alloc(0);
  #requests = [];
  #idleSinceNs = null;
  #session = null;
  #controller = null;
  #address = 0;
  #slots = 0;

  /** The cable is in from the start. */
  constructor(board) {
    this.board = board;
    this.#step(board.nowNs);
  }

  get nowNs() {
    return this.board.nowNs;
  }

  get unsentBytes() {
    return this.#outgoing.length;
  }

  runFor(durationNs, done) {
    return this.board.runFor(durationNs, done);
  }

  uartWrite(bytes) {
    this.#outgoing = Buffer.concat([this.#outgoing, Buffer.from(bytes)]);
  }

  /** Sets the line and opens the port. */
  open(baud, dataBits = 8) {
    this.#requests.push(() => this.#setLine(baud, dataBits, DTR_AND_RTS));
  }

  /** The same, and closes it again. */
  touch(baud, dataBits) {
    this.open(baud, dataBits);
    this.#requests.push(() => this.#control(TO_CLASS, SET_LINE_STATE, 0, this.interface));
  }

  /** As a driver does when a program opens or closes the port: it reads only meanwhile. */
  setOpen(open) {
    this.reading = open;
    let done = false;
    this.#requests.push(
      function* request() {
        yield* this.#control(TO_CLASS, SET_LINE_STATE, open ? DTR_AND_RTS : 0, this.interface);
        done = true;
      }.bind(this),
    );
    while (!done) {
      this.runFor(SLOT_NS);
    }
  }

  /** A board does not sense VBUS, so all that it sees of a pulled cable is this. */
  suspend() {
    this.#idleSinceNs = this.nowNs;
  }

  resume() {
    this.#idleSinceNs = null;
    this.#controller.signal('resume');
  }

  unplug() {
    this.suspend();
    this.#outgoing = Buffer.alloc(0);
    this.device = null;
  }

  plug() {
    this.#idleSinceNs = null;
    this.#session = null;
  }

  #step(dueNs) {
    const controller = this.board.chip.usb;
    if (controller !== this.#controller || !controller.connected) {
      this.#controller = controller;
      this.#session = this.device = null;
    } else if (this.#idleSinceNs === null) {
      if (this.#slots++ % SLOTS_PER_FRAME === 0) {
        controller.startFrame();
      }
      this.#session ??= this.#serve();
      this.#session.next();
    } else if (this.nowNs - this.#idleSinceNs >= SUSPEND_NS) {
      this.#idleSinceNs = Infinity;
      controller.signal('suspend');
    }
    this.board.at(dueNs + SLOT_NS, () => this.#step(dueNs + SLOT_NS));
  }

  *#wait(ns) {
    for (const endNs = this.nowNs + ns; this.nowNs < endNs; ) {
      yield;
    }
  }

  /** Repeats a transaction for as long as the board says NAK. */
  *#insist(limitNs, transact) {
    for (const endNs = this.nowNs + limitNs; ; ) {
      yield;
      const outcome = transact();
      if (outcome === 'silence' || (outcome === 'nak' && this.nowNs > endNs)) {
        throw new Error(`a USB request met with ${outcome}`);
      }
      if (outcome !== 'nak') {
        return outcome;
      }
    }
  }

  /** `data` is bytes to send, or how many to ask for. Returns those, or null for a stall. */
  *#control(type, request, value, index, data = []) {
    const [usb, address, length] = [this.#controller, this.#address, data.length ?? data];
    const limitNs = length > 0 ? DATA_LIMIT_NS : NO_DATA_LIMIT_NS;
    const setup = [type, request, value, value >> 8, index, index >> 8, length, length >> 8];
    yield* this.#insist(0, () => usb.setup(address, setup));
    const bytes = [];
    for (let toggle = 1, more = type & TO_HOST; more; toggle ^= 1) {
      const packet = yield* this.#insist(limitNs, () => usb.read(address, 0, toggle));
      if (packet === 'stall') {
        return null;
      }
      more = bytes.push(...packet) < length && packet.length === PACKET_BYTES;
    }
    if (type & TO_HOST || length > 0) {
      yield* this.#insist(limitNs, () => usb.write(address, 0, 1, type & TO_HOST ? [] : data));
    }
    if (!(type & TO_HOST)) {
      yield* this.#insist(limitNs, () => usb.read(address, 0, 1));
    }
    return Buffer.from(bytes);
  }

  #describe(type, index, length) {
    const language = type === STRING ? US_ENGLISH : 0;
    return this.#control(TO_HOST, GET_DESCRIPTOR, (type << 8) | index, language, length);
  }

  *#string(index) {
    return (yield* this.#describe(STRING, index, 255)).toString('utf16le', 2);
  }

  *#setLine(baud, dataBits, state) {
    const coding = [baud, baud >> 8, baud >> 16, 0, 0, 0, dataBits];
    yield* this.#control(TO_CLASS, SET_LINE_CODING, 0, this.interface, coding);
    yield* this.#control(TO_CLASS, SET_LINE_STATE, state, this.interface);
  }

  /** Returns the numbers of the two bulk endpoints. */
  *#enumerate() {
    this.#address = 0;
    this.#controller.signal('reset');
    yield* this.#wait(RESET_NS);
    yield* this.#describe(DEVICE, 0, PACKET_BYTES);
    yield* this.#control(0, SET_ADDRESS, ADDRESS, 0);
    yield* this.#wait(SET_ADDRESS_NS);
    this.#address = ADDRESS;
    const device = yield* this.#describe(DEVICE, 0, 18);
    if (yield* this.#describe(QUALIFIER, 0, 10)) {
      throw new Error('a full-speed device must refuse to give a qualifier');
    }
    const head = yield* this.#describe(CONFIGURATION, 0, 9);
    const parts = splitDescriptors(yield* this.#describe(CONFIGURATION, 0, head.readUInt16LE(2)));
    const found = { vendor: device.readUInt16LE(8), product: device.readUInt16LE(10) };
    for (const [name, at] of Object.entries({ maker: 14, name: 15, serial: 16 })) {
      found[name] = yield* this.#string(device[at]);
    }
    yield* this.#control(0, SET_CONFIGURATION, head[5], 0);
    const isAcm = (part) => part[1] === INTERFACE && part.readUInt16BE(5) === ACM_CLASS;
    this.interface = parts.find(isAcm)[2];
    yield* this.#setLine(115200, 8, DTR_AND_RTS);
    this.device = found;
    const bulk = parts.filter((part) => part[1] === ENDPOINT && part[3] === BULK);
    return [TO_HOST, 0].map((way) => bulk.find((part) => (part[2] & TO_HOST) === way)[2] & 0xf);
  }

  *#serve() {
    const [input, output] = yield* this.#enumerate();
    for (let [inToggle, outToggle] = [0, 0]; ; yield) {
      yield* this.#requests.shift()?.() ?? [];
      const packet = this.reading && this.#controller.read(ADDRESS, input, inToggle);
      const next = this.#outgoing.subarray(0, PACKET_BYTES);
      if (Array.isArray(packet)) {
        inToggle ^= 1;
        this.uartBytes.push(...packet);
        packet.forEach((byte) => this.onUart?.(byte));
      } else if (next.length > 0 && this.#controller.write(ADDRESS, output, outToggle, next) === 'ack') {
        outToggle ^= 1;
        this.#outgoing = this.#outgoing.subarray(next.length);
      }
    }
  }
}
