// Puts a board's UART on a pseudo-terminal. Node cannot make one, so socat does.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, realpathSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate, setTimeout } from 'node:timers/promises';
import { MS } from './pins.js';
import { scratchFolder } from './scratch.js';

const SLICE_NS = 2 * MS;
const POLL_MS = 10;
const ANSWER_NS = 250 * MS;
const AFTER_ANSWER_NS = 10 * MS;
const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'];

/** socat has its own syntax for addresses, so it never sees the user's path. */
async function startSocat() {
  const cwd = scratchFolder();
  const stdio = ['pipe', 'pipe', 'inherit'];
  const socat = spawn('socat', ['PTY,link=port,raw,echo=0', 'STDIO'], { cwd, stdio });
  await once(socat, 'spawn');
  socat.stdin.on('error', () => socat.kill());
  while (!existsSync(join(cwd, 'port'))) {
    if (socat.exitCode !== null || socat.signalCode !== null) {
      throw new Error('socat could not make a pseudo-terminal');
    }
    await setTimeout(POLL_MS);
  }
  return { socat, device: realpathSync(join(cwd, 'port')) };
}

/**
 * A pace gives the time that the board may run to. This one follows the wall clock, so that the
 * time-outs at both ends keep their meaning.
 */
function realTime(board) {
  const startMs = performance.now() - board.nowNs / MS;
  return () => (performance.now() - startMs) * MS;
}

/**
 * The pace for tests: the board runs only while it has a message to answer. However late the other
 * end is, none of the board's time-outs expires.
 */
export function inStep(board) {
  let [heard, said, dueNs] = [0, 0, 0];
  return (bytesHeard) => {
    if (bytesHeard > heard) {
      dueNs = board.nowNs + ANSWER_NS;
    } else if (board.uartBytes.length > said) {
      dueNs = board.nowNs + AFTER_ANSWER_NS;
    }
    [heard, said] = [bytesHeard, board.uartBytes.length];
    return dueNs;
  };
}

async function runAtPace(board, dueNs, ended) {
  while (!ended()) {
    const isDue = board.nowNs < dueNs();
    board.runFor(isDue ? SLICE_NS : 0);
    await (isDue ? setImmediate() : setTimeout(1));
  }
}

/** Runs until `endNs()` or a signal, with `link` pointing at the port for as long. */
export async function runWithPort(board, link, endNs, pace = realTime) {
  const { socat, device } = await startSocat();
  let stopped = false;
  const stop = () => (stopped = true);
  STOP_SIGNALS.forEach((signal) => process.once(signal, stop));
  let bytesHeard = 0;
  socat.stdout.on('data', (bytes) => {
    bytesHeard += bytes.length;
    board.uartWrite(bytes);
  });
  const dueNs = pace(board);
  const ended = () => stopped || board.nowNs >= endNs();
  board.onUart = (byte) => socat.stdin.write(Uint8Array.of(byte));
  try {
    symlinkSync(device, link);
    const running = runAtPace(board, () => dueNs(bytesHeard), ended);
    await running.finally(() => rmSync(link, { force: true }));
  } finally {
    STOP_SIGNALS.forEach((signal) => process.off(signal, stop));
    board.onUart = null;
    socat.kill();
  }
}
