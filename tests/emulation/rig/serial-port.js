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

/** Never runs ahead of real time, so that the time-outs at both ends keep their meaning. */
async function runInRealTime(board, endNs, stopped) {
  const startMs = performance.now() - board.nowNs / MS;
  while (!stopped() && board.nowNs < endNs()) {
    board.runFor(SLICE_NS);
    const aheadMs = board.nowNs / MS - (performance.now() - startMs);
    await (aheadMs > 1 ? setTimeout(aheadMs) : setImmediate());
  }
}

/** Runs until `endNs()` or a signal, with `link` pointing at the port for as long. */
export async function runWithPort(board, link, endNs) {
  const { socat, device } = await startSocat();
  let stopped = false;
  const stop = () => (stopped = true);
  STOP_SIGNALS.forEach((signal) => process.once(signal, stop));
  socat.stdout.on('data', (bytes) => board.uartWrite(bytes));
  board.onUart = (byte) => socat.stdin.write(Uint8Array.of(byte));
  try {
    symlinkSync(device, link);
    await runInRealTime(board, endNs, () => stopped).finally(() => rmSync(link, { force: true }));
  } finally {
    STOP_SIGNALS.forEach((signal) => process.off(signal, stop));
    board.onUart = null;
    socat.kill();
  }
}
