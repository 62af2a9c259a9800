// The sender's side of docs/serial.md, with no code in common with the player.
import { gzipSync } from 'node:zlib';
import { SECOND } from './pins.js';

export const MESSAGE = {
  ...{ status: 1, write: 2, writeLz4: 3, swap: 4, release: 5, drive: 6 },
  ...{ setTime: 7, setValue: 8, set: 9, setProgram: 10, save: 11, bootsel: 12, timer: 13 },
  setMessage: 14,
};
export const SETTING = { program: 0, brightness: 1, speed: 2, interval: 3, refresh: 4, reset: 6 };

const END = 0xc0;
const ESCAPE = 0xdb;
const ESCAPED = { [END]: [ESCAPE, 0xdc], [ESCAPE]: [ESCAPE, 0xdd] };
const REPLY = 0x80;
const HEADER_BYTES = 4;
const CRC_BYTES = 4;
const SHORT_STATUS_BYTES = 48;

/** Node 18 has no zlib.crc32, but a gzip file ends with it. */
export function crc32(bytes) {
  const file = gzipSync(bytes);
  return file.readUInt32LE(file.length - 8);
}

export function words(...numbers) {
  return Buffer.from(Uint32Array.from(numbers).buffer);
}

export function frameMessage(type, argument = 0, payload = []) {
  const body = Buffer.from([type, 0, argument, argument >> 8, ...payload]);
  const sealed = [...body, ...words(crc32(body))];
  return [END, ...sealed.flatMap((byte) => ESCAPED[byte] ?? byte), END];
}

function findReply(bytes, type) {
  for (const part of Buffer.from(bytes).toString('latin1').split('\xc0').slice(0, -1)) {
    const plain = part.replaceAll('\xdb\xdc', '\xc0').replaceAll('\xdb\xdd', '\xdb');
    const message = Buffer.from(plain, 'latin1');
    const body = message.subarray(0, -CRC_BYTES);
    if (body[0] === (type | REPLY) && crc32(body) === message.readUInt32LE(body.length)) {
      return { result: body.readUInt16LE(2), payload: body.subarray(HEADER_BYTES) };
    }
  }
  return null;
}

/** Sends a message once, and runs the board until it answers: `{ result, payload }`. */
export function request(board, type, argument, payload) {
  const from = board.uartBytes.length;
  board.uartWrite(frameMessage(type, argument, payload));
  const reply = () => findReply(board.uartBytes.slice(from), type);
  if (!board.runFor(SECOND, reply)) {
    throw new Error(`the board did not answer a message of type ${type}`);
  }
  return reply();
}

function readFaults(payload) {
  return {
    retries: payload.readUInt16LE(48),
    restarts: payload.readUInt16LE(50),
    restartCause: ['none', 'silent', 'errors', 'panel'][payload[52]],
    clockChip: ['absent', 'running', 'unset', 'lost'][payload[53]],
    cardKhz: payload.readUInt16LE(54),
    resetCause: ['none', 'watchdog', 'crash', 'brown-out'][payload[57]],
    resets: payload.readUInt16LE(58),
    source: ['card', 'flash'][payload[60] ?? 0],
    cardError: payload[61] ?? 0,
  };
}

export function readStatus(board) {
  const { payload } = request(board, MESSAGE.status);
  const settings = Object.entries(SETTING).map(([name, at]) => [
    name,
    payload.readInt16LE(34 + 2 * at),
  ]);
  return {
    error: payload[1],
    streaming: Boolean(payload[2] & 1),
    ringing: Boolean(payload[2] & 2),
    brightness: payload[3],
    program: payload.readUInt16LE(6),
    panelId: payload.readUInt32LE(8),
    utcSeconds: payload.readUInt32LE(24),
    celsius: payload.readInt32LE(28) / 100,
    settings: Object.fromEntries(settings),
    ...(payload.length > SHORT_STATUS_BYTES && readFaults(payload)),
  };
}
