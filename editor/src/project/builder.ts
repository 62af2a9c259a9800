/** Builds a draft whenever its files change. */
import type { Compiler, Diagnostic, Project, Sign } from '../compiler/types';
import { Signal } from '../signal';
import type { Draft } from './draft';

/** Changes that come closer together than this, as those of a drop do, make one build. */
const PAUSE_MS = 10;

export interface Build {
  readonly project: Project;
  /** Null after an error. */
  readonly sign: Sign | null;
  readonly diagnostics: readonly Diagnostic[];
}

export class Builder {
  /** The last that finished. */
  readonly build = new Signal<Build | null>(null);
  /** From 0 to 1 while `build` is older than the draft; otherwise null. */
  readonly progress = new Signal<number | null>(null);

  constructor(compiler: Compiler, draft: Draft, until: AbortSignal) {
    let wanted: Project | null = null;
    let timer = 0;
    const run = async (project: Project): Promise<void> => {
      const isWanted = (): boolean => project === wanted && !until.aborted;
      const onProgress = (done: number, frames: number): void => {
        if (isWanted()) {
          this.progress.value = done / Math.max(1, frames);
        }
      };
      const outcome = isWanted() ? await compiler.build(project, onProgress) : null;
      if (outcome && isWanted()) {
        this.build.value = { project, sign: outcome.value, diagnostics: outcome.diagnostics };
        this.progress.value = null;
      }
    };
    draft.project.watch((project) => {
      if (project.files !== wanted?.files) {
        wanted = project;
        this.progress.value = 0;
        clearTimeout(timer);
        timer = window.setTimeout(() => void run(project), PAUSE_MS);
      }
    }, until);
  }

  /** The build of the draft as it is now, once there is one. */
  async settled(): Promise<Build> {
    const waiting = new AbortController();
    const build = await new Promise<Build>((resolve) => {
      this.progress.watch((progress) => {
        if (progress === null && this.build.value) {
          resolve(this.build.value);
        }
      }, waiting.signal);
    });
    waiting.abort();
    return build;
  }
}
