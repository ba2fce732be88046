import type { VNode } from 'preact';
import type { ExportFormat } from '#history/shapes';
import { exportLink } from '../api/client.js';
import { linkTo, route } from '../routing/route.js';
import { readSelection } from './filters.js';

const FORMATS: Record<ExportFormat, string> = { csv: 'CSV', vot: 'VOTable', fits: 'FITS table' };

/** Every source that passes the filters, not only those loaded, with its label and note. */
export function ExportMenu(): VNode {
  const selection = readSelection(route.value.params);
  return (
    <>
      <button popovertarget="export-menu">Export</button>
      <nav
        id="export-menu"
        class="menu"
        popover="auto"
        aria-label="Export"
        onClick={({ currentTarget }) => currentTarget.hidePopover()}
      >
        <p class="muted">These sources, with labels and notes</p>
        {Object.entries(FORMATS).map(([format, text]) => (
          <a key={format} href={exportLink({ ...selection, format })} download>
            {text}
          </a>
        ))}
        <a href={linkTo({ page: 'sheet' })}>Contact sheet…</a>
      </nav>
    </>
  );
}
