/** The page imports this file alone, so it must need nothing of Node. */
export const messageOf = (error: unknown): string =>
  error instanceof Error ? error.message : String(error);
