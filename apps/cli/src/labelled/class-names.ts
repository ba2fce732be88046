import { InvalidArgumentError } from 'commander';

/** Parses `FRI,FRII`. A flag that is given twice adds to its list. */
export function parseClassNames(text: string, earlier: string[] = []): string[] {
  const names = text.split(',').map((name) => name.trim());
  if (names.includes('')) throw new InvalidArgumentError('Expected folder names such as FRI,FRII.');
  return [...new Set([...earlier, ...names])];
}
