// The dmdpack command, which gives the tests their expected bytes and pictures, and folders to run it in.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { bundle, EDITOR } from '../../tools/bundle.js';

export const ROOT = join(EDITOR, '..');
export const SITE = join(ROOT, 'build/editor');
export const DMDPACK = join(ROOT, 'build/dmdpack');

const scratch = mkdtempSync(join(tmpdir(), 'dmdpack-editor-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

/** A new folder that holds `files`. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(scratch, 'sign-'));
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

export function exampleFile(path) {
  return readFileSync(join(ROOT, 'examples', path));
}

/** Runs the command in `folder`, with no other program to hand, and gives the file that `-o` named. */
export function dmdpack(folder, args, output) {
  const path = join(folderWith(), output);
  execFileSync(DMDPACK, [...args, '-o', path], { cwd: folder, env: { ...process.env, PATH: '' }, stdio: 'pipe' });
  return path;
}

export function nativePack(folder, pack = 'SIGN.DMD') {
  return readFileSync(join(dmdpack(folder, ['build'], 'card'), pack));
}

export function unzip(path) {
  const folder = folderWith();
  execFileSync('unzip', ['-q', path, '-d', folder]);
  return folder;
}

/** One of the page's modules, to be tested without a browser. */
export async function importSource(path) {
  const { text } = await bundle(`src/${path}`, { format: 'esm' });
  return import(join(folderWith({ 'module.mjs': text }), 'module.mjs'));
}
