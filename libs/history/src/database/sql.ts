export type Parameter = string | number | boolean | Date | number[] | null;

/** SQL whose values travel apart from its text, so that a user's text stays text. */
export class Sql {
  constructor(
    readonly text: string,
    readonly parameters: readonly Parameter[] = [],
  ) {}
}

/** Splices in the pieces that are SQL, and makes a parameter of everything else. */
export function sql(texts: TemplateStringsArray, ...values: (Sql | Parameter)[]): Sql {
  const pieces = values.map((value) => (value instanceof Sql ? value : new Sql('?', [value])));
  return new Sql(
    texts.reduce((text, next, i) => text + pieces[i - 1].text + next),
    pieces.flatMap((piece) => piece.parameters),
  );
}

export function joinSql(pieces: readonly Sql[], separator: string): Sql {
  return new Sql(
    pieces.map((piece) => piece.text).join(separator),
    pieces.flatMap((piece) => piece.parameters),
  );
}

/** The conditions that are given, all together. */
export function allOf(...conditions: (Sql | undefined)[]): Sql {
  const given = conditions.filter((condition) => condition !== undefined);
  return given.length === 0 ? sql`true` : joinSql(given, ' AND ');
}

/** The condition on a value, if there is one. */
export function given<T>(value: T | undefined, condition: (value: T) => Sql): Sql | undefined {
  return value === undefined ? undefined : condition(value);
}

/** Written out and not bound: thousands of parameters take longer to bind than to scan for. */
export function isAmong(column: Sql, integers: readonly number[]): Sql {
  return integers.length === 0 ? sql`false` : sql`${column} IN (${new Sql(integers.join(','))})`;
}

/** For the statements that take no parameters, such as ATTACH and CREATE VIEW. */
export function literal(text: string): Sql {
  return new Sql(`'${text.replaceAll("'", "''")}'`);
}
