/** Files as text, and what kind of file a name suggests. */
import type { Project } from '../compiler/types';

export function encodeText(text: string): Uint8Array<ArrayBuffer> {
  return new TextEncoder().encode(text);
}

/** UTF-8, or UTF-16 after its byte order mark. Null for anything else, which an edit would spoil. */
export function decodeText(bytes: Uint8Array): string | null {
  let encoding = 'utf-8';
  if (bytes[0] === 0xff && bytes[1] === 0xfe) {
    encoding = 'utf-16le';
  } else if (bytes[0] === 0xfe && bytes[1] === 0xff) {
    encoding = 'utf-16be';
  }
  try {
    const text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
    return text.includes('\0') ? null : text.replace(/\r\n?/g, '\n');
  } catch {
    return null;
  }
}

/** What the compiler takes a file to be that is not Unicode, unless it is told. */
export const WESTERN = 'windows-1252';

/** Any file's text. `encoding` is for one that is not Unicode. */
export function readText(bytes: Uint8Array, encoding = WESTERN): string {
  return decodeText(bytes) ?? new TextDecoder(encoding).decode(bytes).replaceAll('\0', '').replace(/\r\n?/g, '\n');
}

export function scriptOf({ script, files }: Project): string {
  return readText(files.get(script) ?? new Uint8Array());
}

const KINDS = {
  // Notepad adds .txt to a name.
  script: /\.ya?ml(\.txt)?$/i,
  table: /\.(csv|tsv)$/i,
  picture: /\.(png|jpe?g|jfif|gif|webp|svgz?|bmp|avif|hei[cf]|tiff?|ico)$/i,
  font: /\.(ttf|otf|ttc|bdf|pcf|otb|woff2?)$/i,
  video: /\.(mp4|m4v|mov|mkv|webm|avi|mpe?g|ogv|wmv|ts)$/i,
  zip: /\.zip$/i,
};

export type Kind = keyof typeof KINDS | 'other';

export function kindOf(path: string): Kind {
  return (Object.keys(KINDS) as (keyof typeof KINDS)[]).find((kind) => KINDS[kind].test(path)) ?? 'other';
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** The name with no folder and no extension. */
export function stem(path: string): string {
  return baseName(path).replace(/(?<=.)\.[^.]*$/, '');
}

/** With its last `/`, or empty. */
export function folderOf(path: string): string {
  return path.slice(0, path.lastIndexOf('/') + 1);
}

/** With forward slashes, and no `.` or `..` that can be left out. */
export function plainPath(path: string): string {
  const parts: string[] = [];
  for (const part of path.split(/[\\/]/)) {
    if (part === '..' && parts.length > 0 && parts.at(-1) !== '..') {
      parts.pop();
    } else if (part !== '.') {
      parts.push(part);
    }
  }
  return parts.join('/');
}

/** A name that Windows, macOS and Linux all take for a file. */
export function portableName(name: string): string {
  return (
    name
      .normalize('NFC')
      .replace(/[\p{Cc}<>:"/\\|?*]/gu, '_')
      .replace(/[. ]+$/, '') || 'sign'
  );
}

/** All the scripts and tables among `files` as one text, in which to look for a file's name. */
export function allText(files: Iterable<readonly [string, Uint8Array]>): string {
  return [...files]
    .filter(([path]) => ['script', 'table'].includes(kindOf(path)))
    .map(([, bytes]) => readText(bytes))
    .join('\n');
}

/** Whether `text` has `name` whole, and not as a part of a longer one. */
export function namesFile(text: string, name: string): boolean {
  const escaped = name.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  return new RegExp(`(?<![\\p{L}\\d_.-])${escaped}(?![\\p{L}\\d_.-])`, 'u').test(text);
}
