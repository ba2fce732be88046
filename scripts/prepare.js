// npm runs this after installing in a checkout, before packing, and in the temporary clone that it
// makes to install from a git URL. It is plain JavaScript because nothing is compiled yet.
//
// In a global install from git, npm installs its clone into the very folder where it is unpacking
// our dependencies, and the two collide. It unpacks a package with a bundled dependency before all
// others, which is the only reason that package.json bundles one.
import { spawnSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';

const { env } = process;
const isInTemporaryClone = env._PACOTE_NO_PREPARE_ !== undefined;
// npm prepares its temporary clone twice, and one build is enough.
const BUILT_MARK = 'dist/.built-for-install';

function npm(...args) {
  // A global install hands its mode down, which would send the build tools to the global folder.
  const local = ['--global=false', '--location=project', `--prefix=${process.cwd()}`];
  const { status } = spawnSync(process.execPath, [env.npm_execpath, ...local, ...args], {
    // Stdout belongs to the caller: `npm pack` prints the tarball's name there.
    stdio: ['ignore', process.stderr, process.stderr],
  });
  if (status !== 0) process.exit(status ?? 1);
}

// npm would report success and leave a link to its temporary clone, which it then deletes.
if (
  isInTemporaryClone &&
  env.npm_config_global === 'true' &&
  env.npm_config_install_links !== 'true'
) {
  console.error('To install oddlobe globally from git, add --install-links to the command.');
  process.exit(1);
}

// A global install from git, and a pack in a fresh clone, start without the build tools.
if (!existsSync('node_modules/typescript')) {
  npm('ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--dry-run=false');
}
if (!existsSync(BUILT_MARK)) npm('run', 'build');
if (isInTemporaryClone) writeFileSync(BUILT_MARK, '');
