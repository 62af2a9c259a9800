/** What passes between the client and its workers. */
import type { Catalog, Controls, Diagnostic, Download, Frame, Outcome, Sign, Wiring } from './types';

/** A project's files have relative paths in a worker's file system. These are the other folders. */
export const DATA = '/data/';
export const DRAWINGS = '/drawings/';
export const PACKS = '/packs/';

export interface Jobs {
  catalog(): Outcome<Catalog>;
  build(script: string): Outcome<Sign>;
  wiring(script: string): Outcome<Wiring>;
  describeBoard(board: string): Outcome<string>;
  cardImages(script: string): Outcome<readonly Download[]>;
  firmware(board: string, withSign: boolean): Outcome<readonly Download[]>;
  load(controls: Controls): Outcome<Frame>;
  control(controls: Controls, frame: number): Outcome<Frame>;
  seek(frame: number): Outcome<Frame>;
  connect(patienceMs: number): Promise<Outcome<true>>;
  send(command: string, value: string): Promise<Outcome<true>>;
  status(): Promise<Outcome<string>>;
  show(pack: number, force: boolean): Promise<Outcome<true>>;
}

export type Job = { [Name in keyof Jobs]: { name: Name; values: Parameters<Jobs[Name]> } }[keyof Jobs];
export type OutcomeOf<Name extends keyof Jobs> = Awaited<ReturnType<Jobs[Name]>>;

export interface Drawing {
  readonly svg: Uint8Array<ArrayBuffer>;
  readonly width: number;
  readonly height: number;
  /** Whether it is to fit within that size, and not to fill it. */
  readonly keepsShape: boolean;
}

/** A file that only the page can get. The job runs again once it is there. */
export interface Need {
  readonly path: string;
  /** Without this, it is one of the files under DATA. */
  readonly drawing?: Drawing;
}

export type ToWorker =
  /** `sizes` lists the files under DATA, whether or not they have been loaded. */
  | { kind: 'start'; module: WebAssembly.Module; sizes: ReadonlyMap<string, number> }
  /** A file of null is removed. */
  | { kind: 'job'; job: Job; changes: ReadonlyMap<string, Uint8Array | null> }
  /** From the port; null once it has gone. */
  | { kind: 'received'; bytes: Uint8Array | null }
  | { kind: 'stop showing' };

export interface Reply {
  readonly outcome: Outcome<unknown>;
  readonly needs: readonly Need[];
  /** The module's memory, which never shrinks; Infinity if it has crashed. */
  readonly memoryBytes: number;
}

export type FromWorker =
  | { kind: 'reply'; reply: Reply }
  | { kind: 'progress'; doneFrames: number; frames: number }
  | { kind: 'transmit'; bytes: Uint8Array };

export function failure(message: string, hint = ''): Outcome<never> {
  const error: Diagnostic = { severity: 'error', file: '', line: 0, column: 0, message, hint };
  return { value: null, diagnostics: [error] };
}

export function causeOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function crash(cause: string): Reply {
  const outcome = failure(`the compiler stopped: ${cause}`, 'it starts again by itself; a smaller sign may help');
  return { outcome, needs: [], memoryBytes: Infinity };
}
