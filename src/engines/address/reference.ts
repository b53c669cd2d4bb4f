// The postal codes that the user has loaded, from GeoNames' files.
import { existsSync, mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Database from 'better-sqlite3';
import { KinsetError, messageOf } from '../../core/errors';
import { pause, type Task } from '../../core/task';
import { grouped, listed, localTimestamp } from '../../core/wording';
import { directoryPath } from '../../directory/database';
import { printedLines } from '../../sources/files/print-file';
import { alignedLines } from '../text-formats/text-table';
import { countryName, isoCodeIn } from './countries';
import { cityKey, compact, folded } from './spelling';

const [APPLICATION_ID, VERSION, COLUMNS] = [0x4b4e5350, 1, 12];

export interface Locality {
  code: string;
  city: string;
  state: string;
  stateCode: string;
}

export interface LoadedCountry {
  country: string;
  rows: number;
  loaded: string;
}

const SCHEMA = `
  CREATE TABLE IF NOT EXISTS countries (country TEXT PRIMARY KEY, rows INTEGER NOT NULL, loaded TEXT NOT NULL, states TEXT NOT NULL);
  CREATE TABLE IF NOT EXISTS places (country TEXT, code_key TEXT, city_key TEXT, code TEXT, city TEXT, state TEXT, state_code TEXT,
    PRIMARY KEY (country, code_key, city, state)) WITHOUT ROWID;
  CREATE INDEX IF NOT EXISTS places_by_city ON places (country, city_key);
  PRAGMA application_id = ${APPLICATION_ID}; PRAGMA user_version = ${VERSION}`;

const postalPath = (): string => process.env.KINSET_POSTAL || join(dirname(directoryPath()), 'postal.sqlite');

function openPostal(writes: boolean): Database.Database {
  const path = postalPath();
  try {
    if (writes) mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    const database = new Database(writes || existsSync(path) ? path : ':memory:', { timeout: 30_000 });
    const [id, version] = ['application_id', 'user_version'].map(
      (name) => database.pragma(name, { simple: true }) as number,
    );
    if (id !== APPLICATION_ID && database.prepare('SELECT 1 FROM sqlite_schema').get())
      throw new KinsetError(`${path} is not kinset's postal data.`);
    if ((version ?? 0) > VERSION)
      throw new KinsetError(
        `${path} is in format ${version ?? 0}, and this kinset reads up to ${VERSION}. Upgrade kinset.`,
      );
    return id === APPLICATION_ID ? database : database.exec(SCHEMA);
  } catch (error) {
    throw error instanceof KinsetError ? error : new KinsetError(`Cannot open ${path}: ${messageOf(error)}.`);
  }
}

/** Some places are numbered, as Aarau 1 is. */
const cityOf = (place: string): string => place.replace(/ \d+\b.*$/, '') || place;

/** Each country in the file, or each that is listed, takes the place of what was loaded for it. All of them do, or none. */
export async function loadPostal(
  path: string,
  only: readonly string[],
  dryRun: boolean,
  task: Task,
): Promise<LoadedCountry[]> {
  const [wanted, database, loaded] = [
    only.map(isoCodeIn),
    openPostal(true),
    new Map<string, LoadedCountry>(),
  ];
  if (/\.zip$/i.test(path)) throw new KinsetError(`Unzip ${path} first.`);
  const insert = database.prepare('INSERT OR IGNORE INTO places VALUES (?, ?, ?, ?, ?, ?, ?)');
  let number = 0;
  try {
    database.exec('BEGIN IMMEDIATE');
    for await (const lines of printedLines(path, { encoding: 'utf-8' }, false)) {
      for (const line of lines) {
        const fields = line.split('\t');
        const [country = '', code = '', place = '', state = '', stateCode = ''] = fields;
        if (++number > 0 && line.trim() === '') continue;
        if (
          fields.length !== COLUMNS ||
          !/^[A-Z]{2}$/.test(country) ||
          code.trim() === '' ||
          !line.isWellFormed()
        )
          throw new KinsetError(
            `${path}, line ${grouped(number)}: a GeoNames postal line is UTF-8, and has a country, a code and ${COLUMNS - 2} more fields, with tabs between. Nothing was loaded.`,
          );
        if (wanted.length > 0 && !wanted.includes(country)) continue;
        if (!loaded.has(country)) database.prepare('DELETE FROM places WHERE country = ?').run(country);
        const own = loaded.get(country) ?? { country, rows: 0, loaded: localTimestamp().slice(0, 19) };
        loaded.set(country, own);
        own.rows++;
        insert.run(country, compact(code), cityKey(cityOf(place)), code, cityOf(place), state, stateCode);
      }
      await pause(task, 'Loading places', number);
    }
    const missing = wanted.filter((country) => !loaded.has(country));
    if (missing.length > 0 || loaded.size === 0)
      throw new KinsetError(
        `${path} has no line${missing[0] ? ` of ${listed(missing, 'or')}` : ''}. Nothing was loaded.`,
      );
    const note =
      database.prepare(`INSERT OR REPLACE INTO countries SELECT @country, @rows, @loaded, json_group_array(json_array(state, state_code))
      FROM (SELECT DISTINCT state, state_code FROM places WHERE country = @country)`);
    for (const country of loaded.values()) note.run(country);
    database.exec(dryRun ? 'ROLLBACK' : 'COMMIT');
    return [...loaded.values()];
  } finally {
    database.close();
  }
}

/** One look at the data, which a load meanwhile does not change. */
export class PostalData {
  private readonly database = openPostal(false).exec('BEGIN');
  private readonly select = (column: string) =>
    this.database.prepare<[string, string], Locality>(
      `SELECT code, city, state, state_code AS stateCode FROM places WHERE country = ? AND ${column} = ?`,
    );
  private readonly byCode = this.select('code_key');
  private readonly byCity = this.select('city_key');
  private readonly states = new Map(
    this.database.prepare<[], [string, string]>('SELECT country, states FROM countries').raw().all(),
  );
  private readonly stateNames = new Map<string, Set<string>>();

  get countries(): LoadedCountry[] {
    return this.database
      .prepare<[], LoadedCountry>('SELECT country, rows, loaded FROM countries ORDER BY country')
      .all();
  }

  has(country: string): boolean {
    return this.states.has(country);
  }

  isState(country: string, text: string): boolean {
    const names =
      this.stateNames.get(country) ??
      new Set((JSON.parse(this.states.get(country) ?? '[]') as string[][]).flat().map(folded));
    this.stateNames.set(country, names);
    return names.has(folded(text));
  }

  withCode(country: string, code: string): Locality[] {
    return this.byCode.all(country, code);
  }

  withCity(country: string, city: string): Locality[] {
    return this.byCity.all(country, cityKey(city));
  }

  close(): void {
    this.database.close();
  }
}

export function withPostal<T>(work: (data: PostalData) => T): T {
  const data = new PostalData();
  try {
    return work(data);
  } finally {
    data.close();
  }
}

export const loadedLines = (countries: readonly LoadedCountry[]): string[] =>
  alignedLines([
    ['Country', 'Name', 'Rows', 'Loaded'],
    ...countries.map(({ country, rows, loaded }) => [
      country,
      countryName(country, 'EN'),
      grouped(rows),
      loaded,
    ]),
  ]);
