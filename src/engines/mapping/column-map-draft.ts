import { named, sameName } from '../../core/names';
import type { Column, Table } from '../../core/table';
import type { Task } from '../../core/task';
import type { ColumnMapEntry } from '../../directory/map-schemas';
import { namesake, type Status } from './column-plan';
import { areMappable } from './fit';
import { nameText } from './language/entry-text';
import type { ExpressionError } from './language/reader';
import type { MapBench, Sample } from './map-bench';

/** A destination column in the editor. One without a column is left from a table that had it. */
export interface MapLine {
  name: string;
  column: Column | undefined;
  text: string;
  status: Status;
  problem?: ExpressionError | undefined;
  samples: Sample[];
}

export interface MappedTables {
  /** Without one, nothing can be checked. */
  from: Table | undefined;
  to: Table;
  isAlike: boolean;
}

/** A column map that is being edited. */
export class ColumnMapDraft {
  lines: MapLine[] = [];
  validates = true;
  private checkedFor = '';

  constructor(
    private readonly bench: MapBench,
    readonly tables: MappedTables,
    entries: readonly ColumnMapEntry[],
  ) {
    const listed = (column: Column): ColumnMapEntry | undefined =>
      named(entries, column.name).find(({ name }) => named(tables.to.columns, name)[0] === column);
    const line = (name: string, column: Column | undefined, text: string): MapLine => ({
      name,
      column,
      text,
      status: 'UNKNOWN',
      samples: [],
    });
    this.lines = [
      ...tables.to.columns.map((column) =>
        line(column.name, column, listed(column)?.from ?? this.usualText(column)),
      ),
      ...entries
        .filter(({ name }) => named(tables.to.columns, name).length === 0)
        .map(({ name, from }) => line(name, undefined, from)),
    ];
  }

  /** The source's column of its name, if that can go into it. */
  usualText(column: Column): string {
    const { from, isAlike } = this.tables;
    const own = from ? namesake({ from, isAlike }, column) : column;
    return own && areMappable(own.type, column.type) && (isAlike || !column.computed)
      ? nameText(own.name)
      : '';
  }

  /** With `onlyUnusual`, those that say no more than a missing entry would are left out. */
  entries(onlyUnusual: boolean): ColumnMapEntry[] {
    const { from, isAlike } = this.tables;
    const isUsual = ({ column, text }: MapLine): boolean => {
      const own = column && from && namesake({ from, isAlike }, column);
      return (
        column !== undefined && from !== undefined && (own ? sameName(text, nameText(own.name)) : text === '')
      );
    };
    return this.lines
      .filter((line) => !onlyUnusual || !isUsual(line))
      .map(({ name, text }) => ({ name, from: text }));
  }

  get unusedSources(): Column[] {
    const { from } = this.tables;
    const words = new Set(
      this.lines
        .flatMap(({ text }) => [text, ...text.split(/[^\p{L}\p{N}_]+/u)])
        .map((word) => word.toLowerCase()),
    );
    return (from?.columns ?? []).filter(
      ({ name }) => !words.has(name.toLowerCase()) && !words.has(nameText(name).toLowerCase()),
    );
  }

  /** Works out each line's status and samples, if anything has changed. */
  async check(task: Task): Promise<void> {
    const state = JSON.stringify([this.validates, this.entries(false)]);
    if (state === this.checkedFor) return;
    const { from, to, isAlike } = this.tables;
    const texts = new Map(
      this.lines.flatMap(({ column, text }) => (column ? [[column, text] as const] : [])),
    );
    const previews = await this.bench.preview({ from: from ?? { ...to }, to, isAlike, texts }, task);
    for (const line of this.lines) {
      const preview = line.column && previews[line.column.index];
      if (!preview) continue;
      const { status, problem } = preview.plan;
      const isUnchecked = (!this.validates || !from) && (status === 'EQUAL' || status === '*ERROR*');
      Object.assign(line, {
        status: isUnchecked ? 'MAPPED' : status,
        problem: isUnchecked ? undefined : problem,
        samples: preview.samples,
      });
    }
    this.checkedFor = state;
  }
}
