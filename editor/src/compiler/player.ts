/** The preview's worker. It keeps what it needs to put a new worker where a crashed one stood. */
import { failure } from './messages';
import { newQueue, packsOf, Runner, type Task } from './runner';
import type { Supplies } from './supplies';
import type { Controls, Files, Frame, Outcome, Player, Sign } from './types';

export class WorkerPlayer implements Player {
  private readonly runner: Runner;
  private readonly inTurn = newQueue();
  private readonly closing = new AbortController();
  private packs: Files | undefined;
  private controls: Controls = {};
  private frame = 0;

  constructor(supplies: Supplies) {
    this.runner = new Runner(supplies);
  }

  load(sign: Sign, controls: Controls): Promise<Outcome<Frame>> {
    const packs = packsOf(sign);
    return this.change(controls, packs, () => this.runner.run('load', [controls], this.task(packs)));
  }

  control(controls: Controls): Promise<Outcome<Frame>> {
    return this.change(controls, undefined, () => this.runner.run('control', [controls, this.frame], this.task()));
  }

  seek(frame: number): Promise<Outcome<Frame>> {
    return this.change(undefined, undefined, () => this.runner.run('seek', [frame], this.task()));
  }

  close(): void {
    this.closing.abort();
    this.runner.stop();
  }

  private task(files = this.packs): Task {
    return { files: files ?? new Map(), signal: this.closing.signal };
  }

  /** Controls and packs are kept only if the action succeeds. */
  private change(
    controls: Controls | undefined,
    packs: Files | undefined,
    action: () => Promise<Outcome<Frame>>,
  ): Promise<Outcome<Frame>> {
    return this.inTurn(async () => {
      if (!packs && !this.packs) {
        return failure('no sign has been loaded');
      }
      if (this.packs && !this.runner.isRunning) {
        await this.runner.run('load', [this.controls], this.task());
        await this.runner.run('seek', [this.frame], this.task());
      }
      const outcome = await action();
      if (outcome.value) {
        this.controls = controls ?? this.controls;
        this.packs = packs ?? this.packs;
        this.frame = outcome.value.frame;
      } else if (controls && this.packs && this.runner.isRunning) {
        await this.runner.run('control', [this.controls, this.frame], this.task());
      }
      return outcome;
    });
  }
}
