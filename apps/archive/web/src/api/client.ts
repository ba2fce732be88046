import type {
  Label,
  LabelChange,
  ModelRow,
  Overview,
  Page,
  RejectRow,
  SimilarRow,
  SourceDetail,
  SourceRow,
} from '#history/shapes';
import type { Status } from '../../../src/status/status.js';
import { queryString } from '../routing/address.js';
import { request } from './request.js';

export interface Review {
  label: Label;
  note: string;
}

type Query = Record<string, string | number | boolean | undefined>;

const get = <Body>(path: string, query: Query, signal?: AbortSignal): Promise<Body> =>
  request(`api/${path}${queryString(query)}`, { signal });

export const getStatus = (): Promise<Status> => get('status', {});

export const getSources = (query: Query, signal?: AbortSignal): Promise<Page<SourceRow>> =>
  get('sources', query, signal);

export const getSource = (observationId: string, signal: AbortSignal): Promise<SourceDetail> =>
  get(`sources/${observationId}`, {}, signal);

export const getSimilar = (
  observationId: string,
  query: Query,
  signal: AbortSignal,
): Promise<{ items: SimilarRow[] }> => get(`sources/${observationId}/similar`, query, signal);

export const getOverview = (query: Query, signal: AbortSignal): Promise<Overview> =>
  get('overview', query, signal);

export const getRejects = (query: Query, signal: AbortSignal): Promise<Page<RejectRow>> =>
  get('rejects', query, signal);

export const getModels = (signal: AbortSignal): Promise<{ items: ModelRow[] }> =>
  get('models', {}, signal);

/** Null removes the label. */
export const putReview = (observationId: string, review: Review | null): Promise<LabelChange> =>
  request(
    `api/sources/${observationId}/label`,
    review
      ? {
          method: 'PUT',
          headers: { 'Content-Type': 'application/json' },
          body: JSON.stringify({ label: review.label, note: review.note }),
        }
      : { method: 'DELETE' },
  );

export const fitsLink = (observationId: string): string => `api/sources/${observationId}/fits`;
