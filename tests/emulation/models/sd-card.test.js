// The card model answers as the SD specification says, and catches each fault.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { CARD_FAULTS, CardPins, MS, SdCard, US } from '../rig/index.js';
import { crc16, crc7 } from '../rig/sd-card.js';

const HIGH_CAPACITY = 1 << 30;
const imageOf = (first) => ({ sectors: 8, read: (sector) => Buffer.alloc(512, first + sector) });
const PROMPT = { ignoredCommands: 0, lowUntilReset: false, responseDelayBytes: 1 };

class Host {
  ns = 0;
  hz = 400e3;

  constructor(options, clockBytes = 10) {
    this.card = new SdCard(imageOf(0), { ...PROMPT, ...options });
    this.wake(clockBytes);
  }

  fault(name, value) {
    CARD_FAULTS[`card-${name}`].apply({ card: this.card, nowNs: this.ns }, value);
    return this;
  }

  wake(clockBytes) {
    this.card.select(false);
    this.read(clockBytes);
    this.card.select(true);
  }

  send(byte) {
    this.ns += 8e9 / this.hz;
    return this.card.exchange(byte, this.ns, this.hz);
  }

  read(count) {
    return Array.from({ length: count }, () => this.send(255));
  }

  /** Returns R1, or 255 if none comes. */
  command(index, argument = 0, crcError = 0) {
    const bytes = [0x40 | index, ...[24, 16, 8, 0].map((shift) => (argument >>> shift) & 255)];
    [...bytes, ((crc7(bytes) ^ crcError) << 1) | 1].forEach((byte) => this.send(byte));
    return this.read(2)[1];
  }

  start(argument = HIGH_CAPACITY) {
    this.command(0);
    this.command(8, 0x1aa);
    this.read(4);
    for (let tries = 0; tries < 100; tries++) {
      if (this.command(55) <= 1 && this.command(41, argument) === 0) {
        this.hz = 25e6;
        return true;
      }
    }
    return false;
  }

  block() {
    const fromNs = this.ns;
    let token = 255;
    while (token === 255 && this.ns - fromNs < 200 * MS) {
      token = this.send(255);
    }
    return { token, waitedNs: this.ns - fromNs, data: this.read(512), crc: this.read(2) };
  }
}

function started(options) {
  const host = new Host(options);
  assert.ok(host.start());
  return host;
}

test('the checksums are those of the examples in the specification', () => {
  assert.equal(crc7([0x40, 0, 0, 0, 0]), 0b1001010);
  assert.equal(crc7([0x51, 0, 0, 0, 0]), 0b0101010);
  assert.equal(crc16(Buffer.alloc(512, 255)), 0x7fa1);
});

test('each kind of card names itself and takes its own addresses', () => {
  for (const [kind, cmd8, ocr, address] of [
    ['v1', 5, 0x80, 1536],
    ['v2', 1, 0x80, 1536],
    ['hc', 1, 0xc0, 3],
  ]) {
    const host = new Host({ kind });
    assert.deepEqual([host.command(0), host.command(8, 0x1aa)], [1, cmd8]);
    assert.deepEqual(host.read(4), kind === 'v1' ? [255, 255, 255, 255] : [0, 0, 1, 0xaa]);
    assert.ok(host.start());
    assert.deepEqual([host.command(58), host.read(4)[0], host.command(17, address)], [1, ocr, 0]);
    const { token, data, crc } = host.block();
    assert.deepEqual([token, data[511], crc[0] * 256 + crc[1]], [0xfe, 3, crc16(data)]);
    assert.deepEqual(host.card.violations.list(), []);
  }
});

test('a high-capacity card stays busy for a host that does not take one', () => {
  assert.equal(new Host().start(0), false);
});

test('a read waits 1 ms once, streams, and can be stalled and stopped', () => {
  const host = started();
  host.command(18, 5);
  assert.ok(Math.abs(host.block().waitedNs - MS) < 2 * US);
  assert.ok(host.block().waitedNs < 2 * US);
  host.card.stall(100 * MS);
  const { waitedNs, data } = host.block();
  assert.ok(waitedNs >= 100 * MS && data[0] === 7);
  assert.equal(host.block().token, 0x08, 'past the end');
  assert.deepEqual([host.command(12), ...host.read(3)], [0, 0, 0, 255]);
});

test('bad addresses are refused', () => {
  assert.equal(started().command(17, 8), 0x40);
  assert.equal(started({ kind: 'v2' }).command(17, 100), 0x20);
});

test('a swapped card says nothing until it has been started', () => {
  const host = started();
  host.card.remove();
  assert.equal(host.command(17), 255);
  host.card.insert(imageOf(100));
  assert.equal(host.command(17), 255);
  host.hz = 400e3;
  host.wake(10);
  assert.ok(host.start());
  host.command(17, 1);
  assert.equal(host.block().data[0], 101);
  assert.deepEqual(host.card.violations.list(), []);
});

const FAULTS = {
  'card-start-up-clocks': [() => new Host({}, 9), (host) => host.command(0)],
  'card-crc': [() => new Host(), (host) => host.command(0, 0, 1)],
  'card-start-up-clock': [() => Object.assign(new Host(), { hz: 500e3 }), (host) => host.start()],
  'card-clock': [() => Object.assign(started(), { hz: 31e6 }), (host) => host.command(17)],
  'card-write': [started, (host) => host.command(24)],
  'card-read-not-stopped': [started, (host) => [18, 17].map((index) => host.command(index))],
};

for (const [rule, [makeHost, slip]] of Object.entries(FAULTS)) {
  test(`${rule} is caught`, () => {
    const host = makeHost();
    slip(host);
    assert.deepEqual(host.card.violations.rules(), [rule]);
  });
}

/** Sector 5 is all 00000101, so its first bytes show any slip. */
function readingFives() {
  const host = started();
  host.command(18, 5);
  host.ns += MS;
  assert.deepEqual(host.read(2), [255, 0xfe]);
  return host;
}

test('a lost or gained edge slips every later byte, until chip select rises', () => {
  assert.deepEqual(readingFives().fault('gain-clock').read(3), [10, 10, 10]);
  const host = readingFives().fault('lose-clock', 8);
  assert.deepEqual(host.read(4), [5, 2, 0x82, 0x82]);
  host.wake(1);
  assert.deepEqual(host.read(2), [5, 5]);
});

test('a flip costs one bit, and a level shifter delays them all', () => {
  assert.deepEqual(readingFives().fault('flip-miso', 8).read(3), [5, 0x45, 5]);
  assert.deepEqual(readingFives().fault('flip-cs', 4).read(2), [0, 0x50]);
  assert.deepEqual(readingFives().fault('miso-delay', 19).read(2), [5, 5]);
  assert.deepEqual(readingFives().fault('miso-delay', 21).read(2), [2, 0x82]);
});

test('a flipped bit makes a read into a write, unless CRCs are on', () => {
  for (const [crcOn, response, rules] of [[0, 4, ['card-write']], [1, 8, []]]) {
    const host = started();
    host.command(59, crcOn);
    assert.equal(host.fault('flip-mosi', 4).command(17), response); // 17 becomes 25
    assert.deepEqual(host.card.violations.rules(), rules);
  }
});

test('wires with a clock limit garble only what is faster, and noise ends', () => {
  const isClean = (host) => host.read(400).every((byte) => byte === 5);
  assert.ok(!isClean(readingFives().fault('max-clock', 13)));
  assert.ok(isClean(Object.assign(readingFives(), { hz: 12.5e6 }).fault('max-clock', 13)));
  assert.ok(!isClean(readingFives().fault('noise', 1)));
  const host = readingFives().fault('noise', 1);
  host.ns += MS;
  assert.ok(isClean(host));
});

test('an odd card ignores its first resets, with MISO low', () => {
  const host = new Host({ lowUntilReset: true }).fault('ignore-commands', 2);
  assert.deepEqual([0, 0, 0].map((index) => host.command(index)), [0, 0, 1]);
});

test('a card refuses sectors for a while, or until it is reset', () => {
  const tokens = (host) =>
    [1, 2].map(() => {
      host.command(17, 1);
      return host.block().token;
    });
  assert.deepEqual(tokens(started().fault('read-error')), [4, 0xfe]);
  const host = started().fault('wedge');
  assert.deepEqual(tokens(host), [4, 4]);
  host.hz = 400e3;
  assert.ok(host.start());
  assert.deepEqual(tokens(host), [0xfe, 0xfe]);
});

test('after a brown-out the card is silent until it has power and is started', () => {
  const host = started().fault('brown-out', 5);
  host.hz = 400e3;
  host.wake(10);
  assert.deepEqual([host.command(13), host.command(0)], [255, 255]);
  host.ns += 5 * MS;
  host.wake(10);
  assert.ok(host.start());
});

test('the pins carry the same bytes, and time the clock', () => {
  const resetAt = (halfNs) => {
    const pins = new CardPins(new SdCard(imageOf(0), PROMPT));
    let ns = 0;
    const send = (cs, byte) =>
      [7, 6, 5, 4, 3, 2, 1, 0].reduce((got, bit) => {
        pins.change(cs, 0, (byte >> bit) & 1, (ns += halfNs));
        return (got << 1) | pins.change(cs, 1, (byte >> bit) & 1, (ns += halfNs));
      }, 0);
    new Array(10).fill(255).forEach((byte) => send(1, byte));
    const reply = [0x40, 0, 0, 0, 0, 0x95, 255, 255].map((byte) => send(0, byte));
    return [reply.at(-1), pins.card.violations.rules()];
  };
  assert.deepEqual(resetAt(1250), [1, []]);
  assert.deepEqual(resetAt(1000), [1, ['card-start-up-clock']]);
});
