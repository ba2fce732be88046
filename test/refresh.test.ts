import { join } from 'node:path';
import request from 'supertest';
import { describe, expect, it, vi } from 'vitest';
import { loadModel } from '#detector';
import { runCli } from './support/cli.js';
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

  it('refreshes for a label alone, and again when the label is removed', async () => {
    await withMonitor({ refreshInterval: 0.05, refreshMinSources: 1000 }, async (url) => {
      const { observationId } = await (await upload(url, cutouts[0])).json();
      const refreshes = async () => {
        const metrics = await (await fetch(`${url}/metrics`)).text();
        return Number(/^oddlobe_refreshes_total\{.*\} (\d+)/m.exec(metrics)?.[1] ?? 0);
      };
      const label = `/api/sources/${observationId}/label`;
      expect(await refreshes()).toBe(0);
      await request(url).put(label).send({ label: 'artefact' }).expect(200);
      await vi.waitUntil(async () => (await refreshes()) === 1, PATIENTLY);
      await request(url).delete(label).expect(200);
      await vi.waitUntil(async () => (await refreshes()) === 2, PATIENTLY);
    });
  });

  it('says why it cannot retrain on a small history', async () => {
    await withMonitor({}, async (url) => {
      await uploadAll(url, cutouts.slice(0, 3));
      await request(url).post('/api/models/retrain?recipe=none').expect(400);
      const { code, stderr } = await runCli(['model', 'retrain', '--url', url]);
      expect(stderr).toContain('the live model stays: the history has 3 sources to learn from');
      expect(code).toBe(1);
    });
  });
});

describe('a --model of another filter bank', () => {
  const model = join(import.meta.dirname, 'fixtures', 'model-v1', 'survey.model');
  const statusOf = (url: string) => getJson(`${url}/api/status`);

  it('is taken once: it stays without the flag, and a rollback holds with it', async () => {
    const data = scratchFolder();
    const own = (await loadModel(model)).id;
    expect(await withMonitor({ data }, modelInUse)).toBe(shipped);
    expect(await withMonitor({ data, model }, modelInUse)).toBe(own);
    await withMonitor({ data }, async (url) => {
      expect(await modelInUse(url)).toBe(own);
      await request(url).post(`/api/models/${shipped}/activate`).expect(200);
    });
    expect(await withMonitor({ data, model }, statusOf)).toMatchObject({
      model: shipped,
      pinned: true,
    });
  });

  it('offers to describe the history again, and alerts on old sources when asked', async () => {
    const data = scratchFolder();
    const stored = async (url: string) => (await getJson(`${url}/api/sources?order=newest`)).items;
    const before = await withMonitor({ data, alertRate: 1e-6 }, async (url) => {
      await uploadAll(url, cutouts.slice(0, 30));
      return stored(url);
    });

    await withMonitor({ data, model, alertRate: 0.9 }, async (url) => {
      expect(await statusOf(url)).toMatchObject({
        otherBankSources: 30,
        redescribing: null,
        warnings: [expect.stringContaining('oddlobe model redescribe')],
      });
      const { code, stderr } = await runCli(['model', 'redescribe', '--send-alerts', '--url', url]);
      expect(code, stderr).toBe(0);
      expect(await statusOf(url)).toMatchObject({ otherBankSources: 0, warnings: [], sources: 30 });

      const after: { observationId: string; alert: boolean; model: string }[] = await stored(url);
      expect(new Set(after.map((row) => row.model))).toEqual(
        new Set([(await loadModel(model)).id]),
      );
      const late = after.filter((row, i) => row.alert && !before[i].alert);
      expect(late.length).toBeGreaterThan(0);
      const { items } = await getJson(`${url}/api/alerts`);
      expect(items.map((alert: { alertId: string }) => alert.alertId).sort()).toEqual(
        after.flatMap((row) => (row.alert ? row.observationId : [])).sort(),
      );
    });
  });
});
