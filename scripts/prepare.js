// npm runs this after installing in a checkout, before packing, and in the temporary clone that it
// makes to install from a git URL. It is plain JavaScript because nothing is compiled yet.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';

const { env } = process;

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
const isGlobalFromGit = env.npm_config_global === 'true' && env._PACOTE_NO_PREPARE_ !== undefined;
if (isGlobalFromGit && env.npm_config_install_links !== 'true') {
  console.error('To install oddlobe globally from git, add --install-links to the command.');
  process.exit(1);
}

// A global install from git, and a pack in a fresh clone, start without the build tools.
if (!existsSync('node_modules/typescript')) {
  npm('ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--dry-run=false');
}
npm('run', 'build');
