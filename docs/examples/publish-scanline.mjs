// Prints one scanline message, as a station's own producer would make it. To publish it:
//   node publish-scanline.mjs > block.arrows && kcat -P -b HOSTS -t cloud.scanlines -k my-station block.arrows
import { Table, TimestampMillisecond, makeVector, tableToIPC, vectorFromArray } from 'apache-arrow';

/** @param {number[]} values One for each pixel, line by line. NaN means not known. */
const floats = (values) => makeVector(Float32Array.from(values));

const measured = new Date('2023-04-13T06:30:00Z');
const block = new Table({
  time: vectorFromArray([measured, measured], new TimestampMillisecond('UTC')),
  latitude: floats([10, 10]),
  longitude: floats([-30, -29.99]),
  view_zenith: floats([20, 20.1]),
  bt_m15: floats([215, 296]),
  bt_m16: floats([214.5, 294.5]),
});

// The last block of a scene has end: 'true'.
const place = { key: 'my-station', scene: 'my-station-0630', first_line: '0', first_column: '0', lines: '1', columns: '2', end: 'true' };
for (const [name, value] of Object.entries({ schema_version: '1', sensor: 'viirs-npp', ...place })) {
  block.schema.metadata.set(name, value);
}

process.stdout.write(tableToIPC(block, 'stream'));
