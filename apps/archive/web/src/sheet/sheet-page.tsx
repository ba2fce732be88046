import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { getSources } from '../api/client.js';
import { useResource } from '../api/use-resource.js';
import { display, type Display } from '../cutout/display.js';
import { LookControls } from '../cutout/look-controls.js';
import { loadPicture } from '../cutout/use-picture.js';
import { counted, formatCount, formatPercent } from '../format/numbers.js';
import { readFilters, readOrder, readSelection } from '../gallery/filters.js';
import type { Params } from '../routing/address.js';
import { choiceParam } from '../routing/params.js';
import { changeView, linkTo, route } from '../routing/route.js';
import { Loaded, Notice } from '../ui/notice.js';
import { Scroller } from '../ui/scroller.js';
import { namedOptions, Select } from '../ui/select.js';
import { useTitle } from '../ui/use-title.js';
import { ContoursToggle } from '../viewer/toggle.js';
import { captionOf, drawSheet, panelsPerSheet, SHEET_FONT, type SheetPanel } from './draw-sheet.js';

const COUNTS = ['4', '8', '12', '16', '20', '40', '100'];
const COLUMNS = ['2', '3', '4', '5'];

async function loadPanels(
  params: Params,
  limit: string,
  signal: AbortSignal,
): Promise<{ panels: SheetPanel[]; total: number }> {
  const query = { ...readSelection(params), status: 'scored', limit };
  const { items, total } = await getSources(query, signal);
  const panels = await Promise.all(
    items.map(async (source) => ({
      source,
      picture: await loadPicture(source.observationId, 'original', signal),
    })),
  );
  // A canvas does not wait for its font.
  await document.fonts.load(`1em "${SHEET_FONT}"`, `″−${items.flatMap(captionOf).join('')}`);
  return { panels, total };
}

/** What a reader of the figure needs to be told. */
function describe(panels: SheetPanel[], { stretch, cut, contours }: Display): string {
  const lacking = (text: string, has: (panel: SheetPanel) => boolean): string => {
    const ids = panels.filter((panel) => !has(panel)).map(({ source }) => source.id);
    return ids.length > 0 ? `${text}: ${ids.join(', ')}.` : '';
  };
  return [
    'Under each panel are the name, ICRS position, flux density, largest extent and rarity R',
    '(the share of ordinary sources that score lower). North is up and east is left.',
    `Each panel runs from its background to ${cut < 1 ? `${formatPercent(cut)} of ` : ''}its peak`,
    `(${stretch} stretch). The circle has the area of the beam.`,
    contours ? 'Contours double from 3σ.' : '',
    lacking('Orientation unknown', ({ picture }) => picture.oriented),
    lacking(
      `Background removed${contours ? ', contours from 1/32 of the peak' : ''}`,
      ({ picture }) => picture.kind !== 'cleaned',
    ),
  ].join(' ');
}

function download(canvas: HTMLCanvasElement, name: string): void {
  canvas.toBlob((png) => {
    if (!png) return;
    const href = URL.createObjectURL(png);
    Object.assign(document.createElement('a'), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href));
  });
}

interface SheetProps {
  panels: SheetPanel[];
  columns: number;
  /** Counted from 1. */
  number: number;
}

function Sheet({ panels, columns, number }: SheetProps): VNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const look = display.value;
  useLayoutEffect(() => {
    if (canvas.current) drawSheet(canvas.current, panels, columns, look);
  }, [panels, columns, look]);
  const save = (): void =>
    void (canvas.current && download(canvas.current, `contact-sheet-${number}.png`));
  return (
    <section class="sheet" aria-label={`Sheet ${number}`}>
      <button onClick={save}>Download PNG</button>
      <figure>
        <canvas
          ref={canvas}
          role="img"
          aria-label={panels.map(({ source }) => source.id).join(', ')}
        />
        <figcaption>{describe(panels, look)}</figcaption>
      </figure>
    </section>
  );
}

function Sheets({ panels, columns }: Omit<SheetProps, 'number'>): VNode {
  if (panels.length === 0) return <Notice title="No scored source passes the gallery’s filters" />;
  const size = panelsPerSheet(columns);
  return (
    <>
      {Array.from({ length: Math.ceil(panels.length / size) }, (_, index) => (
        <Sheet
          key={index}
          panels={panels.slice(index * size, (index + 1) * size)}
          columns={columns}
          number={index + 1}
        />
      ))}
    </>
  );
}

/** The top of the gallery's selection as a figure: one PNG for each page, or all to print. */
export function SheetPage(): VNode {
  const { params } = route.value;
  const count = choiceParam(params.count, COUNTS) ?? '16';
  const columns = choiceParam(params.columns, COLUMNS) ?? '4';
  const key = JSON.stringify([readFilters(params), readOrder(params), count]);
  const loaded = useResource(key, (signal) => loadPanels(params, count, signal));
  useTitle('Contact sheet');
  return (
    <main class="sheet-page">
      <header class="toolbar">
        <h1 class="unseen">Contact sheet</h1>
        <div class="controls">
          <a class="button" href={linkTo({ page: 'gallery' })}>
            ← Gallery
          </a>
          <Select
            label="Sources"
            value={count}
            options={namedOptions(COUNTS)}
            onChange={(count) => changeView({ count })}
          />
          <Select
            label="Columns"
            value={columns}
            options={namedOptions(COLUMNS)}
            onChange={(columns) => changeView({ columns })}
          />
          <LookControls />
          <ContoursToggle />
          <button onClick={() => print()}>Print or save as PDF</button>
        </div>
        <span class="muted">
          {loaded.value &&
            `The first ${formatCount(loaded.value.panels.length)} of ${counted(loaded.value.total, 'source')}`}
        </span>
      </header>
      <Scroller showing={key}>
        <Loaded what="the contact sheet" resource={loaded}>
          {({ panels }) => <Sheets panels={panels} columns={Number(columns)} />}
        </Loaded>
      </Scroller>
    </main>
  );
}
