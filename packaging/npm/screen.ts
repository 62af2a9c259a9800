/** The terminal player's screen and keys, on the main thread. It is given back however the program ends. */
import { writeSync } from 'node:fs';
import { isatty } from 'node:tty';

/** Alternate screen, no cursor, no wrapping; and the way back. */
const ENTER = '\x1b[?1049h\x1b[?25l\x1b[?7l\x1b[2J';
const LEAVE = '\x1b[0m\x1b[?7h\x1b[?25h\x1b[?1049l';

/** The DMD_TYPED_ keys of platform/terminal.h. */
const NONE = 0;
const REDRAW = 260;
const ARROWS: Partial<Record<string, number>> = { A: 256, B: 257, C: 258, D: 259 };

/** A terminal sends all the bytes of an escape sequence at once. */
// eslint-disable-next-line no-control-regex
const KEY = /\x1b[[O][^@-~]*[@-~]|./gs;

/** Node's raw mode turns off the keys that send signals. */
const SIGNAL_KEYS: Partial<Record<string, NodeJS.Signals>> = { '\x03': 'SIGINT', '\x1c': 'SIGQUIT', '\x1a': 'SIGTSTP' };
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGTSTP', 'SIGWINCH'] as const;

export class Screen {
  private held = false;
  private suspendDue = false;
  private readonly typed: number[] = [];
  private wake: (() => void) | undefined;

  /** `end` is told of a signal that ends the program, and must see that the screen is let go. */
  constructor(private readonly end: (signal: NodeJS.Signals) => void) {}

  size(): [columns: number, rows: number] {
    return isatty(1) ? [process.stdout.columns, process.stdout.rows] : [0, 0];
  }

  hold(held: boolean): void {
    if (held === this.held) {
      return;
    }
    this.held = held;
    const listen = held ? 'on' : 'off';
    for (const signal of SIGNALS) {
      process[listen](signal, this.onSignal);
    }
    try {
      if (isatty(0)) {
        process.stdin.setRawMode(held)[listen]('data', this.onKeys)[listen]('end', this.onEnd);
        process.stdin[held ? 'resume' : 'pause']();
      }
      writeSync(1, held ? ENTER : LEAVE);
    } catch {
      // The terminal has gone, and its SIGHUP ends the program.
    }
  }

  async key(timeoutMs: number): Promise<number> {
    if (this.typed.length === 0) {
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, timeoutMs);
        this.wake = () => {
          clearTimeout(timer);
          resolve();
        };
      });
    }
    // Here the worker is waiting, and so is not in the middle of a frame.
    if (this.suspendDue) {
      this.suspendDue = false;
      this.hold(false);
      process.kill(process.pid, 'SIGSTOP');
      this.hold(true);
    }
    return this.typed.shift() ?? NONE;
  }

  private type(key: number): void {
    this.typed.push(key);
    this.wake?.();
  }

  private readonly onEnd = (): void => this.type('q'.charCodeAt(0));

  private readonly onKeys = (bytes: Buffer): void => {
    for (const key of bytes.toString('latin1').match(KEY) ?? []) {
      const signal = SIGNAL_KEYS[key];
      if (signal) {
        // To the whole job, as the terminal would.
        process.kill(0, signal);
      } else {
        this.type(key.length > 1 ? (ARROWS[key.slice(-1)] ?? NONE) : key.charCodeAt(0));
      }
    }
  };

  private readonly onSignal = (signal: NodeJS.Signals): void => {
    if (signal === 'SIGTSTP' || signal === 'SIGWINCH') {
      this.suspendDue ||= signal === 'SIGTSTP';
      this.type(REDRAW);
    } else {
      this.end(signal);
    }
  };
}
