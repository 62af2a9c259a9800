/** Calls the functions of editor/wasm, and makes objects of what they report (report.h). */
import type { Heap } from '../../../../libdmdpack/src/platform/wasm/heap';
import { instantiate } from '../../../../libdmdpack/src/platform/wasm/host';
import type { Runtime } from '../../../../libdmdpack/src/platform/wasm/runtime';
import type { System } from '../../../../libdmdpack/src/platform/wasm/system';
import { failure } from '../messages';
import type { Diagnostic, Outcome, Progress } from '../types';
import { reword } from './programs';

type Name = 'catalog' | 'schema' | 'board' | 'wiring' | 'build' | 'card' | 'firmware' | 'control' | 'load' | 'seek';
type WaitingName = 'connect' | 'send' | 'status' | 'show';
type Value = string | number | boolean | null;
type Report = Record<string, unknown>;

/** Those of Binaryen's Asyncify save a call's stack when it waits, and bring it back. */
interface Exports extends Runtime, Record<Name | WaitingName | 'finish', (...values: number[]) => number> {
  _initialize(): void;
  asyncify_start_unwind(stack: number): void;
  asyncify_stop_unwind(): void;
  asyncify_start_rewind(stack: number): void;
  asyncify_stop_rewind(): void;
}

/** It starts with two pointers: to its first free byte, and to its end. */
const SAVED_STACK_BYTES = 16384;
const SAVED_STACK_HEAD_BYTES = 8;

export class Library {
  private exports!: Exports;
  private heap!: Heap;
  private result: Report = {};
  private inHand = this.result;
  private savedStack = 0;
  private waiting: Promise<void> | undefined;

  static async start(
    module: WebAssembly.Module,
    system: Omit<System, 'pause'>,
    pause: (ms: number) => Promise<void>,
    progress: Progress,
  ): Promise<Library> {
    const library = new Library();
    const { exports, heap } = await instantiate(
      module,
      { ...system, pause: (ms) => library.wait(() => pause(ms)) },
      (memory) => ({ report: { ...library.reporters(memory), progress } }),
    );
    library.exports = exports as Exports;
    library.heap = heap;
    library.exports._initialize();
    library.savedStack = exports.malloc(SAVED_STACK_BYTES);
    return library;
  }

  get memoryBytes(): number {
    return this.exports.memory.buffer.byteLength;
  }

  call<T>(name: Name, ...values: Value[]): Outcome<T> {
    const numbers = this.begin(values);
    return this.end(this.exports[name](...numbers), values, numbers);
  }

  /** For a function that waits for the board. Only one may be in progress. */
  async callAndWait<T>(name: WaitingName, ...values: Value[]): Promise<Outcome<T>> {
    const numbers = this.begin(values);
    let succeeded = this.exports[name](...numbers);
    while (this.waiting) {
      this.exports.asyncify_stop_unwind();
      await this.waiting;
      this.exports.asyncify_start_rewind(this.savedStack);
      succeeded = this.exports[name](...numbers);
    }
    return this.end(succeeded, values, numbers);
  }

  /** The module calls this twice for each wait: to leave, and again when its stack is back. */
  private wait(start: () => Promise<void>): void {
    if (this.waiting) {
      this.waiting = undefined;
      this.exports.asyncify_stop_rewind();
      return;
    }
    this.waiting = start();
    this.heap.setWord(this.savedStack, this.savedStack + SAVED_STACK_HEAD_BYTES);
    this.heap.setWord(this.savedStack + SAVED_STACK_HEAD_BYTES / 2, this.savedStack + SAVED_STACK_BYTES);
    this.exports.asyncify_start_unwind(this.savedStack);
  }

  private begin(values: readonly Value[]): number[] {
    this.inHand = this.result = {};
    return values.map((value) => {
      const number = typeof value === 'string' ? this.heap.newText(value) : Number(value);
      if (typeof value === 'string' && number === 0) {
        throw new Error('out of memory');
      }
      return number;
    });
  }

  private end<T>(succeeded: number, values: readonly Value[], numbers: readonly number[]): Outcome<T> {
    numbers.filter((_, index) => typeof values[index] === 'string').forEach((text) => this.exports.free(text));
    this.exports.finish();
    const { diagnostics = [], ...value } = this.result as { diagnostics?: Diagnostic[] };
    this.inHand = this.result = {};
    // Running out of memory is the one fault that may leave no room to say so.
    if (!succeeded && !diagnostics.some(({ severity }) => severity === 'error')) {
      return failure('out of memory');
    }
    return { value: succeeded ? (value as T) : null, diagnostics: diagnostics.map(reword) };
  }

  private reporters(heap: Heap): WebAssembly.ModuleImports {
    const set = (key: number, value: unknown): void => {
      this.inHand[heap.text(key)] = value;
    };
    return {
      number: set,
      flag: (key: number, flag: number) => set(key, flag !== 0),
      text: (key: number, text: number) => set(key, heap.text(text)),
      bytes: (key: number, address: number, size: number) => set(key, heap.bytes(address, size).slice()),
      item: (list: number) => {
        this.inHand = {};
        ((this.result[heap.text(list)] ??= []) as Report[]).push(this.inHand);
      },
    };
  }
}
