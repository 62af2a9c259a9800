// What each S-PWM chip needs of a board. No datasheet was to be had, so these are what every
// recorded driver of a chip does; none of it comes from the compiler's own descriptions.

const range = (first, last) => Array.from({ length: last - first + 1 }, (_, at) => first + at);

/** A command is the number of clocks that LE spans, and 0 is none. */
const ANY_CHIP = {
  vsync: 3,
  /** Must come before a register write. */
  preActive: 14,
  /** Must come between VSYNC and the pre-active. */
  prepare: 0,
  outputsOn: 0,
  outputsOff: 0,
  /** Commands that are taken and do nothing that can be seen. */
  others: [],
  /** The command that writes an address and a value. With none, each register has a command. */
  registerLatch: 0,
  /** The words that must come before and after those of the registers. */
  opening: [],
  closing: [],
  /** OE gives one pulse of `pulses` clocks for each row, and not a train of that many pulses. */
  rowPulse: false,
  needsIdleClock: false,
  leastRowClocks: 0,
  /** The address may change just after its row's pulse. */
  lateAddress: false,
};

const PULSE_TRAIN = {
  ...ANY_CHIP,
  ...{ outputsOn: 12, outputsOff: 13, pulses: 138, firstPulses: [138] },
  registers: [2, 4, 6, 8, 10],
  scan: { register: 4, shift: 8, bits: 5 },
};

const ROW_PULSE = {
  ...ANY_CHIP,
  ...{ rowPulse: true, registerLatch: 5, pulses: 4, firstPulses: [12], leastRowClocks: 112 },
  scan: { register: 2, shift: 0, bits: 6 },
};

const KEYED = { ...ROW_PULSE, opening: [0x00aa, 0x01aa], closing: [0x0055, 0x0155] };

const FM6373 = { ...KEYED, prepare: 11, registers: [...range(0x02, 0x12), ...range(0x17, 0x22)] };

export const SPWM_CHIPS = {
  icn2053: PULSE_TRAIN,
  fm6353: PULSE_TRAIN,
  fm6363: {
    ...PULSE_TRAIN,
    ...{ pulses: 74, firstPulses: [74], needsIdleClock: true },
    scan: { register: 4, shift: 8, bits: 6 },
  },
  fm6373: FM6373,
  dp3264: { ...ROW_PULSE, registers: [...range(0x02, 0x0d), 0x11] },
  icnd2055: FM6373,
  icnd1065l: {
    ...KEYED,
    ...{ prepare: 11, leastRowClocks: 52, lateAddress: true },
    registers: [
      ...range(2, 7),
      ...range(0x0c, 0x11),
      0x18,
      0x19,
      0x1c,
      0x1d,
      0x1e,
      0x20,
      0x21,
      0x23,
      0x74,
    ],
  },
  sm16380sh: { ...KEYED, firstPulses: [10, 12], registers: range(0x02, 0x1f) },
};

const FLAG = { rowPulse: 1, idleClock: 2, mbi5153: 8, addressed: 16 };
const PROTOCOL_OFFSET = 84;
const HAS_WORD = 128;

/** The part of the DRIV section that only an S-PWM pack has. */
export function readProtocol(pack) {
  const cursor = pack.section('DRIV');
  cursor.take(PROTOCOL_OFFSET);
  const protocol = cursor.fields({
    ...{ flags: 'u8', topBit: 'u8', reset: 'u8', unlock: 'u8', vsync: 'u8', latchIdle: 'u8' },
    ...{ sweeps: 'u8', commandCount: 'u8', firstTurn: 'u8', turns: 'u8' },
    ...{ firstPulses: 'u16', rowClocks: 'u16', leadClocks: 'u16' },
    ...{ redLanes: 'u16', greenLanes: 'u16', blueLanes: 'u16' },
    ...{ scanLatch: 'u8', scanAddress: 'u8', scanShift: 'u8', scanBits: 'u8' },
  });
  protocol.commands = cursor.list(protocol.commandCount, () => {
    const { code, word } = cursor.fields({ code: 'u8', idle: 'u8', word: 'u16', rest: 'u32' });
    return { latchClocks: code & ~HAS_WORD, word: code & HAS_WORD ? word : null };
  });
  protocol.isMbi5153 = Boolean(protocol.flags & FLAG.mbi5153);
  return protocol;
}

/** A chip that wants just what the pack says of it, for one that `SPWM_CHIPS` does not have. */
export function describedChip(pack) {
  const protocol = readProtocol(pack);
  const { flags, commands } = protocol;
  const writes = [...commands.filter(({ word }) => word !== null), ...pack.drive.setup];
  const bare = commands.filter(({ word }) => word === null).map(({ latchClocks }) => latchClocks);
  const addressed = Boolean(flags & FLAG.addressed);
  const registerOf = ({ word, latchClocks }) => (addressed ? word >> 8 : latchClocks);
  return {
    ...ANY_CHIP,
    vsync: protocol.vsync,
    preActive: 0,
    others: [...bare, protocol.reset, protocol.unlock],
    registerLatch: addressed ? (writes[0]?.latchClocks ?? 0) : 0,
    registers: writes.map(registerOf),
    scan: {
      register: addressed ? protocol.scanAddress : protocol.scanLatch,
      shift: protocol.scanShift,
      bits: protocol.scanBits,
    },
    rowPulse: Boolean(flags & FLAG.rowPulse),
    needsIdleClock: Boolean(flags & FLAG.idleClock),
    pulses: pack.drive.gclkPulses,
    firstPulses: [protocol.firstPulses],
    lateAddress: true,
  };
}
