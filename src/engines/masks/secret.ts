import { createHmac, randomBytes, scryptSync } from 'node:crypto';
import { existsSync, linkSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { codeOf, fileError, KinsetError } from '../../core/errors';
import { homePath } from '../../core/locations';
import { readTextFile } from '../../core/text-file';
import { Cipher } from './cipher';
import { KeyedHash } from './keyed-hash';

// Everything in this folder that decides a mask's output is fixed for good: test/engines/masks/pinned.test.ts.

/** Outputs carry the key's fingerprint, so trying a guess at the key against it must be slow. */
const STRETCH = { N: 1 << 14, r: 8, p: 1 };

/** A secret, and the separate keys that each kind of mask derives from it. */
export class MaskKey {
  private readonly master: Buffer;
  private readonly ciphers = new Map<string, Cipher>();

  constructor(secret: string) {
    this.master = scryptSync(secret, 'kinset mask key', 32, STRETCH);
  }

  derive(purpose: string): Buffer {
    return createHmac('sha256', this.master).update(purpose).digest();
  }

  get fingerprint(): string {
    return this.derive('fingerprint').toString('hex', 0, 8);
  }

  cipher(purpose: string): Cipher {
    const cipher = this.ciphers.get(purpose) ?? new Cipher(this.derive(`cipher ${purpose}`));
    this.ciphers.set(purpose, cipher);
    return cipher;
  }

  hash(purpose: string): KeyedHash {
    return new KeyedHash(this.derive(`hash ${purpose}`));
  }
}

const keyFilePath = (): string => homePath('mask.key');

/** The file appears whole or not at all, so two runs that start together end up with the same key. */
function generateKeyFile(path: string): void {
  const draft = `${path}.${process.pid}`;
  try {
    mkdirSync(homePath(), { recursive: true, mode: 0o700 });
    writeFileSync(draft, `${randomBytes(32).toString('hex')}\n`, { mode: 0o600, flush: true });
    linkSync(draft, path);
  } catch (error) {
    if (codeOf(error) !== 'EEXIST') throw fileError('create the mask key', path, error);
  } finally {
    rmSync(draft, { force: true });
  }
}

function usersSecret(): string {
  const given = process.env.KINSET_MASK_KEY;
  if (given === '')
    throw new KinsetError('KINSET_MASK_KEY is set, but empty. Give it the secret, or unset it.');
  if (given !== undefined) return given;
  const path = keyFilePath();
  if (!existsSync(path)) generateKeyFile(path);
  const secret = readTextFile(path).trim();
  if (secret === '')
    throw new KinsetError(`${path} is empty. Put the key back, or delete it to get a new one.`);
  return secret;
}

const keys = new Map<string, MaskKey>();

/** By default the user's own, which is generated when it is first needed. */
export function maskKey(secret = usersSecret()): MaskKey {
  const key = keys.get(secret) ?? new MaskKey(secret);
  keys.set(secret, key);
  return key;
}
