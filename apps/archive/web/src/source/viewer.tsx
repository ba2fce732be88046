import type { VNode } from 'preact';
import type { SourceDetail } from '#history/shapes';
import { COLOUR_MAP_NAMES, display, LOWEST_CUT, STRETCH_NAMES } from '../cutout/display.js';
import { LookControls } from '../cutout/look-controls.js';
import { fittedFieldPx, wholeFieldPx, type Picture } from '../cutout/picture.js';
import { usePicture } from '../cutout/use-picture.js';
import { formatPercent } from '../format/numbers.js';
import { changeView, route } from '../routing/route.js';
import { Loaded, Notice } from '../ui/notice.js';
import { useKeys } from '../ui/use-keys.js';
import { SkyView } from './sky-view.js';

const after = (names: string[], name: string): string =>
  names[(names.indexOf(name) + 1) % names.length];

function CutSlider(): VNode {
  const { cut } = display.value;
  return (
    <label class="field cut">
      <span>Top at {formatPercent(cut)} of peak</span>
      <input
        type="range"
        aria-label="Top of the colour scale"
        aria-valuetext={`${formatPercent(cut)} of the peak`}
        min={Math.log10(LOWEST_CUT)}
        max={0}
        step={0.05}
        value={Math.log10(cut)}
        onInput={(event) =>
          changeView({ cut: (10 ** event.currentTarget.valueAsNumber).toPrecision(2) })
        }
      />
    </label>
  );
}

interface ToggleProps {
  text: string;
  shortcut: string;
  on: boolean;
  disabled?: boolean;
  title?: string;
  onToggle: () => void;
}

function Toggle({ text, shortcut, on, onToggle, ...rest }: ToggleProps): VNode {
  useKeys({ [shortcut]: () => rest.disabled || onToggle() });
  return (
    <button aria-pressed={on} aria-keyshortcuts={shortcut} onClick={onToggle} {...rest}>
      {text} <kbd aria-hidden="true">{shortcut}</kbd>
    </button>
  );
}

/** The field of `picture` that shows what fits the emission in `cleaned`, whatever their scales. */
function zoomedFieldPx(picture: Picture, cleaned: Picture): number {
  const scale =
    picture.pixelArcsec && cleaned.pixelArcsec ? cleaned.pixelArcsec / picture.pixelArcsec : 1;
  return Math.min(wholeFieldPx(picture), scale * fittedFieldPx(cleaned));
}

function Pictures({
  source,
  showsOriginal,
  zoomed,
}: {
  source: SourceDetail;
  showsOriginal: boolean;
  zoomed: boolean;
}): VNode {
  const cleaned = usePicture(source.observationId, 'cleaned');
  const shown = usePicture(source.observationId, showsOriginal ? 'original' : 'cleaned');
  const fieldPx = (picture: Picture): number =>
    zoomed && cleaned.value ? zoomedFieldPx(picture, cleaned.value) : wholeFieldPx(picture);
  return (
    <Loaded what="the cutout" resource={cleaned.value || cleaned.error ? shown : cleaned}>
      {(picture) => <SkyView picture={picture} fieldPx={fieldPx(picture)} sourceId={source.id} />}
    </Loaded>
  );
}

export function Viewer({ source }: { source: SourceDetail }): VNode {
  const { params } = route.value;
  const { stretch, colours, contours } = display.value;
  const showsOriginal = source.hasOriginal && params.image !== 'cleaned';
  const zoomed = params.field !== 'whole';
  useKeys({
    s: () => changeView({ stretch: after(STRETCH_NAMES, stretch) }),
    m: () => changeView({ colours: after(COLOUR_MAP_NAMES, colours) }),
  });

  return (
    <section class="panel viewer" aria-label="Cutout">
      <div class="stage">
        {source.status === 'empty' ? (
          <Notice title="No emission">
            <p>Nothing in this cutout stands above the noise, so it has no score.</p>
          </Notice>
        ) : (
          <Pictures source={source} showsOriginal={showsOriginal} zoomed={zoomed} />
        )}
      </div>
      <div class="controls">
        <LookControls />
        <CutSlider />
      </div>
      <div class="controls">
        <Toggle
          text="Original"
          shortcut="r"
          on={showsOriginal}
          disabled={!source.hasOriginal}
          title="The image as it was sent, with its noise. Only an alert's is kept."
          onToggle={() => changeView({ image: showsOriginal ? 'cleaned' : undefined })}
        />
        <Toggle
          text="Zoom"
          shortcut="z"
          on={zoomed}
          onToggle={() => changeView({ field: zoomed ? 'whole' : undefined })}
        />
        <Toggle
          text="Contours"
          shortcut="c"
          on={contours}
          onToggle={() => changeView({ contours: contours ? undefined : 'on' })}
        />
      </div>
    </section>
  );
}
