// Card images have the layout that was asked for, as the system's own tools see it.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { makeCardImage, runTool } from '../rig/index.js';

const files = { 'SIGN.DMD': Buffer.from('a sign\n'.repeat(3000)) };

for (const [fat, table, label] of [
  [16, 'mbr', 'dos'],
  [32, 'gpt', 'gpt'],
]) {
  test(`FAT${fat} under ${table} holds a fragmented file among litter`, () => {
    const image = makeCardImage({
      files,
      fat,
      table,
      clusterSectors: 2,
      fragmented: true,
      litter: true,
    });
    assert.equal(JSON.parse(runTool('sfdisk', ['--json', image.path])).partitiontable.label, label);
    assert.match(image.mtool('minfo', '::'), new RegExp(`cluster size: 2 sectors[^]*FAT${fat}`));
    assert.ok(image.mtool('mshowfat', '::SIGN.DMD').split('<').length > 5);
    assert.equal(image.mtool('mtype', '::SIGN.DMD'), files['SIGN.DMD'].toString());
    assert.match(image.mtool('mdir', '-a', '::'), /\._SIGN\.DMD/);
    assert.ok(image.find(Buffer.from('\xe5IGN    DMD', 'latin1')) > 0, 'a deleted entry');
  });
}

test('an image can be searched, damaged and read by sectors', () => {
  const image = makeCardImage({ files, fat: 'exfat' });
  const offset = image.find('a sign');
  image.patch(offset, 'A');
  assert.equal(image.read(offset / 512).toString('latin1', 0, 6), 'A sign');
});
