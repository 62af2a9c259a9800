/** The real file system, through Node's calls that wait. */
import { spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname } from 'node:path';
import { isatty } from 'node:tty';
import { codeOf, Fault, type FileSystem, type Handle, type Mode } from '../../libdmdpack/src/platform/wasm/system';

const { O_CREAT, O_NOCTTY, O_NOFOLLOW, O_NONBLOCK, O_RDONLY, O_RDWR } = fs.constants;
const IS_MACOS = process.platform === 'darwin';

/** Node has no flock. macOS takes that lock in `open`, and Linux has a program that does. */
const O_EXLOCK = IS_MACOS ? 0x20 : 0;

/** As posix/port.c has it. Without `hupcl`, only the first command resets an Uno. */
const PORT_SETTINGS = '115200 raw -echo -iexten cs8 -parenb -cstopb -crtscts -ixoff -ixany -hupcl clocal cread';
const DRAIN_BYTES = 65536;

export function handleOf(descriptor: number): Required<Omit<Handle, 'wait' | 'log'>> {
  return {
    read: (bytes, offset) => fs.readSync(descriptor, bytes, 0, bytes.length, offset),
    write: (bytes, offset) => fs.writeSync(descriptor, bytes, 0, bytes.length, offset),
    size: () => fs.fstatSync(descriptor).size,
    empty: () => fs.ftruncateSync(descriptor),
    sync: () => fs.fsyncSync(descriptor),
    close: () => fs.closeSync(descriptor),
  };
}

/** False only if another program has the lock. The lock stays with the descriptor. */
function lock(descriptor: number, ...options: string[]): boolean {
  return IS_MACOS || spawnSync('flock', [...options, '3'], { stdio: [null, null, null, descriptor] }).status !== 1;
}

function openLocked(path: string): number {
  for (;;) {
    let descriptor;
    try {
      descriptor = fs.openSync(path, O_RDWR | O_CREAT | O_NOFOLLOW | O_EXLOCK);
    } catch (error) {
      if (codeOf(error) !== 'ENOTSUP') {
        throw error;
      }
      // This file system has no locks.
      return fs.openSync(path, O_RDWR | O_CREAT | O_NOFOLLOW);
    }
    lock(descriptor);
    // Its last holder may have renamed it.
    if (fs.statSync(path, { bigint: true, throwIfNoEntry: false })?.ino === fs.fstatSync(descriptor, { bigint: true }).ino) {
      return descriptor;
    }
    fs.closeSync(descriptor);
  }
}

/** It has no name, so nothing is left of it after a kill. */
export function openScratch(folder: string): number {
  const path = `${folder}/dmdpack-${randomUUID()}`;
  const descriptor = fs.openSync(path, 'wx+', 0o600);
  fs.unlinkSync(path);
  return descriptor;
}

/** Node cannot set a port's speed, so stty does, while the port is held open here. */
function setUpPort(path: string, descriptor: number): void {
  if (!isatty(descriptor)) {
    throw new Fault('ENOTTY');
  }
  if (!lock(descriptor, '-n')) {
    throw new Fault('EAGAIN');
  }
  const { status, error } = spawnSync('stty', [IS_MACOS ? '-f' : '-F', path, ...PORT_SETTINGS.split(' ')]);
  if (status !== 0) {
    throw new Fault(error ? 'ENOTSUP' : 'EIO');
  }
  try {
    fs.readSync(descriptor, new Uint8Array(DRAIN_BYTES));
  } catch {
    // Nothing was left over from before.
  }
}

function openPort(path: string): number {
  const descriptor = fs.openSync(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_EXLOCK);
  try {
    setUpPort(path, descriptor);
  } catch (error) {
    fs.closeSync(descriptor);
    throw error;
  }
  return descriptor;
}

const OPENERS: Record<Mode, (path: string) => number> = {
  read: (path) => fs.openSync(path, O_RDONLY | O_NONBLOCK),
  stream: (path) => fs.openSync(path, O_RDONLY),
  locked: openLocked,
  scratch: openScratch,
  port: openPort,
};

export const files: FileSystem = {
  open: (path, mode) => handleOf(OPENERS[mode](path)),
  status(path, followLinks) {
    const status = (followLinks ? fs.statSync : fs.lstatSync)(path, { bigint: true });
    const other = status.isDirectory() ? 'folder' : 'device';
    const { dev: volume, ino: number, size, ctimeNs: changedNs } = status;
    return { kind: status.isFile() ? 'file' : other, volume, number, size, changedNs };
  },
  list: (folder) => fs.readdirSync(folder),
  realPath: (path) => fs.realpathSync.native(path),
  makeFolder: (path) => fs.mkdirSync(path),
  rename(from, to) {
    fs.renameSync(from, to);
    try {
      const folder = handleOf(fs.openSync(dirname(to), O_RDONLY));
      try {
        folder.sync();
      } finally {
        folder.close();
      }
    } catch {
      // Some file systems cannot sync a folder, which is no reason to fail.
    }
  },
  remove: (path) => fs.unlinkSync(path),
  link(path, target) {
    if (fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) {
      fs.unlinkSync(path);
    }
    fs.symlinkSync(fs.realpathSync.native(target), path);
  },
};
