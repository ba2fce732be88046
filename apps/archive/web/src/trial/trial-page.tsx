import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { messageOf } from '#common/errors';
import type { Trial } from '#history/shapes';
import { previewFile, scoreFile, storeFile } from '../api/client.js';
import { useResource } from '../api/use-resource.js';
import { decodeIllustration, decodePicture } from '../cutout/picture.js';
import { Badges } from '../gallery/source-card.js';
import { learnLabels } from '../review/reviews.js';
import { sourceLink } from '../routing/route.js';
import { Details } from '../source/details.js';
import { FactList, factsOf } from '../source/facts.js';
import { ORDINARY_COUNT } from '../source/similar.js';
import { Loaded, Notice } from '../ui/notice.js';
import { Panel } from '../ui/panel.js';
import { Scroller } from '../ui/scroller.js';
import { FieldName } from '../ui/tooltip.js';
import { useTitle } from '../ui/use-title.js';
import { tried, tryFile } from './drop-zone.js';

interface Attempt {
  file: File;
  /** In arcseconds, for a file that gives none. */
  beam?: number;
}

const nameOf = (file: File): string =>
  file.name.replace(/(?<=.)\.(fits?|fts|png|jpe?g)(\.gz|\.fz)?$/i, '');

function StoreButton({ file, beam }: Attempt): VNode {
  const [outcome, setOutcome] = useState<{ observationId?: string; error?: unknown }>({});
  const store = (): void =>
    void storeFile(file, { id: nameOf(file), beam }).then(setOutcome, (error: unknown) =>
      setOutcome({ error }),
    );
  if (outcome.observationId) {
    return (
      <p role="status">
        Stored. <a href={sourceLink(outcome.observationId)}>Open its page</a>
      </p>
    );
  }
  return (
    <>
      <p class="muted">It is not stored. If you store it and it alerts, subscribers are told.</p>
      <button onClick={store}>Store in the history</button>
      {outcome.error !== undefined && <p role="alert">{messageOf(outcome.error)}</p>}
    </>
  );
}

function TrialDetails({ trial, ...attempt }: Attempt & { trial: Trial }): VNode {
  const { file, beam } = attempt;
  const preview = useResource('preview', async (signal) => {
    const { picture, illustration } = await previewFile(file, { beam }, signal);
    return {
      picture: decodePicture({ ...picture, beamArcsec: picture.beamArcsec ?? trial.beamArcsec }),
      illustration: illustration && decodeIllustration(illustration),
    };
  });
  const { retry } = preview;
  return (
    <Details
      name={file.name}
      source={trial}
      original={{ ...preview, value: preview.value?.picture }}
      illustration={{ ...preview, value: preview.value?.illustration }}
      ordinary={{ value: trial.ordinary.slice(0, ORDINARY_COUNT), retry }}
      similar={{ value: trial.similar, retry }}
    >
      <Panel name="observation" title="This file" aside={<Badges {...trial} />}>
        <FactList facts={factsOf(trial)} />
        <StoreButton {...attempt} />
      </Panel>
    </Details>
  );
}

function Outcome({ file, beam }: Attempt): VNode {
  const trial = useResource('trial', (signal) =>
    learnLabels(scoreFile(file, { beam }, signal), ({ similar, ordinary }) => [
      ...similar,
      ...ordinary,
    ]),
  );
  return (
    <Loaded what={file.name} resource={trial}>
      {(trial) => <TrialDetails trial={trial} file={file} beam={beam} />}
    </Loaded>
  );
}

export function TrialPage(): VNode {
  const chooser = useRef<HTMLInputElement>(null);
  const [beam, setBeam] = useState<number>();
  const { file, serial } = tried.value ?? {};
  const key = `${serial} ${beam}`;
  useTitle('Try a file');
  return (
    <main class="trial-page">
      <header class="toolbar">
        <h1>
          <bdi>{file?.name ?? 'Try a file'}</bdi>
        </h1>
        <label class="field beside">
          <FieldName term="givenBeam">Beam (″)</FieldName>
          <input
            type="number"
            min={0}
            step="any"
            placeholder="if none"
            onChange={({ currentTarget: { valueAsNumber } }) =>
              setBeam(valueAsNumber > 0 ? valueAsNumber : undefined)
            }
          />
        </label>
        <button onClick={() => chooser.current?.click()}>Choose a file</button>
        <input
          ref={chooser}
          type="file"
          hidden
          onChange={({ currentTarget }) => {
            tryFile(currentTarget.files?.[0]);
            currentTarget.value = '';
          }}
        />
      </header>
      <Scroller showing={key}>
        {file ? (
          <Outcome key={key} file={file} beam={beam} />
        ) : (
          <Notice title="Drop a cutout anywhere on this page">
            <p>FITS, PNG or JPEG, with the source in the middle.</p>
            <p>You see its score and the sources most like it. Nothing is stored unless you ask.</p>
          </Notice>
        )}
      </Scroller>
    </main>
  );
}
