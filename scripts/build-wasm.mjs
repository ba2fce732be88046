// Compiles each library's assembly/index.ts to dist/wasm/NAME.wasm. Arguments pick libraries.
import { existsSync, readdirSync } from 'node:fs';
import asc from 'assemblyscript/asc';

// Memory comes from the arena of libs/wasm, so there is no collector, and a list has no length to check.
const FLAGS = ['-O3', '--enable', 'simd', '--runtime', 'stub', '--noAssert', '--debug'];
FLAGS.push('--uncheckedBehavior', 'always');
// AS112 warns of vectors passed to JavaScript, but fires for those passed between files too.
FLAGS.push('--disableWarning', '112');

const entryOf = (library) => `libs/${library}/assembly/index.ts`;
const named = process.argv.slice(2);
const libraries =
  named.length > 0 ? named : readdirSync('libs').filter((name) => existsSync(entryOf(name)));

for (const library of libraries) {
  const { error } = await asc.main(
    [entryOf(library), '-o', `dist/wasm/${library}.wasm`, ...FLAGS],
    {
      stderr: process.stderr,
    },
  );
  if (error) throw error;
}
