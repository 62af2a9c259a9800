/** What Emscripten's C library imports: setjmp, and a little of WASI for stdio and the environment. */
import { type Allocator, encodeText, type Heap, POINTER_BYTES } from './heap';
import { errnoOf, type System } from './system';

export interface Runtime extends Allocator {
  readonly __indirect_function_table: WebAssembly.Table;
  stackSave(): number;
  stackRestore(pointer: number): void;
  setThrew(threw: number, value: number): void;
}

/** Thrown when the program calls exit or abort. */
export class Exit extends Error {
  constructor(readonly status: number) {
    super(`the program ended with status ${status}`);
  }
}

/** As host.h's read and write: a count, or an errno value with its sign changed. */
type Transfer = (handle: number, offset: bigint, address: number, size: number) => number;

const LONG_JUMP = new Error('longjmp');
const VECTOR_BYTES = 2 * POINTER_BYTES;

/** A function that calls setjmp makes its calls through an `invoke_` import, which catches longjmp. */
export function environmentImports(module: WebAssembly.Module, runtime: () => Runtime): WebAssembly.ModuleImports {
  let secondResult = 0;
  const invoke = (index: number, ...values: unknown[]): unknown => {
    const stack = runtime().stackSave();
    try {
      return (runtime().__indirect_function_table.get(index) as (...values: unknown[]) => unknown)(...values);
    } catch (error) {
      if (error !== LONG_JUMP) {
        throw error;
      }
      runtime().stackRestore(stack);
      runtime().setThrew(1, 0);
      return 0;
    }
  };
  const invokers = WebAssembly.Module.imports(module).filter(({ name }) => name.startsWith('invoke_'));
  return {
    ...Object.fromEntries(invokers.map(({ name }) => [name, invoke])),
    _emscripten_throw_longjmp: () => {
      throw LONG_JUMP;
    },
    getTempRet0: () => secondResult,
    setTempRet0: (value: number) => (secondResult = value),
    emscripten_notify_memory_growth: () => undefined,
  };
}

export function wasiImports(system: System, heap: Heap, read: Transfer, write: Transfer): WebAssembly.ModuleImports {
  const measure = (texts: readonly string[]) => (count: number, size: number) => {
    heap.setWord(count, texts.length);
    heap.setWord(size, encodeText(texts.join('\0')).length);
    return 0;
  };
  const copy = (texts: readonly string[]) => (pointers: number, buffer: number) => {
    let at = buffer;
    texts.map(encodeText).forEach((bytes, index) => {
      heap.setWord(pointers + index * POINTER_BYTES, at);
      heap.bytes(at).set(bytes);
      at += bytes.length;
    });
    return 0;
  };
  // Only the first vector that has any room is used, and the C library asks again for the rest.
  const vectored = (transfer: Transfer) => (handle: number, vectors: number, count: number, moved: number) => {
    let result = 0;
    for (let at = vectors; at < vectors + count * VECTOR_BYTES; at += VECTOR_BYTES) {
      const size = heap.word(at + POINTER_BYTES);
      if (size > 0) {
        result = transfer(handle, -1n, heap.word(at), size);
        break;
      }
    }
    heap.setWord(moved, Math.max(result, 0));
    return Math.max(-result, 0);
  };
  return {
    args_sizes_get: measure(system.arguments),
    args_get: copy(system.arguments),
    environ_sizes_get: measure(system.environment),
    environ_get: copy(system.environment),
    fd_read: vectored(read),
    fd_write: vectored(write),
    fd_seek: () => errnoOf('ESPIPE'),
    fd_close: () => 0,
    proc_exit: (status: number) => {
      throw new Exit(status);
    },
  };
}
