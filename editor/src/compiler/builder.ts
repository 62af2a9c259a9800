/** Builds that follow typing: each takes the place of the one before. */
import { Runner } from './runner';
import type { Supplies } from './supplies';
import type { Outcome, Progress, Project, Sign } from './types';

/** A build that ends this soon is waited for, since a new worker must decode every picture again. */
const GRACE_MS = 100;

export class Builder {
  private readonly runner: Runner;
  private latest = new AbortController();

  constructor(supplies: Supplies) {
    this.runner = new Runner(supplies, { builds: true });
  }

  build({ script, files }: Project, onProgress?: Progress): Promise<Outcome<Sign> | null> {
    this.latest.abort();
    this.latest = new AbortController();
    const { signal } = this.latest;
    const built = this.runner.run('build', [script], { files: new Map(files), onProgress, signal });
    return new Promise((resolve) => {
      const giveWay = (): void => {
        resolve(null);
        const timer = setTimeout(() => this.runner.stop(), GRACE_MS);
        void built.then(() => clearTimeout(timer));
      };
      signal.addEventListener('abort', giveWay);
      void built.then((outcome) => {
        signal.removeEventListener('abort', giveWay);
        resolve(outcome);
      });
    });
  }
}
