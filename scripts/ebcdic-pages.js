// Writes the table of EBCDIC code pages from the system's iconv, which iconv-lite lacks.
import { Buffer } from 'node:buffer';
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';

const PAGES = ['037', 273, 277, 278, 280, 284, 285, 297, 500, 871, 1047];
for (let page = 1140; page <= 1149; page++) PAGES.push(page);

const input = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
const tables = PAGES.map((page) => [
  `cp${page}`,
  execFileSync('iconv', ['-f', `IBM${page}`, '-t', 'UTF-8'], { input }).toString(),
]);
const escaped = JSON.stringify(Object.fromEntries(tables), null, 2).replace(
  /[\x7f-\xa0\xad]/g,
  (character) => `\\u00${character.charCodeAt(0).toString(16)}`,
);
writeFileSync(new URL('../src/sources/files/ebcdic-pages.json', import.meta.url), `${escaped}\n`);
