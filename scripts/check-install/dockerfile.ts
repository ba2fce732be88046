import assert from 'node:assert/strict';
import { mkdir, readFile, rename, rm } from 'node:fs/promises';
import { join, relative } from 'node:path';
import { packageFile } from '#common';
import { run } from './run.js';

/**
 * Runs the Dockerfile's build stage with no container engine: its own COPY and RUN lines, on what
 * .dockerignore lets in from a fresh clone. Resolves with the command that the last stage would have.
 */
export async function buildImageFiles(folder: string): Promise<string> {
  const [clone, context, build, image] = ['clone', 'context', 'build', 'image'].map((name) =>
    join(folder, name),
  );
  for (const path of [context, build]) await mkdir(path, { recursive: true });
  await run('git', ['clone', '--quiet', packageFile(), clone], folder);
  const read = (file: string): Promise<string> => readFile(join(clone, file), 'utf8');

  const admitted = (await read('.dockerignore')).match(/(?<=^!).+/gm) ?? [];
  await run('sh', ['-c', `cp -R --parents ${admitted.join(' ')} "$0"`, context], clone);

  const dockerfile = (await read('deploy/Dockerfile')).replaceAll('\\\n', '');
  const [, buildStage, lastStage] = dockerfile.split(/^FROM .*$/m);
  for (const [, instruction, rest] of buildStage.matchAll(/^([A-Z]+) (.*)$/gm)) {
    if (instruction === 'RUN') await run('sh', ['-c', rest], build);
    else if (instruction === 'COPY') await copy(rest.split(' '), context, build);
    else assert.equal(instruction, 'WORKDIR', `this check cannot follow ${instruction}`);
  }

  const [, workdir] = /^WORKDIR (\S+)/m.exec(buildStage)!;
  const [, built, home] = /^COPY --from=build (\S+) (\S+)/m.exec(lastStage)!;
  const [, command] = /ln -s (\S+)/.exec(lastStage)!;
  await rename(join(build, relative(workdir, built)), image);
  await rm(build, { recursive: true });
  return join(image, relative(home, command));
}

function copy(paths: string[], context: string, build: string): Promise<string> {
  return run('cp', ['-R', ...paths.slice(0, -1), join(build, paths[paths.length - 1])], context);
}
