// An address can be typed or cut short, so a value that makes no sense counts as absent.

export const choiceParam = <Choice extends string>(
  text: string | undefined,
  choices: readonly Choice[],
): Choice | undefined => choices.find((choice) => choice === text);

export function numberParam(
  text: string | undefined,
  least: number,
  most: number,
): number | undefined {
  const value = text?.trim() ? Number(text) : NaN;
  return value >= least && value <= most ? value : undefined;
}

export function timeParam(text: string | undefined): string | undefined {
  if (!text || !/^\d{4}-\d\d-\d\d(T[\d:.]+Z)?$/.test(text)) return undefined;
  const time = new Date(text);
  return Number.isNaN(time.getTime()) ? undefined : time.toISOString();
}
