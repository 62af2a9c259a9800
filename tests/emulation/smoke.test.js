// A short run of each firmware image on each kind of panel: the part that plain scripts/test runs.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { TARGETS, movingSign, powerUp } from './targets.js';
import { playFor } from './rig/signs.js';

const PLAY_MS = 200;

for (const target of TARGETS) {
  test(`the ${target.board} shows each frame in turn with ${target.driver}`, () => {
    const pack = movingSign(target);
    const board = powerUp(target, pack);
    board.runToFirstFrame();
    const report = playFor(board, PLAY_MS);
    assert.deepEqual([report.late_frames, report.foreign_frames, report.blackouts ?? 0], [0, 0, 0]);
    const due = (PLAY_MS * pack.play.fps) / 1000;
    assert.ok(report.pictures >= due - 1, `${report.pictures} pictures of ${due}`);
  });
}
