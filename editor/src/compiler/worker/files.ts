/** A worker's file system, in memory. A folder is there while it holds a file. */
import {
  Fault,
  type FileSystem,
  type Handle,
  type Mode,
  type Status,
} from '../../../../libdmdpack/src/platform/wasm/system';

interface File {
  /** May be longer than the file. Null until the page has loaded it. */
  bytes: Uint8Array | null;
  size: number;
  /** New for new contents, which is how the compiler knows that a picture is unchanged. */
  readonly number: number;
}

/** A relative path stays so, and one that leads out of the project names nothing. */
function normalize(path: string): string {
  const parts: string[] = [];
  for (const part of path.split('/')) {
    if (part === '..' && parts.length > 0 && parts.at(-1) !== '..') {
      parts.pop();
    } else if (part !== '' && part !== '.') {
      parts.push(part);
    }
  }
  return (path.startsWith('/') ? '/' : '') + parts.join('/');
}

function makeRoom(old: Uint8Array, size: number): Uint8Array {
  if (size <= old.length) {
    return old;
  }
  try {
    const bytes = new Uint8Array(Math.max(size, old.length * 2));
    bytes.set(old);
    return bytes;
  } catch {
    throw new Fault('ENOMEM');
  }
}

function handleOf(file: Pick<File, 'size'> & { bytes: Uint8Array }): Handle {
  let next = 0;
  return {
    read(bytes, offset) {
      const start = offset ?? next;
      const part = file.bytes.subarray(start, Math.min(start + bytes.length, file.size));
      bytes.set(part);
      next = start + part.length;
      return part.length;
    },
    write(bytes, offset) {
      const start = offset ?? next;
      next = start + bytes.length;
      file.bytes = makeRoom(file.bytes, next);
      file.bytes.set(bytes, start);
      file.size = Math.max(file.size, next);
      return bytes.length;
    },
    size: () => file.size,
    close: () => undefined,
  };
}

export function reader(bytes: Uint8Array): Handle {
  return handleOf({ bytes, size: bytes.length });
}

export class MemoryFiles implements FileSystem {
  private readonly files = new Map<string, File>();
  private readonly folderNumbers = new Map<string, number>();
  private numbers = 0;

  constructor(
    private readonly onUnloaded: (path: string) => void,
    private readonly openPort: () => Handle,
  ) {}

  set(path: string, bytes: Uint8Array | null, size = bytes?.length ?? 0): void {
    this.files.set(normalize(path), { bytes, size, number: ++this.numbers });
  }

  get(path: string): Uint8Array | undefined {
    const file = this.files.get(path);
    return file?.bytes?.subarray(0, file.size);
  }

  /** Removes all that lies under `folder`, and gives it by its path from there. */
  take(folder: string): Map<string, Uint8Array<ArrayBuffer>> {
    const taken = new Map<string, Uint8Array<ArrayBuffer>>();
    for (const [path, { bytes, size }] of this.files) {
      if (path.startsWith(folder) && bytes) {
        taken.set(path.slice(folder.length), bytes.slice(0, size));
        this.files.delete(path);
      }
    }
    return taken;
  }

  open(path: string, mode: Mode): Handle {
    if (mode === 'port') {
      return this.openPort();
    }
    if (mode === 'scratch') {
      return reader(new Uint8Array());
    }
    if (mode === 'locked') {
      this.set(path, new Uint8Array());
    }
    const file = this.files.get(normalize(path));
    if (!file) {
      throw new Fault(this.list(path).length > 0 ? 'EISDIR' : 'ENOENT');
    }
    if (!file.bytes) {
      this.onUnloaded(normalize(path));
      throw new Fault('EAGAIN');
    }
    return handleOf(file as File & { bytes: Uint8Array });
  }

  status(path: string): Status {
    const name = normalize(path);
    const file = this.files.get(name);
    const none = { volume: 0n, number: 0n, size: 0n, changedNs: 0n };
    if (file) {
      return { ...none, kind: 'file', number: BigInt(file.number), size: BigInt(file.size) };
    }
    if (path === '' || this.list(name).length === 0) {
      return { ...none, kind: 'absent' };
    }
    const number = this.folderNumbers.get(name) ?? ++this.numbers;
    this.folderNumbers.set(name, number);
    return { ...none, kind: 'folder', number: BigInt(number) };
  }

  list(folder: string): string[] {
    const start = normalize(folder).replace(/[^/]$/, '$&/');
    const names = new Set<string>();
    for (const path of this.files.keys()) {
      if (path.startsWith(start)) {
        names.add(path.slice(start.length).replace(/\/.*/s, ''));
      }
    }
    names.delete('');
    return [...names];
  }

  realPath(path: string): string {
    if (this.status(path).kind === 'absent') {
      throw new Fault('ENOENT');
    }
    return normalize(path.startsWith('/') ? path : `/project/${path}`);
  }

  makeFolder(): void {
    // Writing its first file makes it.
  }

  rename(from: string, to: string): void {
    const file = this.files.get(normalize(from));
    if (!file) {
      throw new Fault('ENOENT');
    }
    this.remove(from);
    this.files.set(normalize(to), file);
  }

  remove(path: string): void {
    this.files.delete(normalize(path));
  }
}
