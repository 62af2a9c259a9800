// Writes small packs straight from docs/format.md, so that the models are tested with no compiler.
// The rig checks no CRC, so they are left as 0.
import { readPack } from '../rig/index.js';

const u8 = (value) => [value];
const u16 = (value) => [value & 255, value >> 8];
const u32 = (value) => [...u16(value & 0xffff), ...u16(value >>> 16)];
const text = (value) => [...u16(value.length), ...Buffer.from(value)];

/** An S-PWM protocol comes after room for eight set-up words. */
const SETUP_BYTES = 8 * 6;

const SHIFT_REGISTER = {
  ...{ driver: 1, lanes: 1, fieldBits: 1, planes: 1, scheme: 0, flags: 2, setup: [] },
  ...{ clockKhz: 4000, deadNs: 1000, gclkPulses: 0, colors: [0], curve: 2, lane: '' },
};

export const P10 = {
  ...SHIFT_REGISTER,
  ...{ width: 32, height: 16, addresses: 4, clocks: 128, slots: 128 },
  ...{ address: 'y1:4', slot: 'x8:4 -y4:4 x1:8' },
};

export const R16C8 = { ...P10, address: '-y1:4', slot: '-x8:4 y4:4 x1:8' };

/** A narrow HUB75 panel of 3 bits. */
export const HUB75 = {
  ...SHIFT_REGISTER,
  ...{ lanes: 6, fieldBits: 8, planes: 3, flags: 1, colors: [0, 1, 2] },
  ...{ width: 16, height: 8, addresses: 4, clocks: 16, slots: 16 },
  ...{ lane: 'y4:2 c1:3', address: 'y1:4', slot: 'x1:16' },
};

export const DMG1083 = {
  ...SHIFT_REGISTER,
  ...{ driver: 2, lanes: 12, fieldBits: 12, flags: 1, bits: 14, colors: [0, 1, 2] },
  ...{ width: 78, height: 78, grid: [80, 80, 2, 0], addresses: 20, clocks: 1280, slots: 80 },
  ...{ lane: 'y20:4 c1:3', address: 'y1:20', slot: 'x1:16 x16:5' },
  ...{ clockKhz: 30000, gclkPulses: 257 },
};

/** `chips` is the count on each lane. Of the protocol, only the top grey bit is filled in. */
export function spwmPanel({ chips, addresses, topBit = 15, planes = 8, scheme = 0 }) {
  const width = 16 * chips;
  return {
    ...HUB75,
    ...{ driver: 4, fieldBits: 6, planes, scheme, clockKhz: 25000, deadNs: 100 },
    ...{ width, height: 2 * addresses, addresses, clocks: width, slots: width },
    ...{ lane: `y${addresses}:2 c1:3`, address: `y1:${addresses}`, slot: `x1:${width}` },
    protocol: [...Buffer.alloc(SETUP_BYTES), 0, topBit, ...Buffer.alloc(24)],
  };
}

/** Two FC-16 modules. */
export const MAX7219 = {
  ...SHIFT_REGISTER,
  ...{ driver: 3, flags: 1, width: 16, height: 8, addresses: 8, clocks: 32, slots: 16 },
  ...{ address: 'y1:8', slot: 'x1:16' },
};

/** A number in the map notation, without `^`. */
function number(notation) {
  const digits = [...notation.matchAll(/(-?)([xyc])(\d+):(\d+)/g)];
  const bytes = digits.flatMap(([, down, axis, step, radix]) => [
    ...['xyc'.indexOf(axis), ...u16(Number(step)), ...u16(Number(radix))],
    ...[down ? 1 : 0, 0, ...u16(0)],
  ]);
  return [digits.length, ...bytes];
}

export const rowBytes = (panel) => (panel.clocks * panel.fieldBits) / 8;
export const frameBytes = (panel) => rowBytes(panel) * panel.planes * panel.addresses;

function driveSection(panel) {
  const { driver, lanes, fieldBits, planes, addresses, scheme, flags, setup } = panel;
  return [
    ...[driver, lanes, fieldBits, planes, addresses, scheme, flags, setup.length],
    ...[panel.clocks, rowBytes(panel), frameBytes(panel)].flatMap(u32),
    ...[panel.clockKhz, 200, 60, 600, panel.deadNs, 0, panel.gclkPulses, 0].flatMap(u16),
    ...setup.flatMap(({ word, latchClocks }) => [...u16(word), ...u16(63), latchClocks, 0]),
    ...(panel.protocol ?? []),
  ];
}

function wallSection(panel) {
  const { width, height, colors, turns = 0, panels = [[0, 0, 0]] } = panel;
  return [
    ...[...text('sample'), ...u8(panel.curve), ...u16(0), ...u8(panel.bits ?? panel.planes)],
    ...[colors.length, ...colors, 255, 0, 0],
    ...Array.from({ length: panel.lanes }, (_, lane) => text(`D${lane}`)).flat(),
    ...[width, height, ...(panel.grid ?? [width, height, 0, 0])].flatMap(u16),
    ...[...u32(panel.slots), 0, ...[panel.lane, panel.address, panel.slot].flatMap(number)],
    ...[turns, panels.length, ...panels.flat()].flatMap(u16),
  ];
}

/** Each frame is its bytes, or `{ bytes, hold, encoding }`. */
export function samplePack(panel, frames = [Buffer.alloc(frameBytes(panel))], fps = 50) {
  const types = ['FRAM', 'INDX', 'PROG', 'PLAY', 'DRIV', 'wall'];
  const firstOffset = 16 + 16 * types.length;
  const sections = { FRAM: [], INDX: [], DRIV: driveSection(panel), wall: wallSection(panel) };
  let tick = 0;
  for (const frame of frames) {
    const { bytes = frame, hold = 1, encoding = 0 } = frame;
    const header = [tick, hold, bytes.length, encoding, 0, 0, 0].flatMap(u32);
    sections.INDX.push(...u32(tick), ...u32(firstOffset + sections.FRAM.length));
    sections.FRAM = [...sections.FRAM, ...header, ...bytes];
    tick += hold;
  }
  const [width, height] = panel.size ?? [panel.width, panel.height];
  sections.PROG = [0, tick, firstOffset, 0].flatMap(u32);
  sections.PLAY = [...[fps, width, height].flatMap(u16), 255, 1, ...[0, 1, 0, 0].flatMap(u16)];
  let offset = firstOffset;
  const directory = types.flatMap((type) => {
    const size = sections[type].length;
    offset += size;
    return [...Buffer.from(type), ...[offset - size, size, 0].flatMap(u32)];
  });
  const header = [...Buffer.from('DMD\x1a'), ...u16(1), ...u16(types.length), ...u32(offset)];
  const body = types.flatMap((type) => sections[type]);
  return readPack(Buffer.from([...header, ...directory, ...u32(0), ...body]));
}

/** Repeatable bytes, with only the bits of `mask`. */
export function noise(size, seed = 1, mask = 255) {
  let state = seed;
  return Buffer.from(
    Array.from({ length: size }, () => {
      state = (Math.imul(state, 1103515245) + 12345) >>> 0;
      return (state >>> 16) & mask;
    }),
  );
}
