/** Runs dmdpack.wasm in the worker thread, with Node as its system. */
import { accessSync, constants, readFileSync, writeSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { isatty } from 'node:tty';
import { instantiate } from '../../libdmdpack/src/platform/wasm/host';
import { Exit } from '../../libdmdpack/src/platform/wasm/runtime';
import { codeOf, type Handle, type System } from '../../libdmdpack/src/platform/wasm/system';
import { type Line, type Remote, remote } from './calls';
import { files, handleOf, openScratch } from './files';
import type { Programs } from './programs';

/** Node cannot wait for a descriptor, so one that is not ready is tried this often. */
const POLL_MS = 1;
/** What a shell says of a program that SIGPIPE ended. Node ignores that signal. */
const BROKEN_PIPE = 141;

const neverSet = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));

function pause(ms: number): void {
  Atomics.wait(neverSet, 0, 0, Math.min(ms, POLL_MS));
}

/** The program that started this one may have left its pipes or its terminal not blocking. */
function standardHandle(descriptor: number): Handle {
  const handle = handleOf(descriptor);
  const patiently = (move: Handle['read']) => (bytes: Uint8Array) => {
    for (;;) {
      try {
        return move(bytes, null);
      } catch (error) {
        if (codeOf(error) !== 'EAGAIN') {
          throw codeOf(error) === 'EPIPE' ? new Exit(BROKEN_PIPE) : error;
        }
        pause(POLL_MS);
      }
    }
  };
  return { ...handle, read: patiently(handle.read), write: patiently(handle.write) };
}

function hasProgram(name: string): boolean {
  return (process.env.PATH?.split(delimiter) ?? []).some((folder) => {
    try {
      accessSync(join(folder, name), constants.X_OK);
      return true;
    } catch {
      return false;
    }
  });
}

/** Its input and its log are files, since pipes would have to be served while its output is read. */
function start(programs: Remote<Programs>, command: readonly string[], input: Uint8Array): Handle {
  const folder = process.env.TMPDIR?.length ? process.env.TMPDIR : '/tmp';
  const source = openScratch(folder);
  const log = openScratch(folder);
  let id: number;
  try {
    for (let done = 0; done < input.length; ) {
      done += writeSync(source, input, done, input.length - done, done);
    }
    id = programs.start(command, source, log);
  } catch (error) {
    handleOf(log).close();
    throw error;
  } finally {
    handleOf(source).close();
  }
  let unread: Uint8Array = new Uint8Array();
  return {
    read(bytes) {
      unread = unread.length > 0 ? unread : programs.read(id);
      const part = unread.subarray(0, bytes.length);
      bytes.set(part);
      unread = unread.subarray(part.length);
      return part.length;
    },
    wait: () => programs.wait(id),
    log() {
      const text = Buffer.alloc(handleOf(log).size());
      return text.toString('utf8', 0, handleOf(log).read(text, 0));
    },
    close() {
      programs.end(id);
      handleOf(log).close();
    },
  };
}

/** Gives the exit status. */
export async function runCommand(line: Line): Promise<number> {
  const programs = remote(line, 'programs');
  const screen = remote(line, 'screen');
  const system: System = {
    arguments: ['dmdpack', ...process.argv.slice(2)],
    environment: Object.entries(process.env).map(([name, value = '']) => `${name}=${value}`),
    programPath: join(__dirname, 'dmdpack.wasm'),
    standard: [standardHandle(0), standardHandle(1), standardHandle(2)],
    files,
    terminal: { isTerminal: isatty, windowSize: screen.size, hold: screen.hold, key: screen.key },
    hasProgram,
    start: (command, input) => start(programs, command, input),
    pause,
  };
  const { exports } = await instantiate(await WebAssembly.compile(readFileSync(system.programPath)), system);
  try {
    (exports as unknown as { _start(): void })._start();
    return 0;
  } catch (error) {
    if (error instanceof Exit) {
      return error.status;
    }
    throw error;
  }
}
