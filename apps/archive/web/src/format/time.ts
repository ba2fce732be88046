/** `2031-05-17 22:04:09`, in UTC as everywhere on the page. */
export const formatTime = (time: string | number): string =>
  new Date(time).toISOString().slice(0, 19).replace('T', ' ');

const UNITS = [
  ['d', 86_400],
  ['h', 3600],
  ['min', 60],
  ['s', 1],
] as const;

export function formatDuration(seconds: number): string {
  const [unit, size] = UNITS.find(([, size]) => seconds >= size) ?? ['s', 1];
  return `${Math.round(seconds / size)} ${unit}`;
}

const dayAndMonth = new Intl.DateTimeFormat('en-GB', {
  day: 'numeric',
  month: 'short',
  timeZone: 'UTC',
});

/** A tick on a time axis, as short as its roundness allows. */
export function formatTimeTick(time: Date): string {
  const [, clock] = formatTime(time.getTime()).split(' ');
  if (clock === '00:00:00') return dayAndMonth.format(time);
  return clock.endsWith(':00') ? clock.slice(0, 5) : clock;
}
