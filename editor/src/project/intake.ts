/** Puts a dropped file into a sign, with a page that shows it unless the script names it already. */
import type { Project } from '../compiler/types';
import { appendFont, appendInclude, appendPage, quote } from '../script/append';
import { isPartOfScript, textsOf } from '../script/includes';
import { child, findAll, parseTree } from '../script/tree';
import type { Arrival } from '../ui/drop';
import { causeOf } from '../ui/format';
import { toast } from '../ui/toast';
import { MAX_VIDEO_SECONDS, pictureToPng, svgToPng, videoToWebp } from './convert';
import type { Draft } from './draft';
import {
  allText,
  baseName,
  encodeText,
  folderOf,
  type Kind,
  kindOf,
  namesFile,
  portableName,
  readText,
  scriptOf,
  stem,
} from './text';
import { MAX_PROJECT_BYTES } from './zip';

/** Where a new page goes. */
export interface Destination {
  readonly program: number;
  /** The sign's, in LEDs. */
  readonly height: number;
}

interface Prepared {
  /** The one that a page should show is the last. */
  readonly files: readonly (readonly [name: string, bytes: Uint8Array])[];
  readonly remark?: string;
}

const READ_BY_COMPILER = /\.(png|jpe?g|jfif|gif|webp|svgz)$/i;
const COMMAND_LINE = 'so it needs the command line: save the sign as a zip, add the file, and run dmdpack build';

async function bytesOf(file: File): Promise<Uint8Array> {
  if (file.size > MAX_PROJECT_BYTES) {
    throw new Error(`it is over ${MAX_PROJECT_BYTES / 1e6} MB, ${COMMAND_LINE}`);
  }
  return new Uint8Array(await file.arrayBuffer());
}

async function prepareVideo(name: string, file: File): Promise<Prepared> {
  const progress = toast(`Reading ${name}`, { kind: 'progress' });
  try {
    const { bytes, cut } = await videoToWebp(file, (share) =>
      progress.say(`Reading ${name}: ${Math.round(share * 100)}%`),
    );
    const remark = cut ? `It has the first ${MAX_VIDEO_SECONDS} seconds; a longer video needs the command line.` : '';
    return { files: [[`${stem(name)}.webp`, bytes]], remark };
  } catch (error) {
    throw new Error(`${causeOf(error)}, ${COMMAND_LINE}`, { cause: error });
  } finally {
    progress.close();
  }
}

async function prepare(name: string, file: File): Promise<Prepared> {
  const kind = kindOf(name);
  if (kind === 'video') {
    return prepareVideo(name, file);
  }
  const original = [name, await bytesOf(file)] as const;
  if (kind !== 'picture' || READ_BY_COMPILER.test(name)) {
    return { files: [original] };
  }
  // A page shows an SVG's copy, so that the sign builds on a computer with no rsvg-convert.
  const isSvg = /\.svg$/i.test(name);
  const png = await (isSvg ? svgToPng(file) : pictureToPng(file)).catch(() => {
    throw new Error(isSvg ? 'it is not an SVG that can be drawn' : `this browser cannot decode it, ${COMMAND_LINE}`);
  });
  return { files: [...(isSvg ? [original] : []), [`${name}.png`, png]] };
}

function tablePage(name: string, table: string): string {
  const header = table.replace(/^sep=.\s+/, '').replace(/^(""(?!")|[\s,;])*/, '');
  const column = /^"([^"]*)"|^[^,;\t\n]*/.exec(header);
  return `{each: ${quote(name)}, text: ${quote(`{${(column?.[1] ?? column?.[0] ?? '').trim()}}`)}, scroll: auto}`;
}

/** Each gives the script with a page that shows the file, or null if the script has no place for one. */
const SHOW: Partial<
  Record<Kind, (script: string, name: string, to: Destination, read: () => string) => string | null>
> = {
  picture: (script, name, to) => appendPage(script, `{image: ${quote(name)}}`, to.program),
  table: (script, name, to, read) => appendPage(script, tablePage(name, read()), to.program),
  script(script, name, to, read) {
    if (child(parseTree(read()), 'pages')) {
      return appendPage(script, `{include: ${quote(name)}}`, to.program);
    }
    return isPartOfScript(read()) ? appendInclude(script, name) : null;
  },
  font(script, name, to) {
    const size = /\.(bdf|pcf|otb)$/i.test(name) ? '' : `, size: ${Math.min(24, Math.floor(to.height * 0.75))}`;
    const font = appendFont(script, stem(name).toLowerCase(), `{file: ${quote(name)}${size}}`);
    return font && appendPage(font.text, `{text: Hello, font: ${quote(font.name)}, scroll: auto}`, to.program);
  },
};

/**
 * The path, from the script's folder, for a file that came as `dropped`: one that the script names or the sign has.
 * Letter case does not count, since Windows and macOS would unzip two such names into one file.
 */
function homeOf(project: Project, dropped: string): string {
  const tree = parseTree(scriptOf(project));
  const folder = folderOf(project.script);
  const named = ['image', 'each', 'file', 'table', 'include']
    .flatMap((key) => findAll(tree, key).flatMap(textsOf))
    .map((path) => path.replaceAll('\\', '/').replace(/^\.\//, ''))
    .filter((path) => !path.includes('{') && path.split('/').every((part) => part === portableName(part)));
  const held = [...project.files.keys()].filter((path) => path.startsWith(folder));
  const known = [...new Set([...held.map((path) => path.slice(folder.length)), ...named])];
  const isIt = (path: string): boolean => path.toLowerCase() === dropped.toLowerCase();
  const [only, another] = known.filter((path) => isIt(baseName(path)));
  return known.includes(dropped) ? dropped : (known.find(isIt) ?? (another ? undefined : only) ?? dropped);
}

/** Why a file that the script does not name has no page. */
function whyNoPage(kind: Kind): string {
  if (kind === 'other') {
    return 'A sign cannot show it: save a picture as PNG or SVG, and a table as CSV.';
  }
  return SHOW[kind] && kind !== 'script' ? 'It has no page yet: name it in the script.' : '';
}

/** Says whether it added a page. */
export async function takeIn(draft: Draft, { path, file }: Arrival, to: Destination): Promise<boolean> {
  const dropped = homeOf(draft.project.value, path.split('/').map(portableName).join('/'));
  const prepared = await prepare(baseName(dropped), file);
  const before = draft.project.value;
  const folder = folderOf(before.script);
  const files = prepared.files.map(([name, bytes]) => [homeOf(before, folderOf(dropped) + name), bytes] as const);
  files.forEach(([name, bytes]) => draft.setFile(folder + name, bytes));

  const [name = '', bytes = new Uint8Array()] = files.at(-1) ?? [];
  const text = draft.scriptText;
  const isNamed = files.some(([each]) => namesFile(allText(before.files), baseName(each)));
  const read = (): string => readText(bytes, draft.tableEncoding);
  const shown = text === null || isNamed ? null : SHOW[kindOf(name)]?.(text, name, to, read);
  if (shown) {
    draft.setFile(before.script, encodeText(shown));
  }
  const replaced = files.map(([each]) => folder + each).filter((each) => before.files.has(each));
  const undo = (): void => replaced.forEach((each) => draft.setFile(each, before.files.get(each)));
  const hasPage = Boolean(shown) && (kindOf(name) !== 'script' || Boolean(child(parseTree(read()), 'pages')));
  const where = hasPage ? ', on a new page' : ', which the script now includes';
  const news = `${replaced.length > 0 ? 'Replaced' : 'Added'} ${name}${shown ? where : ''}.`;
  const remarks = [prepared.remark, !shown && !isNamed && whyNoPage(kindOf(name))].filter(Boolean);
  toast([news, ...remarks].join(' '), { undo: replaced.length > 0 ? undo : undefined });
  return hasPage;
}
