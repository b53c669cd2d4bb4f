import { createRequire } from 'node:module';

/** Loads a package only now, and from outside the bundle. */
export const loadModule = createRequire(import.meta.url);
