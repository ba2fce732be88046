import { readFileSync } from 'node:fs';
import type { FilterBank } from '#cosfire';
import { loadModel, trainModel, type Model } from '#detector';
import { readImage, type SkyImage } from '#imaging';
import { cutoutFiles, realData } from './data.js';

export function readCutouts(split: Parameters<typeof cutoutFiles>[0]): Promise<SkyImage[]> {
  return Promise.all(cutoutFiles(split).map((file) => readImage(readFileSync(file))));
}

/** The paper's recipe with the filters that reference.py times, and the shipped model. */
export async function bothModels(): Promise<{ paper: Model; default: Model }> {
  const bank = readFileSync(realData('reference', 'filters.json'), 'utf8');
  const { filters } = JSON.parse(bank) as Pick<FilterBank, 'filters'>;
  const images = (await readCutouts('train')).map((image, index) => ({ id: String(index), image }));
  const paper = trainModel(new Map([['normal', images]]), { recipe: 'paper', seed: 1, filters });
  return { paper, default: await loadModel() };
}
