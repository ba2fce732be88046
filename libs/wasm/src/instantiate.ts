import { readFileSync } from 'node:fs';
import { packageFile } from '#common';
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
  return new WebAssembly.Module(readFileSync(packageFile('dist', 'wasm', `${library}.wasm`)));
}
