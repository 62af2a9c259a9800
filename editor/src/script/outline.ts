/** What a script says and its pack does not: what is on each page, and which controls it answers to. */
import { isMap, isScalar } from 'yaml';
import type { Project, Sign } from '../compiler/types';
import { type Source, Sources, textsOf } from './includes';
import { child, findAll, items, rangeOf, textOf } from './tree';

export interface PageSource {
  readonly title: string;
  /** The script, or a file that it includes. */
  readonly path: string;
  readonly offset: number;
}

export interface Outline {
  /** For each of the sign's pages; null where it cannot be told. */
  readonly pages: readonly (PageSource | null)[];
  readonly timeZone: string;
  readonly inputs: readonly string[];
  readonly hasConditionalPages: boolean;
  readonly hasTemperature: boolean;
  readonly hasLightSensor: boolean;
}

interface Written {
  readonly path: string;
  readonly page: unknown;
}

const FIELDS = ['clock', 'countdown', 'timer', 'temperature', 'value', 'bar', 'message', 'qr'];

function words(node: unknown): string {
  if (isMap(node)) {
    return words(child(node, 'text'));
  }
  return textOf(node) ?? items(node).map(words).join('');
}

function titleOf(page: unknown): string {
  const text = isScalar(page) ? words(page) : words(findAll(page, 'text')[0]);
  const table = child(page, 'table');
  const file = ['image', 'video', 'icon'].map((key) => textOf(findAll(page, key)[0])).find(Boolean);
  const field = FIELDS.find((key) => findAll(page, key).length > 0);
  const titles = [textOf(child(table, 'file') ?? table), text, file, field];
  return (titles.find(Boolean) ?? '').replace(/\s+/g, ' ').trim();
}

/** The pages of a list in `source`, with those of each included file in their place. */
function writtenIn(sources: Sources, source: Source, list: unknown, outer: readonly Source[] = []): Written[] {
  return items(list).flatMap((page) => {
    const inner = sources.owner('pages', sources.included(source, page)[0] ?? { path: '', tree: null });
    return inner && !outer.includes(inner)
      ? writtenIn(sources, inner, child(inner.tree, 'pages'), [...outer, source])
      : [{ path: source.path, page }];
  });
}

/** A pack has a page for each row or boxful, and for each combination of conditions among the zones. */
function mayRepeat({ page }: Written): boolean {
  const zoneConditions = findAll(page, 'when').filter((when) => when !== child(page, 'when'));
  return Boolean(child(page, 'each') ?? child(page, 'table') ?? zoneConditions[0]);
}

/** If only one page may repeat, the number of the others says how often it does. */
function sourcesOf(sources: Sources, written: Written[], count: number): (PageSource | null)[] {
  const repeated = written.filter(mayRepeat);
  const times = repeated.length === 1 ? Math.max(0, count - written.length + 1) : 1;
  const pages = written.flatMap((entry) => {
    const { path, page } = entry;
    const title = child(page, 'each') ? null : sources.withVars(titleOf(page));
    const offset = rangeOf(page)?.from ?? 0;
    const length = entry === repeated[0] ? times : 1;
    return Array.from({ length }, (_, row) => ({ title: title ?? `Row ${row + 1}`, path, offset }));
  });
  return pages.length === count ? pages : Array<null>(count).fill(null);
}

export function outlineOf(project: Project, sign: Sign): Outline {
  const sources = new Sources(project);
  const source = sources.owner('programs') ?? sources.owner('pages');
  const programs = child(source?.tree, 'programs') ? items(child(source?.tree, 'programs')) : [source?.tree];
  const written = sign.programs.map((_, index) =>
    source ? writtenIn(sources, source, child(programs[index], 'pages')) : [],
  );
  const brightness = child(sources.top('display'), 'brightness');
  const inputs = sources.findAll('input').flatMap(textsOf);
  return {
    pages: written.flatMap((pages, index) =>
      sourcesOf(sources, pages, sign.pages.filter(({ program }) => program === index).length),
    ),
    timeZone: sources.withVars(textOf(sources.top('timezone')) ?? 'UTC'),
    inputs: [...new Set(inputs.map((input) => sources.withVars(input)))].filter((input) => /^\d$/.test(input)).sort(),
    hasConditionalPages: written.flat().some(({ page }) => findAll(page, 'when').length > 0),
    hasTemperature: sources.findAll('temperature').length > 0,
    hasLightSensor: isMap(brightness) || textOf(brightness) === 'sensor',
  };
}
