import { KinsetError } from '../../../core/errors';
import { sameName } from '../../../core/names';
import { LayoutError, type Position } from './layout';
import { readLayoutText } from './layout-text';

const FILE_TYPES = ['dBASE3', 'delimited', 'ASCII', 'EBCDIC'] as const;
export type FileType = (typeof FILE_TYPES)[number];

/** The extension of each type's format file. */
export const FORMAT_FILES = { dBASE3: undefined, delimited: 'dmt', ASCII: 'fmt', EBCDIC: 'ebc' } as const;

export interface Alias {
  name: string;
  /** Fields and constants, joined by `&`, `+` or `-`. */
  terms: string;
  position: Position;
}

/** A .def file: what kind of file it stands beside, and other names for its fields. */
export interface FileDefinition {
  type: FileType;
  aliases: Alias[];
  nameFormat: string | undefined;
}

export function fileTypeNamed(word: string): FileType {
  const type = FILE_TYPES.find((each) => sameName(each, word.replace(/\s/g, '')));
  if (!type)
    throw new KinsetError(`${word || 'Nothing'} is not a type of file. Those are ${FILE_TYPES.join(', ')}.`);
  return type;
}

const TERM = String.raw`(?:"[^"]*"|(?:DB\.)?\p{L}[\p{L}\d_]*)`;
const TERMS = new RegExp(String.raw`^${TERM}(?:\s*[&+-]\s*${TERM})*$`, 'iu');

export function readDefinitionFile(path: string): FileDefinition {
  const found: Partial<FileDefinition> & Pick<FileDefinition, 'aliases'> = { aliases: [] };
  for (const [index, line] of readLayoutText(path)
    .split(/\r\n|\r|\n/)
    .entries()) {
    if (/^\s*(\*|$)/.test(line)) continue;
    const position = { path, line: index + 1, column: line.search(/\S/) + 1 };
    const [label = '', value = ''] = line.split(/=(.*)/).map((part) => part.trim());
    const name = label.replace(/\s/g, '').replace(/^(PW\.|USER[:.])/i, '');
    try {
      if (sameName(name, 'DatabaseType')) found.type = fileTypeNamed(value);
      else if (/^Name_?Format$/i.test(name)) found.nameFormat = value;
      else if (!/^\p{L}[\p{L}\d_]*$/u.test(name) || !TERMS.test(value))
        throw new KinsetError(
          'An entry is a name, =, and fields or "constants" with &, + or - between them.',
        );
      else if (found.aliases.some((alias) => sameName(alias.name, name)))
        throw new KinsetError(`${name} is defined twice.`);
      else found.aliases.push({ name, terms: value, position });
    } catch (error) {
      throw error instanceof KinsetError ? new LayoutError(position, error.message) : error;
    }
  }
  if (!found.type) throw new KinsetError(`${path} lacks its first line, such as Database Type = ASCII.`);
  return { type: found.type, aliases: found.aliases, nameFormat: found.nameFormat };
}
