import { readFileSync } from 'fs';
import { shippedPath } from './locations';

interface Memory {
  buffer: ArrayBuffer;
  grow(pages: number): number;
}

/** The part of the global that kinset uses. Node's types leave it to the browser's. */
declare const WebAssembly: {
  Memory: new (size: { initial: number }) => Memory;
  Module: new (bytes: Buffer) => object;
  Instance: new (module: object) => { exports: { memory: Memory } };
};

const PAGE = 1 << 16;

/** Each memory reserves gigabytes of addresses, which `ulimit -v` may refuse. */
function ifAllowed<T>(allocate: () => T): T | undefined {
  try {
    return allocate();
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

/** Bytes that start on a page of memory where that can be had. No other allocation in Node promises it. */
export function alignedBytes(length: number): Buffer {
  const memory = ifAllowed(() => new WebAssembly.Memory({ initial: Math.ceil(length / PAGE) }));
  return memory ? Buffer.from(memory.buffer) : Buffer.allocUnsafe(length);
}

/** What one of the programs in kernels/ exports, with so much memory. */
export function loadKernel(name: string, length: number): { exports: object; memory: Buffer } | undefined {
  const module = new WebAssembly.Module(readFileSync(shippedPath('dist', `${name}.wasm`)));
  return ifAllowed(() => {
    const { exports } = new WebAssembly.Instance(module);
    exports.memory.grow(Math.ceil(length / PAGE));
    return { exports, memory: Buffer.from(exports.memory.buffer) };
  });
}
