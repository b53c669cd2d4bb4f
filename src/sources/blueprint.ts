export const OBJECT_KINDS = ['type', 'sequence', 'function', 'table', 'index', 'view', 'trigger'] as const;

/** How the source's own engine defines one thing. */
export interface SchemaObject {
  kind: (typeof OBJECT_KINDS)[number];
  name: string;
  /** By label: the tables that it belongs to or, for a view, reads. */
  tables: string[];
  /**
   * For a table, what follows its name in CREATE TABLE, without foreign keys where these can be added later. For an
   * index, what follows the name of its table. For all else, the whole statement.
   */
  definition: string;
  /** Only triggers and views use it. */
  isOptional?: boolean | undefined;
}

/** What is needed to build some tables again on the same engine, each object after those that it uses. */
export interface Blueprint {
  engine: string;
  /** Every value is of its column's type, as it need not be in SQLite. */
  enforcesTypes: boolean;
  objects: SchemaObject[];
}
