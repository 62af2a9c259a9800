/** Finding things in a script's YAML, which may be half typed. */
import { isMap, isNode, isScalar, isSeq, parseDocument, type Pair, type YAMLMap } from 'yaml';

/** Keys and list indexes, from the top of a script. */
export type Path = readonly (string | number)[];

export interface Place {
  readonly path: Path;
  /** Whether it is on the last key of `path`, and not on that key's value. */
  readonly onKey: boolean;
  /** The maps that it lies in, the innermost last. */
  readonly maps: readonly YAMLMap[];
  readonly from: number;
  readonly to: number;
}

/** Every scalar is read as the text that it is, as the compiler does. */
export function parseTree(text: string): unknown {
  return parseDocument(text, { schema: 'failsafe', uniqueKeys: false }).contents;
}

/** As the reference spells it. The compiler also takes capitals, hyphens, spaces and `colour`. */
export function keyName({ key }: Pair): string {
  return (textOf(key) ?? '').toLowerCase().replace(/[- ]/g, '_').replace('colour', 'color');
}

export function textOf(node: unknown): string | undefined {
  return isScalar(node) ? String(node.value) : undefined;
}

export function pairOf(node: unknown, key: string): Pair | undefined {
  return isMap(node) ? node.items.find((pair) => keyName(pair) === key) : undefined;
}

export function child(node: unknown, key: string): unknown {
  return pairOf(node, key)?.value;
}

export function items(node: unknown): unknown[] {
  return isSeq(node) ? node.items : [];
}

/** Every value of `key`, at any depth. */
export function findAll(node: unknown, key: string): unknown[] {
  if (isMap(node)) {
    return node.items.flatMap((pair) => [...(keyName(pair) === key ? [pair.value] : []), ...findAll(pair.value, key)]);
  }
  return items(node).flatMap((item) => findAll(item, key));
}

export function rangeOf(node: unknown): { from: number; to: number } | null {
  return isNode(node) && node.range ? { from: node.range[0], to: node.range[1] } : null;
}

/** The innermost node at `offset`. */
export function placeAt(node: unknown, offset: number, path: Path = [], maps: YAMLMap[] = []): Place | null {
  const range = rangeOf(node);
  if (!range || offset < range.from || offset > range.to) {
    return null;
  }
  // Where one node ends and the next begins, the later one is meant.
  let place: Place = { path, onKey: false, maps: isMap(node) ? [...maps, node] : maps, ...range };
  if (isMap(node)) {
    for (const pair of node.items) {
      const inner = [...path, keyName(pair)];
      const key = placeAt(pair.key, offset, inner, [...maps, node]);
      place = key ? { ...key, onKey: true } : (placeAt(pair.value, offset, inner, [...maps, node]) ?? place);
    }
  }
  items(node).forEach((item, index) => {
    place = placeAt(item, offset, [...path, index], maps) ?? place;
  });
  return place;
}

/** The offset of a diagnostic's line and column, which count from 1 and in code points. */
export function offsetOf(text: string, line: number, column: number): number {
  const lines = text.split('\n');
  const start = lines.slice(0, Math.max(0, line - 1)).reduce((sum, { length }) => sum + length + 1, 0);
  const before = Array.from(lines[line - 1] ?? '').slice(0, Math.max(0, column - 1));
  return Math.min(text.length, start + before.join('').length);
}
