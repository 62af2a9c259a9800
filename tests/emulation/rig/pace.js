// Frame rate and lateness: the times at which pictures reached the LEDs, held against the ticks
// that the pack gives them.
import { SECOND } from './pins.js';

/** A record's picture lasts until the next different one: `{ ticks, next }`. */
function runFrom(pack, record) {
  let ticks = 0;
  let next = record;
  do {
    ticks += pack.records[next].hold;
    next = pack.records[next].next;
  } while (next !== record && pack.sameFrame(next, record));
  return { ticks: next === record ? Infinity : ticks, next };
}

/** The way from one record's picture to a later one's, or null if the program has none. */
function walk(pack, from, to) {
  let step = runFrom(pack, from);
  const way = { shownTicks: step.ticks, ticks: step.ticks, skipped: 0 };
  while (step.next !== to) {
    if (step.ticks === Infinity || ++way.skipped > pack.records.length) {
      return null;
    }
    step = runFrom(pack, step.next);
    way.ticks += step.ticks;
  }
  return way;
}

/**
 * Splits the pictures into stretches of one program, and gives each picture the tick at which it
 * was due in its stretch. A picture whose live fields alone changed is no new frame.
 */
function schedule(pack, frames) {
  const stretches = [];
  const totals = { shownTicks: 0, skipped: 0 };
  let last = null;
  for (const { ns, record } of frames) {
    if (record === last?.record) {
      continue;
    }
    const way = last && walk(pack, last.record, record);
    if (way) {
      totals.shownTicks += way.shownTicks;
      totals.skipped += way.skipped;
    } else {
      totals.shownTicks += last ? ticksUp(pack, last, ns) : 0;
      stretches.push([]);
    }
    last = { ns, record, tick: way ? last.tick + way.ticks : 0, shownTicks: totals.shownTicks };
    stretches.at(-1).push(last);
  }
  return { stretches, last, ...totals };
}

function ticksUp(pack, frame, untilNs) {
  const ticks = ((untilNs - frame.ns) * pack.play.fps) / SECOND;
  return Math.min(runFrom(pack, frame.record).ticks, ticks);
}

/** The pictures that were due by `tick` after `last`, and never came. */
function countOverdue(pack, last, tick) {
  let step = runFrom(pack, last.record);
  let count = 0;
  for (let due = last.tick + step.ticks; due < tick; due += step.ticks) {
    count++;
    step = runFrom(pack, step.next);
  }
  return count;
}

/** The first frames may be behind and catch up, which would read as a rate above the pack's. */
function firstSettled(stretch, tickNs, refreshNs) {
  const front = stretch.slice(0, Math.ceil(stretch.length / 2));
  const originOf = ({ ns, tick }) => ns - tick * tickNs;
  const bestNs = front.reduce((least, frame) => Math.min(least, originOf(frame)), Infinity);
  return front.find((frame) => originOf(frame) - bestNs <= refreshNs);
}

/**
 * `fps` counts the ticks whose picture reached the LEDs, so a held frame counts for all of its
 * ticks and a skipped one for none. A frame is late if it never came, or came more than a tick and
 * a refresh after it was due. The most punctual frame sets the time-table.
 */
export function measurePace(pack, frames, untilNs, refreshNs) {
  const known = frames.filter(({ record }) => record >= 0);
  if (known.length === 0 || untilNs <= known[0].ns) {
    return { fps: 0, late_frames: 0 };
  }
  const tickNs = SECOND / pack.play.fps;
  const graceNs = tickNs + refreshNs;
  const { stretches, last, shownTicks, skipped } = schedule(pack, known);
  let late = skipped;
  let originNs = 0;
  for (const stretch of stretches) {
    const origins = stretch.map(({ ns, tick }) => ns - tick * tickNs);
    originNs = origins.reduce((least, origin) => Math.min(least, origin));
    late += origins.filter((origin) => origin - originNs > graceNs).length;
  }
  // A picture is known only once a whole refresh has shown it, so the very end is left out.
  const seenUntilNs = Math.max(last.ns, untilNs - 2 * refreshNs);
  const overdue = countOverdue(pack, last, (seenUntilNs - graceNs - originNs) / tickNs);
  const endNs = overdue > 0 || last.ns === known[0].ns ? untilNs : last.ns;
  const first = firstSettled(stretches[0], tickNs, refreshNs);
  const ticks = shownTicks - first.shownTicks + ticksUp(pack, last, endNs);
  return { fps: (ticks * SECOND) / (endNs - first.ns), late_frames: late + overdue };
}
