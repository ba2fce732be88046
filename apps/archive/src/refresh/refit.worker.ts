import {
  type Model,
  refreshModel,
  type RefreshOptions,
  type RefreshOutcome,
  type StoredSample,
} from '#detector';

export interface RefitTask extends RefreshOptions {
  readonly current: Model;
  readonly samples: StoredSample[];
}

export default function refit({ current, samples, ...options }: RefitTask): RefreshOutcome {
  return refreshModel(current, samples, options);
}
