import { readFile } from 'node:fs/promises';
import { z } from 'zod';
import { checkBank, type FilterTuple } from '#cosfire';
import type { Recipe } from '#detector';
import { decodeText } from '#imaging';
import { causeOf } from '../inputs/input.js';

const tuple = z.tuple([z.number(), z.number(), z.number(), z.enum(['on', 'off'])]);
const bank = z.object({ filters: z.array(z.array(tuple)).min(1) });

const LAYOUT = '{"filters": [[[rho, phi, sigma, "on" or "off"], …], …]}';

export async function readFilterFile(path: string, recipe: Recipe): Promise<FilterTuple[][]> {
  try {
    const parsed = bank.safeParse(JSON.parse(decodeText(await readFile(path)).text));
    if (!parsed.success) {
      const [issue] = parsed.error.issues;
      const place = z.core.toDotPath(issue.path) || 'the top';
      throw new Error(`at ${place}: ${issue.message}. The layout is ${LAYOUT}`);
    }
    checkBank({ settings: recipe.cosfire, filters: parsed.data.filters });
    return parsed.data.filters;
  } catch (cause) {
    const problem = `Cannot use ${path} as filters of the ${recipe.name} recipe`;
    throw new Error(`${problem}: ${causeOf(cause).replace(/\s+/g, ' ')}`, { cause });
  }
}
