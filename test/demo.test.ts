import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { parseLines, runCli, startCli } from './support/cli.js';
import { PATIENTLY } from './support/monitor.js';
import { scratchFolder } from './support/scratch.js';

describe('demo', () => {
  it('ends with a summary, and prints the alerts that it stored', async () => {
    const data = scratchFolder();
    const demo = await runCli(['demo', '--count', '200', '--data', data, '--format', 'jsonl']);
    const alerts = parseLines(demo.stdout);
    expect(demo.code).toBe(0);
    expect(demo.stderr).toMatch(new RegExp(`200 cutouts in .* gave ${alerts.length} alerts`));
    expect(alerts.some(({ shape }) => shape === 'ring' || shape === 'x-shaped')).toBe(true);

    const stored = await runCli([
      'query',
      'SELECT id FROM alerts ORDER BY id',
      '--data',
      data,
      '--format',
      'jsonl',
    ]);
    expect(parseLines(stored.stdout).map(({ id }) => id)).toEqual(
      alerts.map(({ id }) => id).sort(),
    );
  });

  it('serves its page until Ctrl-C', async () => {
    const { child, output, ended } = startCli(['demo']);
    onTestFinished(() => void child.kill('SIGKILL'));
    await vi.waitUntil(() => output.stdout.includes('sim-1-'), PATIENTLY);
    const page = await fetch(/http:\S+/.exec(output.stderr)![0]);
    expect(await page.text()).toContain('oddlobe');
    child.kill('SIGINT');
    expect(await ended).toMatchObject({ code: 0, stderr: expect.stringContaining('alerts:') });
  });
});
