// Wires the card to SPI1 and the I2C chips to I2C0, with the time that each transfer takes and the
// checks of set-up that rp2040js does not make.
import { I2CMode } from 'rp2040js';

const [FUNCTION_SPI, FUNCTION_I2C] = [1, 3];
const [CARD_CLOCK, CARD_MOSI, CARD_MISO] = [26, 27, 28];
const SPI_OVERRUN = 1;
const SPI_DMA_BOTH_WAYS = 3;

/** With SPH clear, the PL022 lifts its own chip select between frames, for this many clocks. */
const MODE_0_GAP_CLOCKS = 1.5;

const I2C_BYTE_CLOCKS = 9;
const I2C_FASTEST_HZ = 400e3;
const I2C_TX_EMPTY = 1 << 4;
const [I2C_SDA_HOLD, I2C_DMA_CONTROL] = [0x7c, 0x88];

export function connectCard(chip, { card, fault, nowNs }) {
  const spi = chip.spi[1];
  const { gpio } = chip;
  let reply = 0;
  const alarm = chip.clock.createAlarm(() => {
    spi.completeTransmit(reply);
    if (spi.intRaw & SPI_OVERRUN) {
      fault('spi-overrun', 'a frame came with the receive FIFO full');
    }
  });
  spi.onTransmit = (frame) => {
    const wired =
      gpio[CARD_CLOCK].functionSelect === FUNCTION_SPI &&
      gpio[CARD_MOSI].functionSelect === FUNCTION_SPI &&
      gpio[CARD_MISO].functionSelect === FUNCTION_SPI &&
      gpio[CARD_MISO].inputEnable &&
      gpio[CARD_MISO].pullupEnabled;
    if (!wired || !spi.enabled || spi.spiMode !== 0 || spi.dmaControl !== SPI_DMA_BOTH_WAYS) {
      fault('spi-set-up', 'SPI1 is not enabled in mode 0 on its pins, with DMA and a pull-up');
    }
    const hz = spi.clockFrequency;
    const ns = nowNs();
    reply = spi.dataBits === 16 ? card.exchange(frame >> 8, ns, hz) << 8 : 0;
    reply |= card.exchange(frame & 0xff, ns, hz);
    alarm.schedule(((spi.dataBits + MODE_0_GAP_CLOCKS) * 1e9) / hz);
  };
}

/** `chips` have the interface of the rig's clock chip, and hang on `sdaPin` and the next. */
export function connectI2c(chip, { chips, sdaPin, fault, nowNs }) {
  const i2c = chip.i2c[0];
  let addressed = null;
  let finish = null;
  const alarm = chip.clock.createAlarm(() => finish());
  const afterByte = (action) => {
    const hz = chip.clkSys / (i2c.sclLowPeriod + i2c.sclHighPeriod);
    if (hz > I2C_FASTEST_HZ) {
      fault('i2c-set-up', `I2C runs at ${Math.round(hz)} Hz`);
    }
    finish = action;
    alarm.schedule((I2C_BYTE_CLOCKS * 1e9) / hz);
  };
  i2c.onConnect = (address, mode) => {
    const wired = [sdaPin, sdaPin + 1].every((at) => chip.gpio[at].functionSelect === FUNCTION_I2C);
    addressed = wired && chips.find((one) => one.start(address, mode === I2CMode.Read, nowNs()));
    afterByte(() => {
      i2c.completeConnect(Boolean(addressed));
      // The real controller empties its FIFO on an abort, and says so.
      i2c.setInterrupts(addressed ? 0 : I2C_TX_EMPTY);
    });
  };
  i2c.onWriteByte = (byte) => afterByte(() => i2c.completeWrite(addressed.write(byte, nowNs())));
  i2c.onReadByte = () => afterByte(() => i2c.completeRead(addressed.read(nowNs())));
  i2c.onStop = () => {
    if (addressed) {
      addressed.stop(nowNs());
    }
    i2c.completeStop();
  };
  const write = i2c.writeUint32.bind(i2c);
  i2c.writeUint32 = (offset, value) => {
    if (offset !== I2C_SDA_HOLD && offset !== I2C_DMA_CONTROL) {
      write(offset, value);
    }
  };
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
