import type { IllustrationJson, PageSettings, PreviewJson } from '#archive/page';
import type {
  DescriptorSample,
  LabelChange,
  LabelRow,
  ModelRow,
  Overview,
  Page,
  RejectRow,
  SimilarRow,
  SourceDetail,
  SourceRow,
  Trial,
} from '#history/shapes';
import type { Status } from '#archive/status';
import { queryString } from '../routing/address.js';
import { request } from './request.js';

export type Review = Omit<LabelRow, 'labelledAt'>;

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

export const getMapSample = (query: Query, signal: AbortSignal): Promise<DescriptorSample> =>
  get('map', query, signal);

export const getPageSettings = (signal: AbortSignal): Promise<PageSettings> =>
  request('page/settings', { signal });

export const getIllustration = (
  observationId: string,
  signal: AbortSignal,
): Promise<IllustrationJson> => request(`page/pictures/${observationId}/illustration`, { signal });

export const patchReview = (observationId: string, change: Partial<Review>): Promise<LabelChange> =>
  request(`api/sources/${observationId}/label`, {
    method: 'PATCH',
    headers: { 'Content-Type': 'application/json' },
    body: JSON.stringify(change),
  });

const postFile = <Body>(
  path: string,
  file: Blob,
  query: Query,
  signal?: AbortSignal,
): Promise<Body> =>
  request(`${path}${queryString(query)}`, {
    method: 'POST',
    headers: { 'Content-Type': 'application/octet-stream' },
    body: file,
    signal,
  });

export const scoreFile = (file: Blob, query: Query, signal: AbortSignal): Promise<Trial> =>
  postFile('api/score', file, query, signal);

export const previewFile = (file: Blob, query: Query, signal: AbortSignal): Promise<PreviewJson> =>
  postFile('page/preview', file, query, signal);

export const storeFile = (file: Blob, query: Query): Promise<{ observationId: string }> =>
  postFile('api/cutouts', file, query);

export const exportLink = (query: Query): string => `api/export${queryString(query)}`;

export const fitsLink = (observationId: string): string => `api/sources/${observationId}/fits`;
