// A temporary folder that goes away with the process, and a way to run the system's tools.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Ends what has truly hung. No verdict may depend on it, so it is far beyond any slow machine. */
export const HANG_MS = 3_600_000;

let root;

/** A new, empty folder. */
export function scratchFolder() {
  if (!root) {
    root = mkdtempSync(join(tmpdir(), 'dmdpack-rig-'));
    process.on('exit', () => rmSync(root, { recursive: true, force: true }));
  }
  return mkdtempSync(join(root, 'part-'));
}

/** Returns the tool's output, and throws if it fails. Debian keeps mkfs out of a user's PATH. */
export function runTool(program, args, input) {
  const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin:/sbin` };
  const options = { env, input, encoding: 'utf8', stdio: 'pipe', timeout: HANG_MS };
  try {
    return execFileSync(program, args.map(String), options);
  } catch (error) {
    if (error.code === 'ENOENT') {
      throw new Error(`${program} is not installed; scripts/test installs it`, { cause: error });
    }
    throw error;
  }
}
