import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const require = createRequire(import.meta.url);

export const manifest = require('#package.json') as Record<
  'name' | 'description' | 'version',
  string
>;

/** A file that ships with the package, found alike from the sources and from the build. */
export function packageFile(...parts: string[]): string {
  return join(dirname(require.resolve('#package.json')), ...parts);
}
