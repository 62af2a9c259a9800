/**
 * The dmdpack command under Node. The module never yields, so it runs in a worker thread, while the
 * main thread does for it what needs an event loop: other programs, the terminal and signals.
 */
import { isMainThread, Worker, workerData } from 'node:worker_threads';
import { type Line, newLine } from './calls';
import { runCommand } from './command';
import { Programs } from './programs';
import { Screen } from './screen';

/** As much as the native command has. */
const STACK_MB = 8;
/** EX_SOFTWARE, which is none of the command's own. */
const CRASHED = 70;

function supervise(): void {
  const programs = new Programs();
  let endingSignal: NodeJS.Signals | undefined;
  const screen = new Screen((signal) => {
    endingSignal = signal;
    void worker.terminate();
  });
  const { line, close } = newLine({ programs, screen });
  // With streams of its own the worker leaves this process's alone, which would stop blocking.
  const worker = new Worker(__filename, {
    argv: process.argv.slice(2),
    workerData: line,
    transferList: [line.port],
    resourceLimits: { stackSizeMb: STACK_MB },
    stdout: true,
    stderr: true,
  });
  let crashed = false;
  worker.on('error', (error: Error) => {
    crashed = true;
    screen.hold(false);
    console.error(`dmdpack: error: the compiler stopped: ${error.message}`);
  });
  worker.on('exit', (status) => {
    screen.hold(false);
    programs.endAll();
    close();
    process.exitCode = crashed ? CRASHED : status;
    if (endingSignal) {
      process.kill(process.pid, endingSignal);
    }
  });
}

if (isMainThread) {
  supervise();
} else {
  void runCommand(workerData as Line).then((status) => process.exit(status));
}
