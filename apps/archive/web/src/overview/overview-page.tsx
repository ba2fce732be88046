import type { VNode } from 'preact';
import type { Overview, SourceRow } from '#history/shapes';
import { getOverview, getSources } from '../api/client.js';
import { status } from '../api/monitor.js';
import { useResource } from '../api/use-resource.js';
import { readFilters, timeWindow, type Filters } from '../gallery/filters.js';
import { TimeFilter } from '../gallery/time-filter.js';
import { route } from '../routing/route.js';
import { Loaded, Notice } from '../ui/notice.js';
import { Panel } from '../ui/panel.js';
import { Scroller } from '../ui/scroller.js';
import { Term } from '../ui/tooltip.js';
import { useTitle } from '../ui/use-title.js';
import { AlertRateChart, LagChart, ScoreChart, ThroughputChart } from './charts.js';
import { Models } from './models.js';
import { Rejects } from './rejects.js';
import { Scorers } from './scorers.js';
import { SkyMap } from './sky-map.js';
import { Tiles } from './tiles.js';

type Summary = Overview & { rarestAlerts: SourceRow[] };

const MAPPED_ALERTS = 200;

async function loadSummary(filters: Filters, signal: AbortSignal): Promise<Summary> {
  const window = timeWindow(filters);
  const [overview, alerts] = await Promise.all([
    getOverview(window, signal),
    getSources({ ...window, alert: true, limit: MAPPED_ALERTS }, signal),
  ]);
  return { ...overview, rarestAlerts: alerts.items };
}

function Panels({ totals, timeline, scores, sky, rejects, rarestAlerts }: Summary): VNode {
  const nothing = totals.sources === 0 && <Notice title="No sources in this time" />;
  return (
    <div class="panels">
      <Tiles totals={totals} />
      <Panel name="throughput" title="Throughput">
        {nothing || <ThroughputChart timeline={timeline} />}
      </Panel>
      <Panel name="alert-rate" title="Alert rate">
        {nothing || <AlertRateChart timeline={timeline} />}
      </Panel>
      <Panel name="lag" title="Lag">
        <LagChart />
      </Panel>
      <Panel name="sky" title="Sky" aside={<Term name="icrs">ICRS, equal area</Term>}>
        <SkyMap sky={sky} alerts={rarestAlerts} />
      </Panel>
      <Panel name="scores" title="Score distribution" aside={<Term name="score">score</Term>}>
        {nothing || <ScoreChart scores={scores} />}
      </Panel>
      <Panel name="rejects" title="Rejects by cause">
        <Rejects rejects={rejects} />
      </Panel>
      <Panel
        name="models"
        title="Model history"
        aside={status.value?.pinned && 'Rolled back: refreshes are on hold'}
      >
        <Models />
      </Panel>
      <Panel name="scorers" title="Scorers">
        <Scorers />
      </Panel>
    </div>
  );
}

export function OverviewPage(): VNode {
  const filters = readFilters(route.value.params);
  const key = `${filters.since} ${filters.until}`;
  const summary = useResource(key, (signal) => loadSummary(filters, signal), { live: true });
  useTitle('Overview');
  return (
    <main class="overview-page">
      <div class="toolbar">
        <h1>Overview</h1>
        <div class="controls">
          <TimeFilter scoredOnly />
        </div>
      </div>
      <Scroller showing={key}>
        <Loaded what="the overview" resource={summary}>
          {(value) => <Panels {...value} />}
        </Loaded>
      </Scroller>
    </main>
  );
}
