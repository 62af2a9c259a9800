// Wires the rig's I2C bus to the TWI. avr8js's takes no time, finds the bus always free, and goes
// on when it is switched off.
import { PinState, twiConfig } from 'avr8js';
import { CPU_HZ } from './chip.js';

const [C_SDA, C_SCL] = [4, 5];
const BYTE_CLOCKS = 9;
const FASTEST_HZ = 400e3;
const [TWINT, TWEN] = [0x80, 0x04];
const [ARBITRATION_LOST, IDLE] = [0x38, 0xf8];

function watchPins({ chip: { cpu, portC }, i2c: bus }, nowNs) {
  const PINC = portC.portConfig.PIN;
  cpu.readHooks[PINC] = () =>
    (cpu.data[PINC] & ~(1 << C_SDA)) | (bus.sdaIsLow(nowNs()) ? 0 : 1 << C_SDA);
  let wasLow = false;
  portC.addListener(() => {
    const low = portC.pinState(C_SCL) === PinState.Low;
    if (wasLow && !low) {
      bus.clock();
    }
    wasLow = low;
  });
}

export function connectI2c(board) {
  const { twi, cpu } = board.chip;
  const bus = board.i2c;
  const nowNs = () => board.nowNs;
  let finish = null;
  const after = (clocks, action) => {
    if (twi.sclFrequency > FASTEST_HZ) {
      board.violations.add('i2c-clock', nowNs(), `SCL runs at ${twi.sclFrequency} Hz`);
    }
    finish = cpu.addClockEvent(action, Math.round((clocks * CPU_HZ) / twi.sclFrequency));
  };
  // The TWI notices a low SDA whenever it sends a 1, as it does to end a read.
  const byte = (sendsOne, action) =>
    after(BYTE_CLOCKS, () => {
      if (sendsOne && bus.sdaIsLow(nowNs())) {
        bus.stop(nowNs());
        twi.busy = false;
        twi.updateStatus(ARBITRATION_LOST);
      } else {
        action();
      }
    });
  twi.eventHandler = {
    start: () => (bus.inTransfer || bus.isFree(nowNs())) && after(1, () => twi.completeStart()),
    stop: () => {
      bus.stop(nowNs());
      after(1, () => twi.completeStop());
    },
    connectToSlave: (address, writing) =>
      byte(true, () => twi.completeConnect(bus.start(address, !writing, nowNs()))),
    writeByte: (value) => byte(value !== 0, () => twi.completeWrite(bus.write(value, nowNs()))),
    readByte: (ack) => byte(!ack, () => twi.completeRead(bus.read(nowNs()))),
  };
  const write = cpu.writeHooks[twiConfig.TWCR];
  cpu.writeHooks[twiConfig.TWCR] = (value) => {
    write(value);
    if (!(value & TWEN)) {
      cpu.clearClockEvent(finish);
      twi.busy = false;
      twi.updateStatus(IDLE);
      cpu.data[twiConfig.TWCR] &= ~TWINT;
      bus.resetController(nowNs());
    }
    return true;
  };
  watchPins(board, nowNs);
  bus.resetController(nowNs());
}
