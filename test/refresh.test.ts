import { join } from 'node:path';
import request from 'supertest';
import { describe, expect, it, vi } from 'vitest';
import { loadModel, saveModel, trainModel } from '#detector';
import { simulateSource } from '#simulator';
import { getJson, simulatedCutouts, upload, uploadAll } from './support/cutouts.js';
import { PATIENTLY, startMonitor } from './support/monitor.js';
import { scratchFolder } from './support/scratch.js';

const cutouts = simulatedCutouts(1500);
const shipped = (await loadModel()).id;
let probes = 0;

/** The model that scores a new cutout. */
async function modelInUse(url: string) {
  const response = await upload(url, { id: `probe-${probes++}`, fits: cutouts[0].fits });
  return (await getJson(`${url}/api/sources/${(await response.json()).observationId}`)).model;
}

async function withMonitor<T>(settings: Record<string, unknown>, use: (url: string) => Promise<T>) {
  const monitor = await startMonitor(settings);
  return use(monitor.url).finally(() => monitor.close());
}

describe('the model of a running monitor', () => {
  it('refreshes when enough is new, rolls back, stays there over a restart, and resumes', async () => {
    const settings = { data: scratchFolder(), refreshInterval: 0.2, refreshMinSources: 1200 };
    const refreshed = await withMonitor(settings, async (url) => {
      await uploadAll(url, cutouts.slice(0, 1100));
      expect(await modelInUse(url)).toBe(shipped);
      await uploadAll(url, cutouts.slice(1100, 1200));
      await vi.waitUntil(
        async () => (await getJson(`${url}/api/status`)).model !== shipped,
        PATIENTLY,
      );
      return modelInUse(url);
    });
    expect(refreshed).not.toBe(shipped);

    await withMonitor(settings, async (url) => {
      expect(await modelInUse(url)).toBe(refreshed);
      await request(url).post('/api/models/unknown/activate').expect(404);
      await request(url)
        .post(`/api/models/${shipped}/activate`)
        .expect(200, { model: shipped, pinned: true });
      expect(await modelInUse(url)).toBe(shipped);
    });

    await withMonitor({ ...settings, refreshMinSources: 1 }, async (url) => {
      await uploadAll(url, cutouts.slice(1200));
      await request(url).post('/api/models/refresh').expect(409);
      expect(await modelInUse(url)).toBe(shipped);
      expect((await getJson(`${url}/api/models`)).items).toMatchObject([
        { id: refreshed, status: 'inactive' },
        { id: shipped, status: 'active' },
      ]);
      await request(url).post('/api/models/resume').expect(200);
      await vi.waitUntil(async () => (await modelInUse(url)) !== shipped, PATIENTLY);
    });
  });

  it('says why a refresh is held back, and keeps the model', async () => {
    await withMonitor({}, async (url) => {
      await uploadAll(url, cutouts.slice(0, 20));
      const { body } = await request(url).post('/api/models/refresh').expect(200);
      expect(body).toMatchObject({
        accepted: false,
        reason: expect.stringMatching(/\d+ .*sources/),
      });
      expect(await modelInUse(url)).toBe(shipped);
    });
  });

  it('takes a new --model at a restart, and keeps it when the flag is left out', async () => {
    const data = scratchFolder();
    const images = Array.from({ length: 120 }, (_, seed) => ({
      id: `${seed}`,
      image: simulateSource({ shape: 'frii', seed }),
    }));
    const own = trainModel(new Map([['frii', images]]), { recipe: 'paper', seed: 1 });
    const model = join(scratchFolder(), 'own.model');
    await saveModel(own, model);

    expect(await withMonitor({ data }, modelInUse)).toBe(shipped);
    expect(await withMonitor({ data, model }, modelInUse)).toBe(own.id);
    expect(await withMonitor({ data }, modelInUse)).toBe(own.id);
  });
});
