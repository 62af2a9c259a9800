/** The YAML files that make up a sign: its script, and those that it includes. */
import { isMap } from 'yaml';
import type { Project } from '../compiler/types';
import { folderOf, plainPath, readText } from '../project/text';
import { child, findAll, items, parseTree, textOf } from './tree';

export interface Source {
  readonly path: string;
  readonly tree: unknown;
}

/** A scalar's text, or those of a list. */
export function textsOf(node: unknown): string[] {
  return [node, ...items(node)].flatMap((item) => textOf(item) ?? []);
}

/** Whether a YAML file is one that a script could include, and not a profile or a workflow. */
export function isPartOfScript(text: string): boolean {
  return /^(pages|programs|display|defaults|fonts|vars|include|timezone):/m.test(text);
}

export class Sources {
  /** The script first. */
  readonly all: Source[] = [];

  constructor({ script, files }: Project) {
    // A set's iteration takes in what is added meanwhile, and a circle adds nothing.
    const paths = new Set([script]);
    for (const path of paths) {
      const bytes = files.get(path);
      if (bytes) {
        const source = { path, tree: parseTree(readText(bytes)) };
        this.all.push(source);
        for (const name of findAll(source.tree, 'include').flatMap(textsOf)) {
          paths.add(this.#pathOf(source, name));
        }
      }
    }
  }

  /** The files that the `include` of `owner`, a map in `source`, names. */
  included(source: Source, owner: unknown): Source[] {
    const paths = textsOf(child(owner, 'include')).map((name) => this.#pathOf(source, name));
    return paths.flatMap((path) => this.all.filter((each) => each.path === path));
  }

  /** The file whose top-level `key` counts: `source` itself, or the last that it includes. */
  owner(key: string, source = this.all[0], seen = new Set<Source>()): Source | undefined {
    if (!source || seen.has(source)) {
      return undefined;
    }
    seen.add(source);
    return child(source.tree, key)
      ? source
      : this.included(source, source.tree)
          .reverse()
          .map((inner) => this.owner(key, inner, seen))
          .find(Boolean);
  }

  top(key: string): unknown {
    return child(this.owner(key)?.tree, key);
  }

  /** Every value of `key`, at any depth of any file. */
  findAll(key: string): unknown[] {
    return this.all.flatMap(({ tree }) => findAll(tree, key));
  }

  /** The entries of a top-level map that merges by name, such as `vars`. */
  merged(key: string): Map<string, string> {
    const maps = this.all.map(({ tree }) => child(tree, key)).filter(isMap);
    const pairs = maps.reverse().flatMap((map) => map.items);
    return new Map(pairs.map((pair) => [textOf(pair.key) ?? '', textOf(pair.value) ?? '']));
  }

  withVars(text: string): string {
    return text.replace(/\$\{([^{}]*)\}/g, (whole, name: string) => this.merged('vars').get(name) ?? whole);
  }

  #pathOf(source: Source, name: string): string {
    return plainPath(folderOf(source.path) + this.withVars(name));
  }
}
