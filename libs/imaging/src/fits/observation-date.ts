import type { Header } from './header.js';

const ISO = /^(\d{4})-?(\d\d)-?(\d\d)(?:[T ](\d\d:\d\d:\d\d)(\.\d{1,3})?\d*Z?)?$/;
/** The standard reserves DD/MM/YY for the twentieth century. */
const DAY_FIRST = /^(\d\d)\/(\d\d)\/(\d\d)$/;

/** DATE-OBS, or undefined when it is absent or no date. */
export function readObservationDate(header: Header): Date | undefined {
  const parts = ISO.exec(header.text('DATE-OBS')?.replace(DAY_FIRST, '19$3-$2-$1') ?? '');
  if (!parts) return undefined;
  const [, year, month, day, time = '00:00:00', fraction = ''] = parts;
  const date = new Date(`${year}-${month}-${day}T${time}${fraction}Z`);
  return date.getUTCDate() === Number(day) ? date : undefined;
}
