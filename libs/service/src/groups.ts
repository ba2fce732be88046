import type { ConsumeOptions } from '#transport';

const MIB = 1024 * 1024;

// The bounds on what is in flight are what keeps memory flat under any backlog.

export const SCORER_GROUP: ConsumeOptions = {
  group: 'oddlobe-scorer',
  topics: ['cutouts'],
  maxInFlight: 512,
  maxInFlightBytes: 64 * MIB,
};

export const ARCHIVE_GROUP: ConsumeOptions = {
  group: 'oddlobe-archive',
  topics: ['scores', 'alerts', 'rejects'],
  maxInFlight: 4096,
  maxInFlightBytes: 64 * MIB,
};
