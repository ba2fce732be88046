import type { VNode } from 'preact';
import { useErrorBoundary } from 'preact/hooks';
import { GalleryPage } from '../gallery/gallery-page.js';
import { MapPage } from '../map/map-page.js';
import { OverviewPage } from '../overview/overview-page.js';
import { route } from '../routing/route.js';
import { SheetPage } from '../sheet/sheet-page.js';
import { SourcePage } from '../source/source-page.js';
import { DropZone } from '../trial/drop-zone.js';
import { TrialPage } from '../trial/trial-page.js';
import { Failure, Notice } from '../ui/notice.js';
import { Tooltip } from '../ui/tooltip.js';
import { Banners } from './banners.js';
import { TopBar } from './top-bar.js';

function CurrentPage(): VNode {
  const place = route.value;
  switch (place.page) {
    case 'gallery':
      return <GalleryPage />;
    case 'source':
      return <SourcePage observationId={place.observationId} />;
    case 'overview':
      return <OverviewPage />;
    case 'map':
      return <MapPage />;
    case 'sheet':
      return <SheetPage />;
    case 'trial':
      return <TrialPage />;
    case 'unknown':
      return (
        <main>
          <Notice title="There is no such page">
            <a href="#/">Go to the sources</a>
          </Notice>
        </main>
      );
  }
}

export function App(): VNode {
  const [error] = useErrorBoundary() as [unknown, unknown];
  if (error !== undefined)
    return <Failure what="this page" error={error} retry={() => location.reload()} />;
  return (
    <>
      <TopBar />
      <Banners />
      <CurrentPage />
      <DropZone />
      <Tooltip />
    </>
  );
}
