import { randomLcg } from 'd3-random';
import { UMAP } from 'umap-js';

/** How far the work has come, from 0 to 1, and at the end a place for each descriptor. */
export type LayoutReport = { progress: number } | { places: number[][] };

/** UMAP's own default. */
const NEIGHBOURS = 15;
/** Wider than UMAP's default, so that a pointer can tell the dots of a clump apart. */
const LEAST_DISTANCE = 0.4;
const EPOCHS = 300;
const EPOCHS_PER_REPORT = 15;

const report = (message: LayoutReport): void => postMessage(message);

addEventListener('message', ({ data: descriptors }: MessageEvent<number[][]>) => {
  const umap = new UMAP({
    nNeighbors: Math.min(NEIGHBOURS, descriptors.length - 1),
    minDist: LEAST_DISTANCE,
    nEpochs: EPOCHS,
    // Seeded, so that the same sources give the same map.
    random: randomLcg(1),
  });
  const epochs = umap.initializeFit(descriptors);
  for (let epoch = 0; epoch < epochs; epoch++) {
    umap.step();
    if (epoch % EPOCHS_PER_REPORT === 0) report({ progress: epoch / epochs });
  }
  report({ places: umap.getEmbedding() });
});
