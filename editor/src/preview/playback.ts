/** Runs a player at its sign's frame rate. It asks one thing at a time, and skips frames that come too late. */
import type { Controls, Frame, Named, Outcome, Player, Sign } from '../compiler/types';
import { Signal } from '../signal';
import { errorText, warningText } from '../ui/format';

/** After a longer gap, as in a hidden tab, the sign goes on from where it was. */
const MAX_STEP_MS = 1000;

export function utcText(ms: number): string {
  return `${new Date(ms).toISOString().slice(0, 19)}Z`;
}

export class Playback {
  readonly sign = new Signal<Sign | null>(null);
  readonly frame = new Signal<Frame | null>(null);
  readonly running = new Signal(!matchMedia('(prefers-reduced-motion: reduce)').matches);
  /** Why the player refused the last sign or controls; empty if it did not. */
  readonly fault = new Signal('');
  /** What it said of those that it took, such as that a message has a stand-in. */
  readonly warning = new Signal('');
  readonly #player: Player;
  #controls: Controls = { at: utcText(Date.now()) };
  /** The frame that is due, with its fraction. */
  #due = 0;
  #nextSign: Sign | null = null;
  #controlsChanged = false;
  #moved = false;
  #busy = false;
  #animation = 0;

  constructor(player: Player) {
    this.#player = player;
    this.running.watch((running) => {
      cancelAnimationFrame(this.#animation);
      if (running) {
        this.#animate(performance.now());
      }
    });
  }

  get controls(): Controls {
    return this.#controls;
  }

  /** Since the board started. */
  get seconds(): number {
    return Math.floor(this.#due) / (this.sign.value?.fps ?? 1);
  }

  load(sign: Sign): void {
    this.#nextSign = sign;
    void this.#catchUp();
  }

  control(change: Controls): void {
    this.#controls = { ...this.#controls, ...change };
    this.#controlsChanged = true;
    void this.#catchUp();
  }

  /** Starts the board again, with no key pressed and no timer worked. */
  restart(change: Controls = {}): void {
    this.#goTo(0);
    this.control({ key: [], timer: [], ...change });
  }

  /** `action` is "start", "stop", "reset" or a time. It takes the place of the timer's later commands. */
  commandTimer(name: string, action: string): void {
    const nowMs = Math.ceil((Math.floor(this.#due) * 1000) / (this.sign.value?.fps ?? 1));
    const stands = (command: string): boolean =>
      !command.startsWith(`${name}=`) || parseInt(command.slice(command.lastIndexOf('@') + 1)) <= nowMs;
    this.control({ timer: [...(this.#controls.timer ?? []).filter(stands), `${name}=${action}@${nowMs}ms`] });
  }

  /** Goes to a frame of the loop that is playing. */
  seekInLoop(loopFrame: number): void {
    const frame = this.frame.value;
    if (frame) {
      this.#goTo(Math.max(0, frame.frame - frame.loopFrame + loopFrame));
    }
  }

  close(): void {
    this.running.value = false;
    this.#player.close();
  }

  #animate(lastMs: number): void {
    this.#animation = requestAnimationFrame((nowMs) => {
      this.#animate(nowMs);
      if (!this.#nextSign) {
        const seconds = Math.max(0, Math.min(nowMs - lastMs, MAX_STEP_MS)) / 1000;
        this.#goTo(this.#due + seconds * (this.sign.value?.fps ?? 0));
      }
    });
  }

  #goTo(frame: number): void {
    this.#moved ||= Math.floor(frame) !== Math.floor(this.#due);
    this.#due = frame;
    void this.#catchUp();
  }

  async #catchUp(): Promise<void> {
    if (this.#busy) {
      return;
    }
    this.#busy = true;
    while (this.#nextSign ?? (this.sign.value && (this.#moved || this.#controlsChanged))) {
      if (this.#nextSign) {
        await this.#load(this.#nextSign);
      }
      if (this.#moved) {
        this.#moved = false;
        this.frame.value = (await this.#player.seek(Math.floor(this.#due))).value ?? this.frame.value;
      }
      if (this.#controlsChanged) {
        this.#controlsChanged = false;
        this.#show(await this.#player.control(this.#controls));
      }
    }
    this.#busy = false;
  }

  async #load(sign: Sign): Promise<void> {
    const { at = 'now', key = [], value = [], timer = [] } = this.#controls;
    const isFor = (named: readonly Named[]) => (setting: string) =>
      named.some(({ name }) => setting.startsWith(`${name}=`));
    this.#controls = {
      ...this.#controls,
      value: value.filter(isFor([...sign.values, ...sign.messages])),
      timer: timer.filter(isFor(sign.timers)),
    };
    let outcome = await this.#player.load(sign, this.#controls);
    if (!outcome.value) {
      // A program has gone, or a value no longer suits its field.
      this.#controls = { at, key };
      outcome = await this.#player.load(sign, this.#controls);
    }
    if (this.#nextSign === sign) {
      this.#nextSign = null;
    }
    if (outcome.value) {
      this.#due = outcome.value.frame;
      this.sign.value = sign;
    }
    this.#show(outcome);
  }

  #show({ value, diagnostics }: Outcome<Frame>): void {
    this.frame.value = value ?? this.frame.value;
    this.fault.value = errorText(diagnostics);
    this.warning.value = warningText(diagnostics);
  }
}
