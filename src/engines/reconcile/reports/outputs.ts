import { KinsetError } from '../../../core/errors';
import { checkOutputPath, checkTextOutput, isSameFile, OutputFile } from '../../../core/output-file';
import { bytesToText, textToBytes } from '../../../core/raw-text';
import { ScratchFile } from '../../../core/scratch-file';
import type { ReportDefinition } from '../../../directory/reconciliation-schema';

const [FLUSH_AT, MOST_SHOWN] = [1 << 16, 1 << 20];

export type Write = (text: string) => void;

interface Sink {
  target: OutputFile | ScratchFile;
  text: string;
}

export interface OutputOptions {
  /** Takes the reports that name no file, one after the other. Without it no file is written, and `printed` has those. */
  spool: string | undefined;
  replace: boolean;
  /** Paths that the run reads. */
  inputs: readonly string[];
}

/** The reports of one run. None has its name until all are whole. */
export class Outputs {
  private readonly sinks: Sink[] = [];

  constructor(private readonly options: OutputOptions) {}

  get paths(): string[] {
    return this.sinks.flatMap(({ target }) => (target instanceof OutputFile ? target.path : []));
  }

  /** `cycle` is what `{cycle}` in its name stands for. */
  open({ file, replace = false }: Pick<ReportDefinition, 'file' | 'replace'>, cycle: string): Write {
    const { options } = this;
    const path = file?.replaceAll('{cycle}', cycle);
    if (path !== undefined) {
      if (options.inputs.some((input) => isSameFile(input, path)))
        throw new KinsetError(`${path} is one of the sources.`);
      if (this.paths.includes(path)) throw new KinsetError(`Another report goes to ${path}.`);
      checkTextOutput(path);
      checkOutputPath(path, replace || options.replace);
    }
    if (options.spool === undefined && path !== undefined) return () => undefined;
    const sink = {
      target: path === undefined ? new ScratchFile() : new OutputFile(path, replace || options.replace),
      text: '',
    };
    this.sinks.push(sink);
    return (text) => {
      if ((sink.text += text).length >= FLUSH_AT) Outputs.flush(sink);
    };
  }

  private static flush(sink: Sink): void {
    sink.target.append(textToBytes(sink.text));
    sink.text = '';
  }

  /** After this only names are left to give, which a full disk does not stop. */
  gather(): void {
    for (const sink of this.sinks) Outputs.flush(sink);
    const [{ spool }, scratches] = [
      this.options,
      this.sinks.flatMap(({ target }) => (target instanceof ScratchFile && target.size > 0 ? target : [])),
    ];
    if (spool === undefined || scratches.length === 0) return;
    const target = new OutputFile(spool, true);
    this.sinks.push({ target, text: '' });
    for (const [index, scratch] of scratches.entries()) {
      if (index > 0) target.append('\n');
      for (let at = 0; at < scratch.size; at += 1 << 20) target.append(scratch.read(at, 1 << 20));
    }
  }

  /** The start of each report that names no file, where there is no spool. */
  get printed(): string[] {
    return this.sinks.flatMap(({ target }) => {
      if (this.options.spool !== undefined || target instanceof OutputFile || target.size === 0) return [];
      const lines = bytesToText(target.read(0, MOST_SHOWN), 'utf8').trimEnd().split('\n');
      return [
        ...lines,
        ...(target.size > MOST_SHOWN ? ['A dry run shows only the first megabyte of a report.'] : []),
        '',
      ];
    });
  }

  finish(): void {
    for (const { target } of this.sinks) if (target instanceof OutputFile) target.finish();
  }

  close(): void {
    for (const { target } of this.sinks) {
      if (target instanceof OutputFile) target.discard();
      else target.close();
    }
  }
}
