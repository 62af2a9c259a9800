/** The operating system as the WebAssembly build sees it. Node is one, and the editor's worker another. */

/** The C library's numbers, which are WASI's. */
const ERRNO = {
  E2BIG: 1,
  EACCES: 2,
  EAGAIN: 6,
  EBADF: 8,
  EBUSY: 10,
  EDQUOT: 19,
  EEXIST: 20,
  EFBIG: 22,
  EINTR: 27,
  EINVAL: 28,
  EIO: 29,
  EISDIR: 31,
  ELOOP: 32,
  EMFILE: 33,
  ENAMETOOLONG: 37,
  ENFILE: 41,
  ENODEV: 43,
  ENOENT: 44,
  ENOEXEC: 45,
  ENOMEM: 48,
  ENOSPC: 51,
  ENOTDIR: 54,
  ENOTEMPTY: 55,
  ENOTSUP: 58,
  ENOTTY: 59,
  ENXIO: 60,
  EPERM: 63,
  EPIPE: 64,
  EROFS: 69,
  ESPIPE: 70,
  EXDEV: 75,
} as const;

/** Everything here fails by throwing an error with a `code`, as Node's functions do. */
export class Fault extends Error {
  constructor(readonly code: string) {
    super(code);
  }
}

/** Undefined for an error that is not the system's. */
export function codeOf(error: unknown): string | undefined {
  const code = error instanceof Error && 'code' in error ? error.code : undefined;
  return typeof code === 'string' ? code : undefined;
}

export function errnoOf(code: string): number {
  return code in ERRNO ? ERRNO[code as keyof typeof ERRNO] : ERRNO.EIO;
}

/** An open file, port or program. An `offset` of null goes on from the last. */
export interface Handle {
  read(bytes: Uint8Array, offset: number | null): number;
  close(): void;
  write?(bytes: Uint8Array, offset: number | null): number;
  size?(): number;
  empty?(): void;
  sync?(): void;
  /** Waits for a program, and says whether it succeeded. */
  wait?(): boolean;
  /** A program's standard error so far. */
  log?(): string;
}

/** In the order of dmd_host_mode. */
export const MODES = ['read', 'stream', 'locked', 'scratch', 'port'] as const;
export type Mode = (typeof MODES)[number];

/** In the order of dmd_path_kind. */
export const KINDS = ['absent', 'file', 'folder', 'device'] as const;

export interface Status {
  readonly kind: (typeof KINDS)[number];
  readonly volume: bigint;
  readonly number: bigint;
  readonly size: bigint;
  readonly changedNs: bigint;
}

export interface FileSystem {
  open(path: string, mode: Mode): Handle;
  status(path: string, followLinks: boolean): Status;
  list(folder: string): string[];
  realPath(path: string): string;
  makeFolder(path: string): void;
  rename(from: string, to: string): void;
  remove(path: string): void;
  link?(path: string, target: string): void;
}

export interface Terminal {
  isTerminal(handle: number): boolean;
  /** Columns and rows; 0 by 0 with no terminal. */
  windowSize(): readonly [number, number];
  hold(held: boolean): void;
  /** As dmd_os_terminal_key. */
  key(timeoutMs: number): number;
}

export interface System {
  readonly arguments: readonly string[];
  /** Each is NAME=VALUE. */
  readonly environment: readonly string[];
  /** The time zones, fonts and firmware images lie beside it. */
  readonly programPath: string;
  /** Standard input, output and error. */
  readonly standard: readonly [Handle, Handle, Handle];
  readonly files: FileSystem;
  readonly terminal?: Terminal;
  hasProgram(name: string): boolean;
  start(command: readonly string[], input: Uint8Array): Handle;
  /** Waits that long, or less if a port may have become ready. */
  pause(ms: number): void;
}
