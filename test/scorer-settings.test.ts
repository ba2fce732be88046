import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { readImage, writeFits } from '#imaging';
import { type Cutout, encodeCutout, joinMessages } from '#messages';
import { bareCutout } from '../libs/messages/src/testing/samples.js';
import { runCli } from './support/cli.js';
import { getJson, simulatedCutouts } from './support/cutouts.js';
import { spawnMonitorForTest, startMonitor } from './support/monitor.js';
import { scratchFolder } from './support/scratch.js';

const [{ fits }] = simulatedCutouts(1, { mix: { frii: 1 } });

function write(name: string, text: string) {
  const file = join(scratchFolder(), name);
  writeFileSync(file, text);
  return file;
}

/** Sends one cutout to an embedded monitor, and answers with what it stored. */
async function stored(url: string, fields: Partial<Cutout>) {
  const body = new Uint8Array(joinMessages([encodeCutout({ ...bareCutout, ...fields })]));
  const response = await fetch(`${url}/api/cutouts/batch`, { method: 'POST', body });
  const { observationIds } = await response.json();
  return getJson(`${url}/api/sources/${observationIds[0]}`);
}

it('matches a source against every --known catalogue', async () => {
  const { ra, dec } = (await readImage(fits)).centre!;
  const near = write(
    'wings.csv',
    `name,ra,dec\nnear,${ra},${dec + 2 / 3600}\nfar,${ra},${dec + 1}\n`,
  );
  const exact = write('clusters.csv', `name,ra,dec\nexact,${ra},${dec}\n`);
  const { url } = await spawnMonitorForTest([
    '--data',
    scratchFolder(),
    '--known',
    near,
    '--known',
    exact,
  ]);
  expect((await stored(url, { image: fits })).matches).toEqual([
    { catalogue: 'clusters', name: 'exact', separationArcsec: 0 },
    { catalogue: 'wings', name: 'near', separationArcsec: 2 },
  ]);
});

it('takes the beam from the image, else from its sender, else from --beam', async () => {
  const monitor = await startMonitor({ beam: 6 });
  onTestFinished(() => monitor.close());
  const { beamArcsec, beamFrom, beamShape, ...beamless } = await readImage(fits);
  const image = writeFits(beamless);

  const [own, senders, operators] = await Promise.all([
    stored(monitor.url, { id: 'own', image: fits, beamArcsec: 7 }),
    stored(monitor.url, { id: 'sender', image, beamArcsec: 7, noise: 2e-4 }),
    stored(monitor.url, { id: 'operator', image }),
  ]);
  expect(own).toMatchObject({ beamFrom: 'header', beamArcsec: expect.closeTo(beamArcsec!) });
  expect(senders).toMatchObject({ beamFrom: 'given', beamArcsec: 7, noise: 2e-4 });
  expect(operators).toMatchObject({ beamFrom: 'given', beamArcsec: 6 });
});

it("finds nothing where the sender's position is blank sky", async () => {
  const monitor = await startMonitor();
  onTestFinished(() => monitor.close());
  const { ra, dec } = (await readImage(fits)).centre!;
  expect(await stored(monitor.url, { id: 'on', image: fits, ra, dec })).toMatchObject({
    status: 'scored',
    fluxJy: expect.any(Number),
    sizeArcsec: expect.any(Number),
  });
  expect(
    await stored(monitor.url, { id: 'off', image: fits, ra, dec: dec + 110 / 3600 }),
  ).toMatchObject({
    status: 'empty',
    reason: expect.any(String),
  });
});

it('does not start with an input map that it cannot read', async () => {
  const map = write('map.yaml', 'id: candid\nimage: stamp\ntime: candidate.jd\n');
  const flags = ['--role', 'scorer', '--brokers', '127.0.0.1:1', '--input-topic', 'ztf'];
  const { code, stderr } = await runCli(['serve', ...flags, '--input-map', map]);
  expect({ code, stderr }).toEqual({
    code: 2,
    stderr: expect.stringContaining(`${map}, line 3: unknown setting "time"`),
  });
});
