/** Completion and hover help for a script, from its schema and the sign's files. */
import {
  autocompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
  startCompletion,
} from '@codemirror/autocomplete';
import type { Extension } from '@codemirror/state';
import { type EditorView, hoverTooltip, type Tooltip } from '@codemirror/view';
import type { Icon } from '../compiler/types';
import { type Kind, kindOf } from '../project/text';
import { h, withCode } from '../ui/dom';
import { quote } from './append';
import { type Help, helpAt, type Schema } from './schema';
import { keyName, parseTree, type Path, placeAt } from './tree';

export interface Knowledge {
  /** Null until the compiler has started. */
  schema(): Schema | null;
  /** The files that the script can name. */
  fileNames(): readonly string[];
  /** Those that the script and its included files define. */
  names(key: 'fonts' | 'vars'): readonly string[];
  icons(): readonly Icon[];
}

/** The kind of file that each key names. */
const FILE_KEYS = new Map<unknown, Kind>([
  ['image', 'picture'],
  ['video', 'video'],
  ['each', 'table'],
  ['table', 'table'],
  ['include', 'script'],
  ['file', 'font'],
  ['fallback', 'font'],
  ['panel', 'script'],
  ['player', 'script'],
]);

const MAX_WORDS_SHOWN = 12;

function helpCard(name: string, help: Help): HTMLElement {
  const words = help.words.slice(0, MAX_WORDS_SHOWN).map((word) => `\`${word}\``);
  const more = help.words.length > words.length ? ` and ${help.words.length - words.length} more` : '';
  return h(
    'div',
    { class: 'help-card' },
    h('strong', {}, name),
    h('p', {}, ...withCode(help.description)),
    words.length > 0 && h('p', { class: 'quiet' }, ...withCode(words.join(' ') + more)),
    help.default !== null && h('p', { class: 'quiet' }, 'Default: ', h('code', {}, help.default)),
  );
}

function iconCard({ name, keywords, size, pixels }: Icon): HTMLElement {
  const canvas = h('canvas', { width: size, height: size, role: 'img', 'aria-label': name });
  canvas.getContext('2d')?.putImageData(new ImageData(new Uint8ClampedArray(pixels), size), 0, 0);
  return h('div', { class: 'help-card' }, h('strong', {}, name), canvas, h('p', { class: 'quiet' }, keywords));
}

/** An icon is also found by its other words: `coffee` finds `cup`. */
function iconOptions(icons: readonly Icon[], typed: string): Completion[] {
  return icons.map((icon) => {
    const { name, keywords } = icon;
    const word = name.includes(typed) ? undefined : keywords.split(' ').find((each) => each.startsWith(typed));
    return { label: word ?? name, displayLabel: name, detail: word, apply: name, info: () => iconCard(icon) };
  });
}

function keyOptions(schema: Schema, path: Path, taken: readonly string[], hasColon: boolean): Completion[] {
  return helpAt(schema, path)
    .keys.filter((key) => !taken.includes(key))
    .map((key, index) => ({
      label: key,
      boost: -index / 10,
      info: () => helpCard(key, helpAt(schema, [...path, key])),
      apply(view: EditorView, _: Completion, from: number, to: number): void {
        const insert = hasColon ? key : `${key}: `;
        view.dispatch({
          changes: { from, to, insert },
          selection: { anchor: from + insert.length },
          userEvent: 'input.complete',
        });
        if (!hasColon) {
          startCompletion(view);
        }
      },
    }));
}

function valueOptions(schema: Schema, path: Path, typed: string, knowledge: Knowledge): Completion[] {
  const [key, outer] = path.filter((part) => typeof part === 'string').reverse();
  if (key === 'icon') {
    return iconOptions(knowledge.icons(), typed.toLowerCase());
  }
  const kind = FILE_KEYS.get(key === 'file' && outer === 'table' ? outer : key);
  const ownFonts = key === 'font' ? knowledge.names('fonts') : [];
  const zones = key === 'timezone' ? Intl.supportedValuesOf('timeZone') : [];
  const names = [...knowledge.fileNames().filter((file) => kindOf(file) === kind), ...ownFonts];
  return [
    ...names.map((label) => ({ label, apply: quote(label), boost: 1 })),
    ...[...helpAt(schema, path).words, ...zones].map((label) => ({ label })),
  ];
}

/** Puts a whole word where the cursor is, and sees what the parser takes it for. */
export function complete(context: CompletionContext, knowledge: Knowledge): CompletionResult | null {
  const { state, pos } = context;
  const line = state.doc.lineAt(pos);
  const before = state.sliceDoc(line.from, pos);
  const after = state.sliceDoc(pos, line.to);
  const varName = /\$\{([\p{L}\d_-]*)$/u.exec(before)?.[1];
  if (varName !== undefined) {
    const close = after.startsWith('}') ? '' : '}';
    const options = knowledge.names('vars').map((label) => ({ label, apply: label + close }));
    return { from: pos - varName.length, options };
  }
  const typed = /(?:^\s*(?:- +)*|[,[{] *|: +)([\p{L}\d_][\p{L}\d_./+ -]*|)$/u.exec(before)?.[1];
  const schema = knowledge.schema();
  if (!schema || typed === undefined || (typed === '' && !context.explicit && !before.endsWith(': '))) {
    return null;
  }
  const from = pos - typed.length;
  const lead = state.sliceDoc(line.from, from);
  const hasColon = /^[\w-]*:/.test(after);
  const startsLine = /^[\s-]*$/.test(lead);
  const word = startsLine && !hasColon ? 'cursor: ' : 'cursor';
  const text = state.sliceDoc(0, from) + word + state.sliceDoc(pos);
  const place = placeAt(parseTree(text), from + 1);
  if (place?.from !== from) {
    return null;
  }
  const path = place.onKey ? place.path.slice(0, -1) : place.path;
  const taken = place.maps.at(-1)?.items.map(keyName) ?? [];
  const mayBeValue = !place.onKey || (/- +$/.test(lead) && taken.length === 1);
  return {
    from,
    options: [
      ...(place.onKey ? keyOptions(schema, path, taken, hasColon) : []),
      ...(mayBeValue ? valueOptions(schema, path, typed, knowledge) : []),
    ],
  };
}

function hover(view: EditorView, offset: number, knowledge: Knowledge): Tooltip | null {
  const schema = knowledge.schema();
  const place = placeAt(parseTree(view.state.doc.toString()), offset);
  if (!schema || !place || view.state.sliceDoc(place.from, place.to).includes('\n')) {
    return null;
  }
  const path = place.path.slice(0, place.path.findLastIndex((part) => typeof part === 'string') + 1);
  const help = helpAt(schema, path);
  const word = view.state.sliceDoc(place.from, place.to).replace(/['"]/g, '');
  const icon = path.at(-1) === 'icon' && knowledge.icons().find(({ name }) => name === word);
  const create = (): { dom: HTMLElement } => ({ dom: icon ? iconCard(icon) : helpCard(String(path.at(-1)), help) });
  return path.length > 0 && help.description ? { pos: place.from, end: place.to, above: true, create } : null;
}

export function assistance(knowledge: Knowledge): Extension {
  return [
    autocompletion({ override: [(context) => complete(context, knowledge)], icons: false }),
    hoverTooltip((view, offset) => hover(view, offset, knowledge), { hideOnChange: true }),
  ];
}
