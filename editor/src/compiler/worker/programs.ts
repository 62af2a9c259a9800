/** The programs that the compiler runs. The page stands in for rsvg-convert, and nothing for ffmpeg. */
import { Fault, type Handle } from '../../../../libdmdpack/src/platform/wasm/system';
import { DRAWINGS, type Need } from '../messages';
import type { Diagnostic } from '../types';
import { type MemoryFiles, reader } from './files';

export const SVG_PROGRAM = 'rsvg-convert';

/** The command's advice is no use in a browser: what it says, and what the editor says instead. */
const REWORDINGS: readonly { message: RegExp; instead: string; hint?: string }[] = [
  {
    message: / needs the ffmpeg program, .*$/,
    instead: ' needs the command line',
    hint: 'download the project and run dmdpack build, with ffmpeg installed; or use a PNG, JPEG, WebP or GIF',
  },
  { message: / without the ffmpeg program$/, instead: ' without the command line', hint: 'use a GIF or a WebP' },
  { message: /^rsvg-convert cannot draw/, instead: 'the browser cannot draw' },
];
const FONT_FOLDERS = /^put the file beside the script, .*?;/;

export function reword(diagnostic: Diagnostic): Diagnostic {
  const rule = REWORDINGS.find(({ message }) => message.test(diagnostic.message));
  return {
    ...diagnostic,
    message: rule ? diagnostic.message.replace(rule.message, rule.instead) : diagnostic.message,
    hint: rule?.hint ?? diagnostic.hint.replace(FONT_FOLDERS, 'add the file to the project;'),
  };
}

/** FNV-1a, forwards and backwards for 64 bits. */
function digest(bytes: Uint8Array): string {
  const start = 0x811c9dc5;
  const mix = (hash: number, byte: number): number => Math.imul(hash ^ byte, 0x01000193) >>> 0;
  return `${bytes.reduce(mix, start)}-${bytes.reduceRight(mix, start)}`;
}

/** Gives the PNG if the page has drawn it, and else asks for that. An empty file is a failure. */
export function drawSvg(command: readonly string[], svg: Uint8Array, files: MemoryFiles, needs: Need[]): Handle {
  const option = (name: string): number => Number(command.find((word) => word.startsWith(name))?.slice(name.length));
  const width = option('--width=');
  const height = option('--height=');
  const keepsShape = command.includes('--keep-aspect-ratio');
  const path = `${DRAWINGS}${digest(svg)}-${width}x${height}${keepsShape ? '-within' : ''}`;
  const png = files.get(path);
  if (!png) {
    needs.push({ path, drawing: { svg: svg.slice(), width, height, keepsShape } });
    throw new Fault('EAGAIN');
  }
  return { ...reader(png), wait: () => png.length > 0, log: () => 'it is not well-formed' };
}
