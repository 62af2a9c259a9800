/** What a script says and its pack does not: what is on each page, and which controls it answers to. */
import { isMap, isScalar } from 'yaml';
import type { Sign } from '../compiler/types';
import { child, findAll, items, parseTree, rangeOf, textOf } from './tree';

export interface PageSource {
  readonly title: string;
  /** In the script. */
  readonly offset: number;
}

export interface Outline {
  /** For each of the sign's pages; null where it cannot be told. */
  readonly pages: readonly (PageSource | null)[];
  readonly timeZone: string;
  readonly values: readonly string[];
  readonly inputs: readonly string[];
  readonly hasTemperature: boolean;
  readonly hasLightSensor: boolean;
}

function words(node: unknown): string {
  if (isMap(node)) {
    return words(child(node, 'text'));
  }
  return textOf(node) ?? items(node).map(words).join('');
}

function titleOf(page: unknown): string {
  const text = isScalar(page) ? words(page) : words(findAll(page, 'text')[0]);
  const file = ['image', 'video'].map((key) => textOf(findAll(page, key)[0])).find(Boolean);
  const field = ['clock', 'countdown', 'temperature', 'value', 'qr'].find((key) => findAll(page, key).length > 0);
  return ([text, file, field].find(Boolean) ?? '').replace(/\s+/g, ' ').trim();
}

/** A page with `each` makes several. If only one has it, the number of the others says how many. */
function sourcesOf(written: unknown[], count: number): (PageSource | null)[] {
  const repeated = written.filter((page) => child(page, 'each'));
  const times = repeated.length === 1 ? Math.max(0, count - written.length + 1) : 1;
  const pages = written.flatMap((page) => Array<unknown>(page === repeated[0] ? times : 1).fill(page));
  return pages.length === count
    ? pages.map((page, index) => ({
        title: child(page, 'each') ? `Row ${index - pages.indexOf(page) + 1}` : titleOf(page),
        offset: rangeOf(page)?.from ?? 0,
      }))
    : Array<null>(count).fill(null);
}

function distinct(texts: (string | undefined)[]): string[] {
  return [...new Set(texts)].filter((text): text is string => Boolean(text));
}

export function outlineOf(text: string, sign: Sign): Outline {
  const tree = parseTree(text);
  const programs = child(tree, 'programs') ? items(child(tree, 'programs')) : [tree];
  const brightness = child(child(tree, 'display'), 'brightness');
  return {
    pages: sign.programs.flatMap((_, index) =>
      sourcesOf(items(child(programs[index], 'pages')), sign.pages.filter(({ program }) => program === index).length),
    ),
    timeZone: textOf(child(tree, 'timezone')) ?? 'UTC',
    values: distinct(findAll(tree, 'value').map((value) => textOf(value) ?? textOf(child(value, 'name')))),
    inputs: distinct(findAll(tree, 'input').flatMap((input) => [input, ...items(input)].map(textOf)))
      .filter((input) => /^\d$/.test(input))
      .sort(),
    hasTemperature: findAll(tree, 'temperature').length > 0,
    hasLightSensor: isMap(brightness) || textOf(brightness) === 'sensor',
  };
}
