/** Shares the work among workers: one follows typing, one does the rest, and each player and link has its own. */
import { Builder } from './builder';
import { connect } from './link';
import { causeOf, DATA, failure } from './messages';
import { WorkerPlayer } from './player';
import { packsOf, Runner } from './runner';
import { type Assets, Supplies } from './supplies';
import type { Compiler } from './types';

export function newCompiler(openAssets: () => Promise<Assets>): Compiler {
  const supplies = new Supplies(openAssets);
  const builder = new Builder(supplies);
  const aside = new Runner(supplies, { builds: true });
  return {
    catalog: () => aside.run('catalog', []),
    fontFile: (name) =>
      supplies.get({ path: `${DATA}fonts/${name}` }).then(
        (value) => ({ value, diagnostics: [] }),
        (error: unknown) => failure(causeOf(error)),
      ),
    build: (project, onProgress) => builder.build(project, onProgress),
    buildAside: ({ script, files }) => aside.run('build', [script], { files: new Map(files) }),
    wiring: ({ script, files }) => aside.run('wiring', [script], { files: new Map(files) }),
    describeBoard: (board, files) => aside.run('describeBoard', [board], { files: new Map(files) }),
    cardImages: ({ script, files }, onProgress) =>
      aside.run('cardImages', [script], { files: new Map(files), onProgress }),
    firmware: (board, sign, files) =>
      aside.run('firmware', [board, sign !== null], { files: new Map([...(files ?? []), ...packsOf(sign)]) }),
    newPlayer: () => new WorkerPlayer(supplies),
    connect: (port, patienceMs = 0) => connect(supplies, port, patienceMs),
  };
}
