// Wires the rig's I2C bus to an I2C block. rp2040js's controller takes no time, cannot be reset and never
// looks at its pins; the real one watches them for START and STOP, as one of several masters.
import { I2CMode } from 'rp2040js';

const FUNCTION_I2C = 3;
const [RESETS, IO_BANK0] = [0x4000c, 0x40014];
const I2C0_RESET_BIT = 1 << 3;
const BYTE_CLOCKS = 9;
const FASTEST_HZ = 400e3;
const TX_EMPTY = 1 << 4;
const [SDA_HOLD, DMA_CONTROL] = [0x7c, 0x88];
const OUT_OF_RESET = { state: 0, busy: false, stop: false, enable: 0, intRaw: 0, abortSource: 0 };

/** Whether the firmware pulls a pin low by hand. */
export const isPulledLow = (pin) => pin.outputEnable && !pin.outputValue;

function afterWrite(peripheral, action) {
  const write = peripheral.writeUint32.bind(peripheral);
  peripheral.writeUint32 = (offset, value) => {
    write(offset, value);
    action();
  };
}

/**
 * A line that no pin is given to reads as 0. So taking SDA away before SCL looks like a START, and
 * only giving it back after SCL looks like the STOP. Returns whether both have their pins.
 */
function watchPins(chip, { bus, pins, fault, nowNs }) {
  const { sda: sdaPin, scl: sclPin } = pins;
  const hasPin = (pin) => chip.gpio[pin].functionSelect === FUNCTION_I2C;
  let [sda, scl] = [false, false];
  afterWrite(chip.peripherals[IO_BANK0], () => {
    if (scl && hasPin(sdaPin) !== sda) {
      bus.busy = sda;
    }
    if (bus.inTransfer && sda && !hasPin(sdaPin) && !bus.sdaIsLow(nowNs())) {
      fault('i2c-no-stop', 'the pins were taken from I2C before its STOP');
    }
    [sda, scl] = [hasPin(sdaPin), hasPin(sclPin)];
  });
  let wasLow = false;
  chip.gpio[sclPin].addListener(() => {
    const low = isPulledLow(chip.gpio[sclPin]);
    if (wasLow && !low) {
      bus.clock();
    }
    wasLow = low;
  });
  return () => sda && scl;
}

/** The bus hangs on `pins`, which say whose it is: the blocks take turns, a pair each. */
export function connectI2c(chip, wiring) {
  const { bus, pins, fault, nowNs } = wiring;
  const index = (pins.sda >> 1) & 1;
  const i2c = chip.i2c[index];
  const isWired = watchPins(chip, wiring);
  let finish = null;
  const alarm = chip.clock.createAlarm(() => finish());
  const after = (clocks, action) => {
    const hz = chip.clkSys / (i2c.sclLowPeriod + i2c.sclHighPeriod);
    if (hz > FASTEST_HZ) {
      fault('i2c-set-up', `I2C runs at ${Math.round(hz)} Hz`);
    }
    finish = action;
    alarm.schedule((clocks * 1e9) / hz);
  };
  // The real controller empties its FIFO on an abort, and says so.
  const send = (deliver, complete) =>
    after(BYTE_CLOCKS, () => {
      const lost = isWired() && bus.sdaIsLow(nowNs());
      const acknowledged = isWired() && !lost && deliver();
      if (lost) {
        bus.stop(nowNs());
        i2c.arbitrationLost();
      } else {
        complete(acknowledged);
      }
      i2c.setInterrupts(acknowledged ? 0 : TX_EMPTY);
    });
  i2c.onStart = (repeated) => {
    if (repeated || !isWired() || bus.isFree(nowNs())) {
      i2c.completeStart();
    }
  };
  i2c.onConnect = (address, mode) =>
    send(() => bus.start(address, mode === I2CMode.Read, nowNs()), i2c.completeConnect.bind(i2c));
  i2c.onWriteByte = (byte) => send(() => bus.write(byte, nowNs()), i2c.completeWrite.bind(i2c));
  i2c.onReadByte = () => after(BYTE_CLOCKS, () => i2c.completeRead(bus.read(nowNs())));
  // The acknowledge of a last byte that is read comes after the firmware has that byte.
  i2c.onStop = () =>
    after(2, () => {
      if (!bus.sdaIsLow(nowNs())) {
        bus.stop(nowNs());
        i2c.completeStop();
      }
    });
  const write = i2c.writeUint32.bind(i2c);
  i2c.writeUint32 = (offset, value) => {
    if (offset !== SDA_HOLD && offset !== DMA_CONTROL) {
      write(offset, value);
    }
  };
  const reset = () => {
    alarm.cancel();
    Object.assign(i2c, OUT_OF_RESET, { pendingRestart: false });
    i2c.txFIFO.reset();
    i2c.rxFIFO.reset();
    bus.resetController(nowNs());
  };
  const resets = chip.peripherals[RESETS];
  afterWrite(resets, () => resets.reset & (I2C0_RESET_BIT << index) && reset());
  reset();
}

/** A BH1750 light sensor, in its continuous high-resolution mode only. */
export class Bh1750 {
  lux = 0;
  #readyNs = Infinity;
  #bytes = [];

  start(address, reading, ns) {
    const counts = ns >= this.#readyNs ? Math.min(0xffff, Math.round(this.lux * 1.2)) : 0;
    this.#bytes = [counts >> 8, counts & 0xff];
    return address === 0x23;
  }

  write(byte, ns) {
    const [continuous, measuringNs] = [0x10, 180e6];
    this.#readyNs = byte === continuous ? ns + measuringNs : Infinity;
    return true;
  }

  read() {
    return this.#bytes.shift() ?? 0xff;
  }

  stop() {}
}
