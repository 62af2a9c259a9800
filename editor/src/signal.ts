/** A value that tells its watchers when it is set. */
export class Signal<T> {
  readonly #watchers = new Set<(value: T) => void>();
  #value: T;

  constructor(value: T) {
    this.#value = value;
  }

  get value(): T {
    return this.#value;
  }

  set value(value: T) {
    if (value !== this.#value) {
      this.#value = value;
      this.#watchers.forEach((watcher) => watcher(this.#value));
    }
  }

  /** Calls `watcher` now, and after each change until `until` is aborted. */
  watch(watcher: (value: T) => void, until?: AbortSignal): void {
    this.#watchers.add(watcher);
    until?.addEventListener('abort', () => this.#watchers.delete(watcher));
    watcher(this.#value);
  }
}
