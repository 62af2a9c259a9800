/** A sign as a zip, both ways. What comes in may be as Windows or macOS makes it. */
import {
  BlobReader,
  BlobWriter,
  type Entry,
  Uint8ArrayReader,
  Uint8ArrayWriter,
  ZipReader,
  ZipWriter,
} from '@zip.js/zip.js/lib/zip-core-custom.js';
import type { Files, Project } from '../compiler/types';
import { Sources } from '../script/includes';
import { allText, baseName, folderOf, kindOf, namesFile, readText } from './text';

/** The page, the store and the compiler each hold a copy of every file. */
export const MAX_PROJECT_BYTES = 200e6;

export const SCRIPT = 'sign.yaml';

/** What file managers, git and earlier builds leave in a folder. */
const LITTER = /(^|\/)(__MACOSX\/|\.git\/|\._|(\.DS_Store|Thumbs\.db|desktop\.ini|SIGN\.DMD)$)/i;

/** Windows writes names in the computer's own code page, and does not say which that is. */
const NAME_ENCODINGS = ['ibm866', 'shift_jis', 'gbk', 'big5', 'euc-kr', 'windows-1250', 'windows-1252'];

export async function writeZip(files: Files): Promise<Blob> {
  const zip = new ZipWriter(new BlobWriter('application/zip'), { useWebWorkers: false });
  for (const [path, bytes] of files) {
    await zip.add(path, new Uint8ArrayReader(bytes));
  }
  return zip.close();
}

function withSlashes(path: string): string {
  return path.replaceAll('\\', '/').replace(/^(\.\/)+/, '');
}

function decodeName({ rawFilename }: Entry, encoding: string): string[] {
  try {
    return [new TextDecoder(encoding, { fatal: true }).decode(rawFilename)];
  } catch {
    return [];
  }
}

/**
 * Of the ways to read an entry's name, the one that `scripts` use. macOS writes UTF-8 without
 * saying so, and with each accent apart from its letter.
 */
function nameOf(entry: Entry, scripts: string): string {
  const plain = [...decodeName(entry, 'utf-8'), entry.filename];
  const readings = [
    ...plain.map((name) => name.normalize('NFC')),
    ...plain,
    ...NAME_ENCODINGS.flatMap((encoding) => decodeName(entry, encoding)),
  ].map(withSlashes);
  return readings.find((name) => namesFile(scripts, baseName(name))) ?? readings[0] ?? entry.filename;
}

async function unpack(zip: Blob): Promise<Map<string, Uint8Array>> {
  const reader = new ZipReader(new BlobReader(zip), {
    useWebWorkers: false,
    checkCrc32: true,
    filenameValidation: 'tolerant',
  });
  const entries = await reader.getEntries().catch(() => {
    throw new Error('it is not a zip, or it is cut short');
  });
  const contents = new Map<Entry, Uint8Array>();
  let size = 0;
  for (const entry of entries) {
    const name = withSlashes(entry.filename);
    if (entry.directory || name.endsWith('/') || LITTER.test(name)) {
      continue;
    }
    size += entry.uncompressedSize;
    if (size > MAX_PROJECT_BYTES) {
      throw new Error(`it holds more than ${MAX_PROJECT_BYTES / 1e6} MB, which needs the command line`);
    } else if (entry.encrypted) {
      throw new Error('it has a password; zip it again without one');
    } else if (/^\/|^[a-z]:\/|(^|\/)\.\.\//i.test(name)) {
      throw new Error(`${name} would lie outside its folder`);
    }
    const bytes = await entry.getData(new Uint8ArrayWriter()).catch(() => {
      throw new Error(`${name} is damaged, or compressed by another method than Deflate`);
    });
    contents.set(entry, bytes);
  }
  const scripts = allText([...contents].map(([entry, bytes]) => [entry.filename, bytes]));
  return new Map([...contents].map(([entry, bytes]) => [nameOf(entry, scripts), bytes]));
}

function withoutTopFolders(files: Files): Files {
  const [first = ''] = files.keys();
  const top = first.slice(0, first.indexOf('/') + 1);
  if (top === '' || [...files.keys()].some((path) => !path.startsWith(top))) {
    return files;
  }
  return withoutTopFolders(new Map([...files].map(([path, bytes]) => [path.slice(top.length), bytes])));
}

/** Whether a YAML file is a sign's script, and not a profile or a workflow. */
export function isScript(path: string, bytes: Uint8Array): boolean {
  const named = baseName(path).toLowerCase() === SCRIPT;
  return named || (kindOf(path) === 'script' && /^\W?(display|include)\W?:/im.test(readText(bytes)));
}

/** Finds the script among `found`, and gives it the name that `dmdpack build` looks for. */
export function asProject(found: Files): Project {
  const files = new Map(withoutTopFolders(found));
  const rank = (path: string): number => path.split('/').length * 2 - Number(baseName(path) === SCRIPT);
  const scripts = [...files].filter((file) => isScript(...file)).sort(([a], [b]) => rank(a) - rank(b));
  const included = scripts.flatMap(([script]) => new Sources({ script, files }).all.slice(1).map(({ path }) => path));
  const best = scripts.find(([path]) => !included.includes(path)) ?? scripts[0];
  if (!best) {
    throw new Error(`it has no ${SCRIPT}; to add its pictures to a sign, unzip it first`);
  }
  const script = folderOf(best[0]) + SCRIPT;
  files.delete(best[0]);
  return { script, files: files.set(script, best[1]) };
}

export async function readZip(zip: Blob): Promise<Project> {
  return asProject(await unpack(zip));
}
