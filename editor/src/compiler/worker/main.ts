/** A worker: one instance of the module, which does one job at a time. */
import { causeOf, crash, DATA, type FromWorker, type Job, type Need, type Reply, type ToWorker } from '../messages';
import type { Outcome } from '../types';
import { MemoryFiles } from './files';
import { jobsOf, OUTPUT } from './jobs';
import { Library } from './library';
import { RemotePort } from './port';
import { drawSvg, SVG_PROGRAM } from './programs';

const PROGRESS_INTERVAL_MS = 50;

const needs: Need[] = [];
const port = new RemotePort((bytes) => post({ kind: 'transmit', bytes }));
const files = new MemoryFiles(
  (path) => needs.push({ path }),
  () => port,
);
let started: Promise<Library>;
let progressDueMs = 0;

function post(message: FromWorker, transfer: Transferable[] = []): void {
  postMessage(message, { transfer });
}

function progress(doneFrames: number, frames: number): void {
  if (performance.now() >= progressDueMs || doneFrames === frames) {
    progressDueMs = performance.now() + PROGRESS_INTERVAL_MS;
    post({ kind: 'progress', doneFrames, frames });
  }
}

function start(module: WebAssembly.Module): Promise<Library> {
  const nowhere = { read: () => 0, write: (bytes: Uint8Array) => bytes.length, close: () => undefined };
  return Library.start(
    module,
    {
      arguments: [],
      environment: [],
      programPath: `${DATA}editor.wasm`,
      standard: [nowhere, nowhere, nowhere],
      files,
      hasProgram: (name) => name === SVG_PROGRAM,
      start: (command, input) => drawSvg(command, input, files, needs),
    },
    (ms) => port.pause(ms),
    progress,
  );
}

async function run({ name, values }: Job): Promise<Reply> {
  try {
    const library = await started;
    const jobs = jobsOf(library, files) as Record<Job['name'], (...values: never) => unknown>;
    const outcome = (await jobs[name](...(values as never))) as Outcome<unknown>;
    files.take(OUTPUT);
    return { outcome, needs: needs.splice(0), memoryBytes: library.memoryBytes };
  } catch (error) {
    return crash(causeOf(error));
  }
}

/** The results' arrays are their own, so they can be moved to the page and not copied. */
function buffersIn(value: unknown): ArrayBuffer[] {
  if (value instanceof Uint8Array) {
    return [value.buffer as ArrayBuffer];
  }
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(buffersIn) : [];
}

addEventListener('message', ({ data: message }: MessageEvent<ToWorker>) => {
  switch (message.kind) {
    case 'start':
      message.sizes.forEach((size, name) => files.set(DATA + name, null, size));
      started = start(message.module);
      break;
    case 'job':
      message.changes.forEach((bytes, path) => (bytes ? files.set(path, bytes) : files.remove(path)));
      port.refusing = false;
      progressDueMs = 0;
      void run(message.job).then((reply) => post({ kind: 'reply', reply }, buffersIn(reply)));
      break;
    case 'received':
      port.receive(message.bytes);
      break;
    case 'stop showing':
      port.refusing = true;
      break;
  }
});
