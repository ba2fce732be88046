import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageFile } from '#common';

export type SchemaName = 'cutout' | 'score' | 'alert' | 'reject' | 'model' | 'heartbeat';

const folder = packageFile('schemas');

export function schemaText(name: SchemaName): string {
  return readFileSync(join(folder, `${name}.avsc`), 'utf8');
}

/** Every schema that this version or a released one writes. */
export function ownSchemaFiles(): string[] {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.avsc'))
    .map((file) => join(folder, file));
}
