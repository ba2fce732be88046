/** How many numbers make a position in each order. */
const POSITION_LENGTHS = { newest: 1, oldest: 1, rarity: 3, review: 3, interesting: 3 };

type Order = keyof typeof POSITION_LENGTHS;

export function encodeCursor(order: Order, position: readonly number[]): string {
  return Buffer.from([order, ...position].join(' ')).toString('base64url');
}

const wordsOf = (cursor: string): string[] =>
  Buffer.from(cursor, 'base64url').toString().split(' ');

export const positionOf = (cursor: string): number[] => wordsOf(cursor).slice(1).map(Number);

export function cursorFits({
  cursor,
  order = 'newest',
}: {
  cursor?: string;
  order?: Order;
}): boolean {
  if (cursor === undefined) return true;
  const position = positionOf(cursor);
  return (
    wordsOf(cursor)[0] === order &&
    position.length === POSITION_LENGTHS[order] &&
    position.every(Number.isFinite)
  );
}
