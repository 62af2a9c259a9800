// Gathers what a shift-register panel lit into whole refreshes. Nothing at the pins says which
// plane a latched row is, so the planes of an address are ranked by how long each was lit.
import { MS } from './pins.js';

/** A panel that is dark for this long has been stopped, and may start again from any row. */
export const STOPPED_NS = 20 * MS;

/** Row times and plane weights must be right to within this. */
const TOLERANCE = 0.02;

/** A plane's error that is under this share of its row's light cannot be seen. */
const UNSEEN_SHARE = 0.005;

/** The eye averages, so evenness is judged over this many refreshes. */
const JUDGED_REFRESHES = 8;

const sum = (values) => values.reduce((total, value) => total + value, 0);
const percent = (share) => `${(share * 100).toFixed(1)}%`;

/** The lit times of some refreshes, as totals for each address and for each plane. */
function totalLight(refreshes, { addresses, planes }) {
  const rowsNs = new Float64Array(addresses);
  const planesNs = new Float64Array(planes);
  for (const { litNs } of refreshes) {
    litNs.forEach((ns, at) => {
      rowsNs[Math.floor(at / planes)] += ns;
      planesNs[at % planes] += ns;
    });
  }
  const allNs = sum(rowsNs);
  const errors = Array.from(planesNs, (ns, plane) => {
    const share = 2 ** plane / (2 ** planes - 1);
    const absolute = Math.abs(ns / allNs - share);
    return { absolute, relative: absolute / share };
  });
  return {
    allNs,
    errors,
    spread: (Math.max(...rowsNs) - Math.min(...rowsNs)) / (allNs / addresses),
  };
}

export class Scan {
  /** What the latches hold now: `{ fields, row, ns, litNs, darkNs }`. */
  #showing = null;
  /** The showings of one address so far. */
  #visit = [];
  #spare = [];
  #refresh = null;
  #lastLitNs = 0;
  /** The first refresh of a panel that came on late may have lost part of a row. */
  #missedStart;

  constructor(panel) {
    this.panel = panel;
    this.#missedStart = panel.joinedLate;
    this.drive = panel.drive;
    this.fields = new Uint16Array(this.drive.addresses * this.drive.planes * this.drive.clocks);
  }

  /** The latches are about to change, with `row` selected. Returns where their data goes. */
  nextShowing(row, ns) {
    const ended = this.#showing;
    if (ended?.litNs > 0 && ns - this.#lastLitNs > STOPPED_NS) {
      // A reset may have cut this showing short.
      this.abandon();
    } else if (ended) {
      ended.row = ended.litNs > 0 ? ended.row : row;
      this.#endShowing(ended, ns);
    }
    const fields = this.#spare.pop() ?? new Uint16Array(this.drive.clocks);
    this.#showing = { fields, row, ns, litNs: 0, darkNs: 0 };
    return fields;
  }

  addLight(row, fromNs, untilNs) {
    const showing = this.#showing;
    if (showing.litNs > 0 && showing.row !== row) {
      this.panel.fault('stale-row', fromNs, 'one latched row was lit at two addresses');
    }
    showing.row = row;
    showing.litNs += untilNs - fromNs;
    showing.darkNs = Math.max(showing.darkNs, fromNs - this.#lastLitNs);
    this.#lastLitNs = untilNs;
  }

  /** What the latches hold is no part of the picture, unless it has been lit. */
  forgetUnlit() {
    this.#showing = this.#showing?.litNs > 0 ? this.#showing : null;
  }

  /** Scanning stopped, so the refresh that it was in will never be whole. */
  abandon() {
    this.#visit = this.#visit.filter(({ litNs }) => litNs === 0);
    this.#refresh = null;
  }

  #endShowing(showing, ns) {
    const { planes } = this.drive;
    if (this.#visit.length > 0 && this.#visit[0].row !== showing.row) {
      this.#breakVisit(ns);
    }
    this.#visit.push(showing);
    if (this.#visit.length < planes) {
      return;
    }
    // The longest plane is lit if any is, so dark latches at the front only cleared the panel.
    if (showing.litNs === 0 && this.#visit[0].litNs === 0) {
      this.#spare.push(this.#visit.shift().fields);
      return;
    }
    this.#endVisit(ns);
  }

  #breakVisit(ns) {
    if (this.#visit.some(({ litNs }) => litNs > 0)) {
      const detail = `address ${this.#visit[0].row} showed only ${this.#visit.length} planes`;
      this.panel.fault('plane-order', ns, detail);
      this.#refresh = null;
    }
    this.#visit = [];
  }

  #endVisit(ns) {
    const { addresses, planes, clocks } = this.drive;
    const visit = this.#visit;
    const { row } = visit[0];
    this.#visit = [];
    if (this.#refresh && row !== this.#refresh.rows) {
      const detail = `address ${row} was lit in place of ${this.#refresh.rows}`;
      this.panel.fault('row-order', ns, detail);
      this.#refresh = null;
    }
    if (row === 0) {
      const litNs = new Float32Array(addresses * planes);
      this.#refresh = { ns: visit[0].ns, endNs: ns, litNs, darkNs: 0, rows: 0 };
    }
    const refresh = this.#refresh;
    visit.sort((first, second) => Math.round(first.litNs - second.litNs));
    visit.forEach(({ fields, litNs, darkNs }, plane) => {
      if (refresh) {
        this.fields.set(fields, (row * planes + plane) * clocks);
        refresh.litNs[row * planes + plane] = litNs;
        refresh.darkNs = Math.max(refresh.darkNs, this.panel.refreshes.length > 0 ? darkNs : 0);
      }
      this.#spare.push(fields);
    });
    if (refresh && ++refresh.rows === addresses) {
      this.#endRefresh(ns);
    }
  }

  #endRefresh(ns) {
    const { refreshes, violations, enableNs } = this.panel;
    if (this.#missedStart) {
      this.#missedStart = false;
      this.#refresh = null;
      return;
    }
    refreshes.push({ ...this.#refresh, endNs: ns });
    this.panel.show(this.fields, this.#refresh.ns);
    this.#refresh = null;
    if (refreshes.length % JUDGED_REFRESHES !== 0) {
      return;
    }
    const { allNs, spread, errors } = totalLight(refreshes.slice(-JUDGED_REFRESHES), this.drive);
    if (spread > TOLERANCE) {
      violations.add('row-time', ns, `the rows' lit times differ by ${percent(spread)}`);
    }
    // A row's light comes only in pulses that the chips can follow.
    const pulseShare = (enableNs * this.drive.addresses * JUDGED_REFRESHES) / allNs;
    errors.forEach(({ absolute, relative }, plane) => {
      if (relative > TOLERANCE && absolute > Math.max(UNSEEN_SHARE, pulseShare)) {
        violations.add('plane-weight', ns, `plane ${plane} is off by ${percent(relative)}`);
      }
    });
  }

  figures(refreshes) {
    if (refreshes.length === 0) {
      return { row_time_spread: 0, plane_error: 0, duty: 0, longest_dark_ns: 0 };
    }
    const { allNs, errors, spread } = totalLight(refreshes, this.drive);
    const round = (share) => Number(share.toFixed(5));
    return {
      row_time_spread: round(spread),
      plane_error: round(Math.max(...errors.map(({ relative }) => relative))),
      duty: round(allNs / sum(refreshes.map(({ ns, endNs }) => endNs - ns))),
      longest_dark_ns: Math.round(
        refreshes.reduce((most, { darkNs }) => Math.max(most, darkNs), 0),
      ),
    };
  }
}
