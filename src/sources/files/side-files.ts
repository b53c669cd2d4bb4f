import { existsSync } from 'node:fs';
import { extname } from 'node:path';
import { STANDARD_INPUT } from '../../core/file-address';

export function withExtension(path: string, extension: string): string {
  const plain = path.replace(/\.gz$/i, '');
  return `${plain.slice(0, plain.length - extname(plain).length)}.${extension}`;
}

/** The file of the same folder and base name that has another extension, if there is one. */
export function beside(path: string, extension: string): string | undefined {
  if (path === STANDARD_INPUT) return undefined;
  return [extension, extension.toUpperCase()]
    .map((each) => withExtension(path, each))
    .find((other) => other !== path && existsSync(other));
}
