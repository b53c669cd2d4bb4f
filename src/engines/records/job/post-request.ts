import { basename } from 'node:path';
import * as z from 'zod/mini';
import { counted, grouped } from '../../../core/wording';
import { targetSchema } from '../../mapping/map-settings';
import { alignedLines } from '../../text-formats/text-table';

export const postRequestSchema = z.object({
  kind: z.literal('post'),
  /** Its address is the job file, which names all else. */
  database: targetSchema,
  dryRun: z.optional(z.boolean()),
  ...{
    output: z.optional(z.undefined()),
    control: z.optional(z.undefined()),
    maps: z.optional(z.undefined()),
  },
});

export type PostRequest = z.infer<typeof postRequestSchema>;

export interface PostReport {
  job: string;
  dryRun: boolean;
  inputs: { file: string; selected: number }[];
  outputs: { file: string; written: number }[];
  findings: string[];
  warnings: string[];
}

export function postLines({ inputs, outputs, findings, warnings }: PostReport): string[] {
  const rows = [
    ...inputs.map(({ file, selected }) => ['Input', basename(file), grouped(selected)]),
    ...outputs.map(({ file, written }) => ['Output', basename(file), grouped(written)]),
  ];
  const notes = [...findings, ...warnings];
  return [
    ...alignedLines([['Role', 'File', 'Records'], ...rows]),
    ...(notes.length > 0 ? ['', ...notes] : []),
  ];
}

export function postSummary({ outputs, dryRun }: PostReport): string {
  const amount = `${counted(
    outputs.reduce((sum, { written }) => sum + written, 0),
    'record',
  )} to ${counted(outputs.length, 'file')}`;
  return dryRun ? `Would post ${amount}. Nothing was written.` : `Posted ${amount}.`;
}
