/** Adds a page, a font or an include to a script, and leaves the rest of its text as it was typed. */
import { isCollection, isMap, isSeq, type Pair } from 'yaml';
import { child, items, pairOf, parseTree, rangeOf, textOf } from './tree';

const BUILT_IN_FONTS = 'auto tiny small medium bold large large-narrow huge huge-narrow segment'.split(' ');

/** Text as a scalar that means the same in a block and between braces. */
export function quote(text: string): string {
  return /^\p{L}[\p{L}\d_./-]*$/u.test(text) && !/^null$/i.test(text) ? text : JSON.stringify(text);
}

function insert(text: string, offset: number, addition: string): string {
  return text.slice(0, offset) + addition + text.slice(offset);
}

function indentAt(text: string, offset: number): string {
  return ' '.repeat(offset - text.lastIndexOf('\n', offset - 1) - 1);
}

/** Adds `entry` at the end of the list or map that `pair` has. Null if it has some other value. */
function append(text: string, pair: Pair, entry: string, kind: 'list' | 'map'): string | null {
  const { key, value } = pair;
  const range = rangeOf(value);
  const line = kind === 'list' ? `- ${entry}` : entry;
  const endOfLine = (offset: number): number => `${text}\n`.indexOf('\n', offset);
  if (!range) {
    return null;
  } else if (range.from === range.to) {
    return insert(text, endOfLine(range.from), `\n${indentAt(text, rangeOf(key)?.from ?? 0)}  ${line}`);
  } else if (!isCollection(value) || isSeq(value) !== (kind === 'list')) {
    return null;
  } else if (value.flow) {
    const last = value.items.at(-1);
    const end = rangeOf(isMap(value) ? value.items.at(-1)?.value : last)?.to;
    return end === undefined ? insert(text, range.from + 1, entry) : insert(text, end, `, ${entry}`);
  }
  const end = endOfLine(text.slice(0, range.to).trimEnd().length);
  return insert(text, end, `\n${indentAt(text, range.from)}${line}`);
}

function appendUnder(text: string, owner: unknown, key: string, entry: string, kind: 'list' | 'map'): string | null {
  const pair = pairOf(owner, key);
  if (pair) {
    return append(text, pair, entry, kind);
  }
  const isTop = isMap(owner) && !owner.flow && indentAt(text, rangeOf(owner)?.from ?? 0) === '';
  return isTop ? `${text.trimEnd()}\n\n${key}:\n  ${kind === 'list' ? '- ' : ''}${entry}\n` : null;
}

/** `program` is an index, for a script that has programs. Null if the script has no place for it. */
export function appendPage(text: string, page: string, program: number): string | null {
  const tree = parseTree(text);
  return appendUnder(text, items(child(tree, 'programs'))[program] ?? tree, 'pages', page, 'list');
}

/** Adds a file to the top-level `include`. */
export function appendInclude(text: string, name: string): string | null {
  const tree = parseTree(text);
  const only = child(tree, 'include');
  const range = rangeOf(only);
  if (range && textOf(only)) {
    return `${text.slice(0, range.from)}[${quote(textOf(only) ?? '')}, ${quote(name)}]${text.slice(range.to)}`;
  }
  return appendUnder(text, tree, 'include', quote(name), 'list');
}

/** Gives the script, and the name that the font has in it: `name`, or that and a number. */
export function appendFont(text: string, name: string, font: string): { text: string; name: string } | null {
  const tree = parseTree(text);
  const fonts = child(tree, 'fonts');
  const taken = [...BUILT_IN_FONTS, ...(isMap(fonts) ? fonts.items.map(({ key }) => textOf(key)) : [])];
  let free = name;
  for (let number = 2; taken.includes(free); number++) {
    free = `${name}-${number}`;
  }
  const added = appendUnder(text, tree, 'fonts', `${quote(free)}: ${font}`, 'map');
  return added === null ? null : { text: added, name: free };
}
