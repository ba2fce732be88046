/* eslint-disable @typescript-eslint/no-unsafe-declaration-merging, @typescript-eslint/no-empty-object-type
   -- Nest injects by class, so the logger's type needs a class of the same name. */
import { destination, type Logger, pino, stdTimeFunctions } from 'pino';
import type { Settings } from './settings.js';

export interface Log extends Logger {}
export abstract class Log {}

const STDERR = 2;

/** One JSON object a line, on stderr. */
export function createLog({ logLevel, role }: Settings): Log {
  return pino(
    {
      level: logLevel,
      base: { role, pid: process.pid },
      timestamp: stdTimeFunctions.isoTime,
      formatters: { level: (level) => ({ level }) },
    },
    // A log on the disk that has just filled up must not take the service with it.
    destination({ dest: STDERR, sync: true, maxLength: 1 << 20 }).on('error', () => undefined),
  );
}
