import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from 'vitest';
import { runKinset } from '../support/in-terminal';
import { KEYS } from '../support/operator';

/** The sample at a scale. It is always the same, so it is kept between runs. */
export function sampleAt(scale) {
  const folder = join(tmpdir(), `kinset-bench-${process.getuid()}`);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const path = join(folder, `sample-${scale}.sqlite`);
  if (!existsSync(path)) expect(runKinset(['sample', '--scale', String(scale), '-o', path]).status).toBe(0);
  return path;
}

export function median(samples) {
  return samples.toSorted((a, b) => a - b)[Math.floor(samples.length / 2)];
}

/** Milliseconds from sending a key until the screen passes a test. */
export async function timeKey(app, key, isDone) {
  const start = performance.now();
  app.send(key);
  await app.until(isDone);
  return performance.now() - start;
}

/** Median times of page down, BOTTOM and JOIN in an open session, each until its rows are on screen. */
export async function timeMoves(app, parent, rounds = 21) {
  const times = { 'page down': [], BOTTOM: [], JOIN: [] };
  for (let round = 0; round < rounds; round++) {
    // A fresh fetch set each round, and enough pages to need the database, so that no move is served from memory alone.
    await app.command('RESORT');
    let pages = 0;
    for (let page = 0; page < 12; page++) {
      const last = app.lines[21];
      pages += await timeKey(app, KEYS.F8, () => app.lines[21] !== last);
    }
    times['page down'].push(pages / 12);
    await app.prepare('BOTTOM');
    times.BOTTOM.push(await timeKey(app, '\r', () => app.lines[21].includes('Bottom')));
    if (!parent) continue;
    await app.prepare(`JOIN ${parent}`);
    times.JOIN.push(await timeKey(app, '\r', (screen) => /\(T2\)[^]*Bottom/.test(screen)));
    await app.command('UNJOIN');
  }
  return Object.fromEntries(
    Object.entries(times)
      .filter(([, samples]) => samples.length > 0)
      .map(([name, samples]) => [name, median(samples)]),
  );
}

/** The peak resident memory of a process and its children, in MB. */
export function peakMegabytes(pid) {
  const own = Number(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) / 1024;
  const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').split(' ').filter(Boolean);
  return children.reduce((sum, child) => sum + peakMegabytes(child), own);
}

/** Prints a figure beside its target. A miss fails the run, after the other figures have been printed. */
export function report(name, figure, most, detail = '') {
  console.log(
    `${figure <= most ? 'ok  ' : 'MISS'} ${name}: ${figure.toFixed(2)} (at most ${most}) ${detail}`,
  );
  expect.soft(figure, name).toBeLessThanOrEqual(most);
}

export function reportRatio(name, ours, theirs, most) {
  report(name, ours / theirs, most, `${ours.toFixed(1)} ms against ${theirs.toFixed(1)} ms`);
}

/** The time of a program, and the peak memory of it and its children together. */
export const measured = (program, ...args) => measuredTo(0, program, ...args);

export async function measuredTo(expectedStatus, program, ...args) {
  const start = performance.now();
  const child = spawn(program, args, { stdio: ['ignore', 'pipe', 'inherit'] });
  let [megabytes, output] = [0, ''];
  child.stdout.on('data', (data) => (output += data));
  const sampler = setInterval(() => {
    try {
      megabytes = Math.max(megabytes, peakMegabytes(child.pid));
    } catch {
      // A process has just ended.
    }
  }, 50);
  const [status] = await once(child, 'close');
  clearInterval(sampler);
  expect(status, `${program} ${args[0]}`).toBe(expectedStatus);
  return { ms: performance.now() - start, megabytes, output };
}
