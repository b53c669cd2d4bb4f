import { KinsetError } from '../../core/errors';
import { unknownName } from '../../core/names';
import type { Source } from '../../sources/source';
import type { Creation } from './create';
import type { PlannedObject } from './creation-plan';

const PRIVILEGES = 'ALL SELECT INSERT UPDATE DELETE REFERENCES TRIGGER ALTER INDEX'.split(' ');

export interface Grant {
  privileges: string[];
  users: string[];
}

/** Reads `SELECT, INSERT TO ann, bob`. */
export function parseGrant(text: string): Grant {
  const [, what, whom] = /^\s*(\S.*?)\s+TO\s+(\S.*)$/is.exec(text) ?? [];
  if (what === undefined || whom === undefined)
    throw new KinsetError('Say what to grant and to whom, as in SELECT, INSERT TO tester.');
  const itemsIn = (list: string): string[] => list.split(/[\s,]+/).filter(Boolean);
  const privileges = itemsIn(what.toUpperCase());
  const stray = privileges.find((privilege) => !PRIVILEGES.includes(privilege));
  if (stray) throw unknownName(`${stray} is not a privilege on a table.`, stray, PRIVILEGES);
  return { privileges: privileges.includes('ALL') ? ['ALL'] : privileges, users: itemsIn(whom) };
}

/** A statement for each of the tables and views among some objects. */
export function grantsOn(source: Source, objects: readonly PlannedObject[], grant: Grant): Creation[] {
  const { grantee } = source.tableDialect;
  if (!grantee) throw new KinsetError(`${source.engine} has no users, and so nothing to grant.`);
  const users = grant.users.map((user) => (/^PUBLIC$/i.test(user) ? 'PUBLIC' : grantee(user))).join(', ');
  return objects.flatMap(({ name, sqlName }) =>
    sqlName === undefined
      ? []
      : {
          kind: 'grant',
          name: `on ${name}`,
          statements: [`GRANT ${grant.privileges.join(', ')} ON ${sqlName} TO ${users}`],
        },
  );
}
