// Installs the package outside the checkout, as users do, and tries it: `npm run check:install`.
// The tarball is of the current build. The git install and the image are of HEAD, built from nothing.
import assert from 'node:assert/strict';
import { copyFile, mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { packageFile } from '#common';
import { simulateSurvey } from '#simulator';
import { buildImageFiles } from './dockerfile.js';
import { run, step } from './run.js';
import { catchTelemetry } from './telemetry.js';
import { tryCommands } from './try-commands.js';

const CUTOUT_COUNT = 120;
const NPM_QUIETLY = ['--prefer-offline', '--no-audit', '--no-fund'];
const NEEDED = [
  /\.wasm$/,
  /released\/.*\.avsc$/,
  /\.model$/,
  /^dist\/web\/index\.html$/,
  /index\.d\.ts$/,
];
const UNWANTED =
  /\.test\.|\/testing\/|^(dist\/)?(test|bench|scripts|examples|deploy)\/|(?<!\.d)\.ts$/;

async function writeCutouts(folder: string): Promise<string[]> {
  await mkdir(folder);
  const survey = simulateSurvey({ seed: 1, mix: { fri: 1, frii: 1 } });
  const files = Array.from({ length: CUTOUT_COUNT }, (_, n) => join(folder, `${n}.fits`));
  for (const file of files) await writeFile(file, survey.next().value.fits);
  return files;
}

async function pack(folder: string): Promise<string> {
  const args = ['pack', '--json', '--ignore-scripts', '--pack-destination', folder];
  const [{ filename, files }] = JSON.parse(await run('npm', args, packageFile())) as {
    filename: string;
    files: { path: string }[];
  }[];
  const paths = files.map(({ path }) => path);
  assert.deepEqual(
    NEEDED.filter((pattern) => !paths.some((path) => pattern.test(path))),
    [],
  );
  assert.deepEqual(
    paths.filter((path) => UNWANTED.test(path)),
    [],
  );
  return join(folder, filename);
}

async function installInProject(tarball: string, project: string): Promise<void> {
  await mkdir(project);
  await writeFile(join(project, 'package.json'), '{ "private": true, "type": "module" }');
  await run('npm', ['install', ...NPM_QUIETLY, tarball], project);
}

/** Compiles the example against the installed types, which are checked too, and runs it. */
async function tryExample(project: string, folder: string, file: string): Promise<void> {
  await copyFile(packageFile('examples', 'train-and-score.ts'), join(project, 'example.ts'));
  const options = ['--strict', '--module', 'nodenext', '--target', 'es2023', '--types', 'node'];
  const typeRoots = ['--typeRoots', packageFile('node_modules', '@types')];
  const tsc = packageFile('node_modules', 'typescript', 'bin', 'tsc');
  await run(process.execPath, [tsc, ...options, ...typeRoots, 'example.ts'], project);
  const printed = await run(process.execPath, ['example.js', folder, 'own.model', file], project);
  assert.match(printed, /"rarity":[\d.]+/);
}

async function installFromGit(prefix: string): Promise<void> {
  await mkdir(prefix);
  const url = `git+${pathToFileURL(packageFile()).href}`;
  const global = ['--global', '--install-links', '--prefix', prefix];
  await run('npm', ['install', ...NPM_QUIETLY, ...global, url], prefix);
}

const scratch = await mkdtemp(join(tmpdir(), 'oddlobe-install-'));
const [cutouts, project, prefix, image] = ['cutouts', 'project', 'prefix', 'image'].map((name) =>
  join(scratch, name),
);
const telemetry = await catchTelemetry();
try {
  const [file] = await writeCutouts(cutouts);
  const fromTarball = async (): Promise<void> => {
    const tarball = await step('pack', () => pack(scratch));
    await step('install the tarball in a project', () => installInProject(tarball, project));
    const oddlobe = join(project, 'node_modules/.bin/oddlobe');
    await step('run it from the project', () => tryCommands(oddlobe, file, project));
    await step('the typed example', () => tryExample(project, cutouts, file));
  };
  const fromGit = async (): Promise<void> => {
    await step('install globally from git', () => installFromGit(prefix));
    await step('run it from there', () => tryCommands(join(prefix, 'bin/oddlobe'), file, prefix));
  };
  const fromDockerfile = async (): Promise<void> => {
    const oddlobe = await step("the Dockerfile's build stage", () => buildImageFiles(image));
    await step("run the image's files", () => tryCommands(oddlobe, file, image));
  };
  // All must have ended before their folders are removed.
  const outcomes = await Promise.allSettled([fromTarball(), fromGit(), fromDockerfile()]);
  for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
  assert.equal(telemetry.reportCount(), 0, 'an install script sent telemetry');
} finally {
  await rm(scratch, { recursive: true, force: true });
}
