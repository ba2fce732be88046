import type { LayoutReport } from './layout.worker.js';
import workerUrl from './layout.worker.js?worker&url';

interface TrustedTypes {
  createPolicy(
    name: string,
    rules: { createScriptURL(): string },
  ): { createScriptURL(url: string): string };
}

/** The page's policy lets no text become a script's address. This one is fixed when it is built. */
const policy = (window as { trustedTypes?: TrustedTypes }).trustedTypes?.createPolicy(
  'map-worker',
  {
    createScriptURL: () => workerUrl,
  },
);

/** Places descriptors on a plane with UMAP, in a worker, so that the page stays responsive. */
export function layOut(
  descriptors: number[][],
  onProgress: (share: number) => void,
  signal: AbortSignal,
): Promise<number[][]> {
  const worker = new Worker(policy?.createScriptURL(workerUrl) ?? workerUrl, { type: 'module' });
  return new Promise<number[][]>((resolve, reject) => {
    signal.addEventListener('abort', () => reject(new Error('The map is no longer wanted.')));
    worker.onerror = ({ message }) =>
      reject(new Error(message || 'The map could not be laid out.'));
    worker.onmessage = ({ data }: MessageEvent<LayoutReport>) =>
      'places' in data ? resolve(data.places) : onProgress(data.progress);
    worker.postMessage(descriptors);
  }).finally(() => worker.terminate());
}
