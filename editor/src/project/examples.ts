/** The examples, as tools/examples.js gathers them from the repository. */
import type { Project } from '../compiler/types';
import type { Display, Scripts } from '../script/refit';
import { encodeText } from './text';
import { SCRIPT } from './zip';

export interface Example extends Display {
  /** Its folder, and the name of its pictures in gallery/. */
  readonly id: string;
  readonly title: string;
  readonly description: string;
  /** Whether the recording is a still, with values set, which takes turns with the sign as it starts. */
  readonly isStill: boolean;
  /** The YAML files by their paths, the script first. */
  readonly scripts: readonly (readonly [string, string])[];
  /** The other files, in Base64. */
  readonly files: Readonly<Record<string, string>>;
}

declare const EXAMPLES: readonly Example[];

export const examples = EXAMPLES;

export function exampleProject(example: Example, scripts: Scripts): Project {
  const files = Object.entries(example.files).map(
    ([path, base64]) => [path, Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))] as const,
  );
  const texts = [...scripts].map(([path, text]) => [path, encodeText(text)] as const);
  return { script: SCRIPT, files: new Map([...texts, ...files]) };
}
