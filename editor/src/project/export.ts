/** A sign's files as a zip that builds anywhere: with those of the editor's own fonts that it names. */
import type { Catalog, Compiler, Project } from '../compiler/types';
import { allText, folderOf, namesFile } from './text';
import { writeZip } from './zip';

/** `missing` are the fonts that could not be loaded; the user's own work is saved without them. */
export async function exportProject(
  compiler: Compiler,
  catalog: Catalog | null,
  project: Project,
): Promise<{ zip: Blob; missing: string[] }> {
  const files = new Map(project.files);
  const text = allText(files);
  const missing: string[] = [];
  for (const name of (catalog ?? (await compiler.catalog()).value)?.fontFiles ?? []) {
    const path = folderOf(project.script) + name;
    if (namesFile(text, name) && !files.has(path)) {
      const { value } = await compiler.fontFile(name);
      if (value) {
        files.set(path, value);
      } else {
        missing.push(name);
      }
    }
  }
  return { zip: await writeZip(files), missing };
}
