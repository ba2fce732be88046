import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { Arena } from './arena.js';

export interface Instance<Functions> {
  readonly run: Functions;
  readonly arena: Arena;
}

const compiled = new Map<string, WebAssembly.Module>();

/**
 * A library's WebAssembly with a memory of its own. The garbage collector frees that memory with
 * the object that holds it, so there is nothing to dispose of.
 */
export function instantiate<Functions>(library: string): Instance<Functions> {
  const module = compiled.get(library) ?? compile(library);
  compiled.set(library, module);
  const { exports } = new WebAssembly.Instance(module);
  return { run: exports as Functions, arena: new Arena(exports.memory as WebAssembly.Memory) };
}

function compile(library: string): WebAssembly.Module {
  const root = dirname(createRequire(import.meta.url).resolve('#package.json'));
  return new WebAssembly.Module(readFileSync(join(root, 'dist', 'wasm', `${library}.wasm`)));
}
