import { resolve } from 'node:path';
import { itemAt, KinsetError } from '../core/errors';
import type { FileOptions } from '../core/record-layout';
import { withStandIns } from '../core/text-width';
import { hexOf, valueText } from '../core/value';
import { counted, grouped, listed } from '../core/wording';
import { writing } from '../directory/database';
import { saveDefinition } from '../directory/definitions';
import { defineLegacyTables, legacyColumns } from '../engines/legacy/define';
import {
  invalidCount,
  nextRecord,
  recordsBehind,
  verdictOn,
  viewRecord,
  viewText,
} from '../engines/legacy/record-view';
import { dataTables } from '../engines/mapping/map-input';
import { alignedLines } from '../engines/text-formats/text-table';
import { fileOptionsIn } from './file-flags';
import type { ProcessFlags } from './flags';
import { openFromShell } from './open';
import { EXIT, printLines, tell, watched } from './output';
import { runRequest } from './run-process';

const MOST_HEX = 16;

export async function layout(
  address: string,
  name: string | undefined,
  flags: ProcessFlags & { number?: number; invalid?: boolean },
): Promise<void> {
  const { source } = await openFromShell(address, flags, {
    readOnlyReason: 'A layout only reads.',
    notify: undefined,
  });
  await watched(async ({ signal }) => {
    const catalog = await source.catalog();
    const tables = name === undefined ? dataTables(catalog) : [catalog.table(name)];
    if (tables.length !== 1)
      throw new KinsetError(
        `Name one of its tables: ${listed(
          tables.map(({ label }) => label),
          'or',
        )}.`,
      );
    const records = await recordsBehind(source, itemAt(tables, 0));
    const from = (flags.number ?? 1) - 1;
    const number =
      flags.invalid || flags.number === undefined
        ? await nextRecord(records, from, flags.invalid ?? false, signal)
        : from + 1;
    if (number === undefined && flags.invalid)
      return flags.json ? printLines(['{"record":null}']) : tell('No record has an invalid field.');
    const view = await viewRecord(records, number ?? 1, signal);
    const { how, bytes, reading } = records.file;
    if (view.problem !== undefined || invalidCount(view) > 0) process.exitCode = EXIT.findings;
    if (flags.json) {
      const fields = view.fields.map(({ name: field, type, offset, bytes: raw, value, scale, state }) => ({
        ...{ name: field, type, offset, length: raw.length, hex: hexOf(raw), state },
        value: value === null || value instanceof Uint8Array ? null : valueText(value, scale),
      }));
      return printLines([
        JSON.stringify({
          file: bytes.path,
          reading,
          record: view.number,
          offset: view.offset,
          length: view.length,
          problem: view.problem ?? null,
          fields,
        }),
      ]);
    }
    const rows = view.fields.map((field) => [
      ...[field.name, field.type, String(field.offset), String(field.bytes.length)],
      ...[
        hexOf(field.bytes.subarray(0, MOST_HEX)) + (field.bytes.length > MOST_HEX ? '…' : ''),
        viewText(field),
      ],
    ]);
    const heading = `${bytes.name}: ${how}. Record ${grouped(view.number)}, ${counted(view.length, 'byte')} at byte ${grouped(view.offset)}.`;
    printLines(
      [heading, '', ...alignedLines([['Field', 'Type', 'Offset', 'Length', 'Hex', 'Value'], ...rows])].map(
        withStandIns,
      ),
    );
    tell(verdictOn(view));
  }).finally(() => source.close());
}

export function post(path: string, flags: ProcessFlags): Promise<void> {
  return runRequest({ kind: 'post', database: { address: resolve(path) }, dryRun: flags.dryRun }, {}, flags);
}

interface LegacyFlags extends FileOptions {
  criteria?: string;
  beside?: string;
  description?: string;
  replace?: boolean;
}

export async function legacy(name: string, file: string | undefined, flags: LegacyFlags): Promise<void> {
  const { criteria, beside = '', description = '', replace } = flags;
  const definitions = await defineLegacyTables(name, file ?? '', fileOptionsIn(flags));
  const lines = writing(() =>
    definitions.map((made) => {
      const own =
        made.criteria && criteria ? `(${made.criteria}) AND (${criteria})` : (criteria ?? made.criteria);
      const definition = { ...made, criteria: own, beside, description };
      const columns = counted(legacyColumns(definition).length, 'column');
      return `Saved the legacy table ${saveDefinition(definition, { replaces: replace ? 'any' : undefined }).name}, with ${columns}.`;
    }),
  );
  lines.forEach(tell);
}
