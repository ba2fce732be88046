export class InvalidCursorError extends Error {
  constructor() {
    super('cursor: Expected the `next` of a page in the same order');
  }
}

export function encodeCursor(order: string, position: readonly number[]): string {
  return Buffer.from([order, ...position].join(' ')).toString('base64url');
}

export function decodeCursor(cursor: string, order: string, length: number): number[] {
  const [itsOrder, ...texts] = Buffer.from(cursor, 'base64url').toString().split(' ');
  const position = texts.map(Number);
  if (itsOrder !== order || position.length !== length || !position.every(Number.isFinite)) {
    throw new InvalidCursorError();
  }
  return position;
}
