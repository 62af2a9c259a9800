// The USB controller in device mode, from section 4.1 of the RP2040's datasheet; the RP2350's is
// the same. rp2040js's own has no addresses, toggles, suspend or NAKs, so its host never stalls.
import { BasePeripheral } from 'rp2040js';

const [ADDRESS, MAIN, FRAME, CONTROL, STATUS, BUFFERS] = [0x00, 0x40, 0x48, 0x4c, 0x50, 0x58];
const [ABORT, ABORTED, STALL_ARM, MUXING, POWER] = [0x60, 0x64, 0x68, 0x74, 0x78];
const [RAW, ENABLED, PENDING] = [0x8c, 0x90, 0x98];
const [PULL_UP, TO_PHY, VBUS_FORCED] = [1 << 16, 0x9, 0xc];
const [BUFFER_INTERRUPT, FRAME_INTERRUPT] = [1 << 4, 1 << 17];
/** Each event's bit in SIE_STATUS, and then in the interrupt registers. */
const EVENTS = { suspend: [4, 14], resume: [11, 15], setup: [17, 16], reset: [19, 12] };

const [BUFFER_CONTROLS, EP0_BUFFER] = [0x80, 0x100];
const [LENGTH, AVAILABLE, STALL, DATA1_BIT, FULL] = [0x3ff, 1 << 10, 1 << 11, 13, 1 << 15];
const DOUBLE_BUFFERED = 1 << 30;
const [USB_BLOCK, USB_IRQ, USB_HZ] = [0x50110, 5, 48e6];
const SET_ALIAS = 2;

/** Of an RP2040: its divider has two bits. */
function clockHz({ clocks, pllUsb }) {
  const [ON, SOURCE] = [1 << 11, 7 << 5];
  const running = (clocks.usbCtrl & (ON | SOURCE)) === ON;
  return clocks.usbFreq ?? (running ? pllUsb.frequency / ((clocks.usbDiv >> 8) & 3) : 0);
}

/** A transaction gives 'nak', 'stall', 'silence', or what it says. */
export class UsbController extends BasePeripheral {
  #registers = {};
  #frameSeen = false;

  constructor(rp, fault) {
    super(rp, 'USB');
    this.fault = fault;
    this.ram = rp.usbDPRAM;
    this.view = new DataView(this.ram.buffer);
    rp.usbCtrl = rp.peripherals[USB_BLOCK] = this;
  }

  DPRAMUpdated() {}

  #get(offset) {
    return this.#registers[offset] ?? 0;
  }

  #set(offset, value) {
    this.#registers[offset] = value >>> 0;
    this.rp2040.setInterrupt(USB_IRQ, this.readUint32(PENDING) !== 0);
  }

  readUint32(offset) {
    switch (offset) {
      case RAW:
        return Object.values(EVENTS).reduce(
          (bits, [status, interrupt]) => bits | (((this.#get(STATUS) >> status) & 1) << interrupt),
          (this.#get(BUFFERS) ? BUFFER_INTERRUPT : 0) | (this.#frameSeen ? FRAME_INTERRUPT : 0),
        );
      case PENDING:
        return this.readUint32(RAW) & this.#get(ENABLED);
      case FRAME:
        this.#frameSeen = false;
        this.#set(FRAME, this.#get(FRAME));
        return this.#get(FRAME);
      default:
        return this.#get(offset === ABORTED ? ABORT : offset);
    }
  }

  /** A 1 clears a bit of the two registers of events, through any alias. */
  writeUint32Atomic(offset, value, alias) {
    if (offset === STATUS || offset === BUFFERS) {
      this.#set(offset, this.#get(offset) & ~value);
    } else {
      super.writeUint32Atomic(offset, value, alias);
    }
    if (offset === CONTROL && alias === SET_ALIAS && value & PULL_UP && !this.connected) {
      this.fault('usb-set-up', 'D+ was pulled up with no PHY, no controller or no 48 MHz');
    }
  }

  writeUint32(offset, value) {
    this.#set(offset, value);
  }

  get connected() {
    const has = (offset, bits) => (this.#get(offset) & bits) === bits;
    const powered = has(MUXING, TO_PHY) && has(POWER, VBUS_FORCED) && this.#get(MAIN) === 1;
    return has(CONTROL, PULL_UP) && powered && clockHz(this.rp2040) === USB_HZ;
  }

  /** `name` is one of EVENTS. */
  signal(name) {
    this.#set(STATUS, this.#get(STATUS) | (1 << EVENTS[name][0]));
  }

  startFrame() {
    this.#frameSeen = true;
    this.#set(FRAME, (this.#get(FRAME) + 1) & 0x7ff);
  }

  /** 'ack' */
  setup(address, packet) {
    if (address !== this.#get(ADDRESS)) {
      return 'silence';
    }
    this.ram.set(packet);
    this.#set(STALL_ARM, 0);
    this.signal('setup');
    return 'ack';
  }

  /** `index` is twice the endpoint, and 1 more for OUT. `move` gives the buffer's new control. */
  #transact(address, index, move) {
    const endpoint = index < 2 ? (1 << 31) | EP0_BUFFER : this.view.getUint32(4 * index, true);
    const at = BUFFER_CONTROLS + 4 * index;
    const control = this.view.getUint16(at, true);
    if (address !== this.#get(ADDRESS) || endpoint >>> 31 === 0) {
      return 'silence';
    }
    if (endpoint & DOUBLE_BUFFERED) {
      throw new Error('the USB model has no double buffers');
    }
    if (control & STALL && (index >= 2 || (this.#get(STALL_ARM) >> index) & 1)) {
      return 'stall';
    }
    if (!(control & AVAILABLE)) {
      return 'nak';
    }
    const buffer = this.ram.subarray(endpoint & 0xffff, (endpoint & 0xffff) + (control & LENGTH));
    this.view.setUint16(at, move(buffer, control & ~AVAILABLE), true);
    this.#set(BUFFERS, this.#get(BUFFERS) | (1 << index));
    return 'ack';
  }

  #checkToggle(control, toggle) {
    if (((control >> DATA1_BIT) & 1) !== toggle) {
      this.fault('usb-toggle', 'a packet had the wrong one of DATA0 and DATA1, and would be lost');
    }
  }

  /** The packet's bytes. */
  read(address, endpoint, toggle) {
    let packet = null;
    const outcome = this.#transact(address, 2 * endpoint, (buffer, control) => {
      this.#checkToggle(control, toggle);
      packet = Array.from(buffer);
      return control & ~FULL;
    });
    return packet ?? outcome;
  }

  /** 'ack' */
  write(address, endpoint, toggle, packet) {
    return this.#transact(address, 2 * endpoint + 1, (buffer, control) => {
      this.#checkToggle(control, toggle);
      buffer.set(packet);
      return (control & ~LENGTH) | FULL | packet.length;
    });
  }
}
