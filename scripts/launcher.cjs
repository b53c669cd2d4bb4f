#!/usr/bin/env node
// Runs the bundle of its own name. V8's cache of it spares most of the start-up, but suits only the Node that made it.
const { existsSync, readFileSync } = require('node:fs');
const { pathToFileURL } = require('node:url');
const { Script } = require('node:vm');

const [bundle, cache] = ['.bundle.js', `.${process.version}-${process.arch}.cache`].map((ending) =>
  __filename.replace(/\.cjs$/, ending),
);
const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
const script = new Script(readFileSync(bundle, 'latin1'), { filename: bundle, cachedData });
module.exports = { script, cache };
script.runInThisContext()(require, pathToFileURL(__filename).href);
