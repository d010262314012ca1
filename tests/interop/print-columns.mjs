// Prints columns of an Arrow stream or file as JSON rows: node print-columns.mjs FILE COLUMN...
import { readFileSync } from 'node:fs';
import { tableFromIPC } from 'apache-arrow';

const [path, ...columns] = process.argv.slice(2);
const rows = tableFromIPC(readFileSync(path)).toArray();
console.log(JSON.stringify(rows.map(row => columns.map(column => row[column]))));
