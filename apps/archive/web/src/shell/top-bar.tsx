import type { VNode } from 'preact';
import { outage, status } from '../api/monitor.js';
import { formatValue } from '../format/numbers.js';
import logo from '../logo.svg';
import { linkTo, route } from '../routing/route.js';
import { KeyHelp } from './key-help.js';

const TABS = [
  { page: 'gallery', text: 'Sources' },
  { page: 'map', text: 'Map' },
  { page: 'trial', text: 'Try a file' },
  { page: 'overview', text: 'Overview' },
] as const;

function pulse(): [state: string, text: string] {
  if (outage.value) return ['down', 'Offline'];
  if (!status.value) return ['quiet', 'Connecting'];
  const { ready, sourcesPerSecond } = status.value;
  if (!ready) return ['down', 'Not ready'];
  return sourcesPerSecond > 0
    ? ['live', `Live · ${formatValue(sourcesPerSecond)}/s`]
    : ['quiet', 'Live · quiet'];
}

export function TopBar(): VNode {
  const current = TABS.find(({ page }) => page === route.value.page) ?? TABS[0];
  const [state, text] = pulse();
  return (
    <header class="top-bar">
      <a class="brand" href="#/" aria-label="oddlobe">
        <img src={logo} alt="" width={24} height={24} />
        <span>oddlobe</span>
      </a>
      <nav aria-label="Pages">
        {TABS.map(({ page, text }) => (
          <a key={page} href={linkTo({ page })} aria-current={page === current.page && 'page'}>
            {text}
          </a>
        ))}
        <a class="wide-only" href="docs">
          API
        </a>
      </nav>
      <span class={`pulse ${state}`}>
        <span>{text}</span>
      </span>
      <KeyHelp />
    </header>
  );
}
