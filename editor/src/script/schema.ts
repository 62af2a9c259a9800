/** What one of the compiler's JSON Schemas says of a place in a script. */
import type { Path } from './tree';

/** The keywords that say what may be written. */
export interface Schema {
  readonly $ref?: string;
  readonly anyOf?: readonly Schema[];
  readonly description?: string;
  readonly default?: unknown;
  readonly enum?: readonly unknown[];
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly additionalProperties?: Schema | boolean;
  readonly items?: Schema;
}

export interface Help {
  readonly description: string;
  readonly default: string | null;
  /** The words that the value may be. */
  readonly words: readonly string[];
  /** The keys that it may have, if it is a map. */
  readonly keys: readonly string[];
}

/** A schema and all that it refers to or offers as alternatives. */
function expand(root: Schema, schema: Schema): Schema[] {
  const referred = schema.$ref
    ?.split('/')
    .slice(1)
    .reduce<unknown>((node, key) => (node as Record<string, unknown>)[key], root) as Schema | undefined;
  return [schema, ...[...(referred ? [referred] : []), ...(schema.anyOf ?? [])].flatMap((next) => expand(root, next))];
}

function step({ items, properties = {}, additionalProperties }: Schema, key: string | number): Schema | undefined {
  if (typeof key === 'number') {
    return items;
  }
  if (Object.hasOwn(properties, key)) {
    return properties[key];
  }
  return typeof additionalProperties === 'object' ? additionalProperties : undefined;
}

function asWord(value: unknown): string {
  return typeof value === 'string' ? value : JSON.stringify(value);
}

export function helpAt(root: Schema, path: Path): Help {
  const schemas = path.reduce<Schema[]>(
    (outer, key) => outer.flatMap((schema) => step(schema, key) ?? []).flatMap((schema) => expand(root, schema)),
    expand(root, root),
  );
  const fallback = schemas.find((schema) => 'default' in schema)?.default ?? '';
  return {
    description: schemas.find((schema) => schema.description)?.description ?? '',
    default: fallback === '' ? null : asWord(fallback),
    words: [...new Set(schemas.flatMap((schema) => schema.enum ?? []).map(asWord))],
    keys: [...new Set(schemas.flatMap((schema) => Object.keys(schema.properties ?? {})))].filter((key) => key !== '<<'),
  };
}
