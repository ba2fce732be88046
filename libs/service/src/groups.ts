import type { ConsumeOptions } from '#transport';

const MIB = 1024 * 1024;

// The bounds on what is in flight are what keeps memory flat under any backlog.

/** A scorer takes on work by its size, so that a small one drains as quickly as a large one. */
export const scorerGroup = (workers: number): ConsumeOptions => ({
  group: 'oddlobe-scorer',
  topics: ['cutouts', 'input'],
  maxInFlight: 256 * workers,
  maxInFlightBytes: 64 * MIB,
});

export const ARCHIVE_GROUP: ConsumeOptions = {
  group: 'oddlobe-archive',
  topics: ['scores', 'alerts', 'rejects'],
  maxInFlight: 4096,
  maxInFlightBytes: 64 * MIB,
};
