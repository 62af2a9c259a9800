/** Starts a module on a system, and gives it the functions that host.h declares. */
import { Heap } from './heap';
import { environmentImports, type Runtime, wasiImports } from './runtime';
import { codeOf, errnoOf, Fault, type Handle, KINDS, type Mode, MODES, type System } from './system';

function unsupported(): never {
  throw new Fault('ENOTSUP');
}

/** The result, or 0 if there is none, or an errno value with its sign changed. */
function attempt(action: () => unknown): number {
  try {
    return Number(action() ?? 0);
  } catch (error) {
    const code = codeOf(error);
    if (code === undefined) {
      throw error;
    }
    return -errnoOf(code);
  }
}

function handleImports(system: System, heap: Heap) {
  const handles = new Map<number, Handle>(system.standard.entries());
  const get = (handle: number): Handle => handles.get(handle) ?? unsupported();
  let next = handles.size;
  const keep = (handle: Handle): number => {
    handles.set(next, handle);
    return next++;
  };
  const place = (offset: bigint): number | null => (offset < 0n ? null : Number(offset));
  return {
    open: (path: number, mode: number) => attempt(() => keep(system.files.open(heap.text(path), MODES[mode] as Mode))),
    start: (command: number, input: number, size: number) =>
      attempt(() => keep(system.start(heap.texts(command), heap.bytes(input, size)))),
    close: (handle: number) => {
      attempt(() => get(handle).close());
      handles.delete(handle);
    },
    read: (handle: number, offset: bigint, address: number, size: number) =>
      attempt(() => get(handle).read(heap.bytes(address, size), place(offset))),
    write: (handle: number, offset: bigint, address: number, size: number) =>
      attempt(() => get(handle).write?.(heap.bytes(address, size), place(offset)) ?? unsupported()),
    empty: (handle: number) => attempt(() => get(handle).empty?.()),
    sync: (handle: number) => attempt(() => get(handle).sync?.()),
    size: (handle: number) => BigInt(Math.max(attempt(() => get(handle).size?.()), 0)),
    wait: (handle: number) => get(handle).wait?.(),
    log: (handle: number) => heap.newText(get(handle).log?.() ?? ''),
  };
}

function pathImports({ files, programPath }: System, heap: Heap) {
  const textOrNull = (make: () => string): number => Math.max(attempt(() => heap.newText(make())), 0);
  return {
    status: (path: number, followLinks: number, facts: number) =>
      attempt(() => {
        const { kind, volume, number, size, changedNs } = files.status(heap.text(path), followLinks !== 0);
        [volume, number, size, changedNs].forEach((fact, index) => {
          heap.view.setBigUint64(facts + index * BigUint64Array.BYTES_PER_ELEMENT, fact, true);
        });
        return KINDS.indexOf(kind);
      }),
    make_folder: (path: number) => attempt(() => files.makeFolder(heap.text(path))),
    rename: (from: number, to: number) => attempt(() => files.rename(heap.text(from), heap.text(to))),
    link: (path: number, target: number) =>
      attempt(() => (files.link ? files.link(heap.text(path), heap.text(target)) : unsupported())),
    remove: (path: number) => attempt(() => files.remove(heap.text(path))),
    real_path: (path: number) => textOrNull(() => files.realPath(heap.text(path))),
    list: (folder: number) => textOrNull(() => [...files.list(heap.text(folder)), ''].join('/')),
    program_path: () => heap.newText(programPath),
  };
}

function terminalImports({ terminal }: System, heap: Heap) {
  return {
    is_terminal: (handle: number) => terminal?.isTerminal(handle),
    window_size: (address: number) => {
      terminal?.windowSize().forEach((cells, index) => {
        heap.setWord(address + index * Uint32Array.BYTES_PER_ELEMENT, cells);
      });
    },
    hold_terminal: (held: number) => terminal?.hold(held !== 0),
    key: (timeoutMs: number) => terminal?.key(timeoutMs),
  };
}

/** `more` gives the imports that only this module has. */
export async function instantiate(
  module: WebAssembly.Module,
  system: System,
  more: (heap: Heap) => WebAssembly.Imports = () => ({}),
): Promise<{ exports: Runtime; heap: Heap }> {
  const runtime = (): Runtime => instance.exports as unknown as Runtime;
  const heap = new Heap(runtime);
  const host = {
    ...handleImports(system, heap),
    ...pathImports(system, heap),
    ...terminalImports(system, heap),
    has_program: (name: number) => system.hasProgram(heap.text(name)),
    now_ms: () => BigInt(Math.floor(performance.now())),
    utc_ms: () => BigInt(Date.now()),
    pause: (ms: number) => system.pause(ms),
  };
  const instance = await WebAssembly.instantiate(module, {
    host,
    env: environmentImports(module, runtime),
    wasi_snapshot_preview1: wasiImports(system, heap, host.read, host.write),
    ...more(heap),
  });
  return { exports: runtime(), heap };
}
