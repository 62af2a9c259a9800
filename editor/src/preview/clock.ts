/** Between UTC and the time on the wall in a sign's time zone, written as 2026-05-04T07:00:00. */

/** In UTC if the browser does not know the zone. */
export class WallClock {
  readonly zone: string;
  readonly #format: Intl.DateTimeFormat;

  constructor(zone: string) {
    // Swedish is the language whose dates are those of ISO 8601.
    const format = (timeZone: string): Intl.DateTimeFormat =>
      new Intl.DateTimeFormat('sv-SE', { timeZone, dateStyle: 'short', timeStyle: 'medium' });
    try {
      this.#format = format(zone);
      this.zone = zone;
    } catch {
      this.#format = format('UTC');
      this.zone = 'UTC';
    }
  }

  read(utcMs: number): string {
    return this.#format.format(utcMs).replace(' ', 'T');
  }

  /** The offset is looked up twice, since the first guess may lie across a change of the clocks. */
  toUtcMs(wallTime: string): number {
    const wallMs = Date.parse(`${wallTime}Z`);
    const offsetMs = (utcMs: number): number => Date.parse(`${this.read(utcMs)}Z`) - utcMs;
    return wallMs - offsetMs(wallMs - offsetMs(wallMs));
  }
}
