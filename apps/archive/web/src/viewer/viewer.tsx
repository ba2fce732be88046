import type { VNode } from 'preact';
import type { Field } from '#archive/page';
import { isNotFound } from '../api/request.js';
import type { Resource } from '../api/use-resource.js';
import { COLOUR_MAP_NAMES, display, LOWEST_CUT, STRETCH_NAMES } from '../cutout/display.js';
import { LookControls } from '../cutout/look-controls.js';
import { wholeField, type Picture } from '../cutout/picture.js';
import { formatPercent } from '../format/numbers.js';
import { changeView, route } from '../routing/route.js';
import { Loaded, Notice } from '../ui/notice.js';
import { FieldName } from '../ui/tooltip.js';
import { useKeys } from '../ui/use-keys.js';
import type { Marks } from './annotations.js';
import { opticalUrl, useOverlayTemplate } from './optical-image.js';
import { SkyView } from './sky-view.js';
import { ContoursToggle, Toggle } from './toggle.js';

const ONLY_CLEANED =
  'Only the cleaned image is kept: version 0.1.0 stored this source, or its pixels were pruned.';

const after = (names: string[], name: string): string =>
  names[(names.indexOf(name) + 1) % names.length];

function CutSlider(): VNode {
  const { cut } = display.value;
  return (
    <label class="field cut">
      <FieldName term="cut">{`Top at ${formatPercent(cut)} of peak`}</FieldName>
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

interface Props extends Marks {
  name: string;
  original: Resource<Picture>;
  cleaned?: Resource<Picture>;
}

export function Viewer({ name, original, cleaned, mask, spots }: Props): VNode {
  const { params } = route.value;
  const { stretch, colours } = display.value;
  useKeys({
    s: () => changeView({ stretch: after(STRETCH_NAMES, stretch) }),
    m: () => changeView({ colours: after(COLOUR_MAP_NAMES, colours) }),
  });

  const hasOnlyCleaned = original.value?.kind === 'cleaned';
  const shown = (display.value.cleaned && cleaned) || original;
  const showsCleaned = hasOnlyCleaned || shown === cleaned;
  const zoomed = params.field !== 'whole';
  const fieldOf = (picture: Picture): Field => (zoomed ? picture.closeUp : wholeField(picture));
  const canOutline = !showsCleaned && mask !== undefined;
  const outlined = canOutline && params.outline !== 'off';
  const template = useOverlayTemplate();
  const optical =
    template && shown.value && opticalUrl(template, shown.value, fieldOf(shown.value));
  const showsOptical = Boolean(optical) && params.optical === 'on';

  return (
    <section class="panel viewer" aria-label="Cutout">
      <div class="stage">
        {isNotFound(shown.error) ? (
          <Notice title="No picture">
            <p>The history keeps no pixels of this cutout.</p>
          </Notice>
        ) : (
          <Loaded what="the cutout" resource={shown}>
            {(picture) => (
              <SkyView
                picture={picture}
                field={fieldOf(picture)}
                sourceId={name}
                remark={hasOnlyCleaned ? ONLY_CLEANED : undefined}
                mask={outlined ? mask : undefined}
                spots={showsCleaned ? undefined : spots}
                opticalUrl={showsOptical ? optical : undefined}
              />
            )}
          </Loaded>
        )}
      </div>
      <div class="controls">
        <LookControls />
        <CutSlider />
      </div>
      <div class="controls toggles">
        <Toggle
          text="Zoom"
          term="zoom"
          shortcut="z"
          on={zoomed}
          onToggle={() => changeView({ field: zoomed ? 'whole' : undefined })}
        />
        <Toggle
          text="Outline"
          term="outline"
          shortcut="l"
          on={outlined}
          disabled={!canOutline}
          onToggle={() => changeView({ outline: outlined ? 'off' : undefined })}
        />
        <ContoursToggle />
        <Toggle
          text="Cleaned"
          term="cleaned"
          shortcut="r"
          on={showsCleaned}
          disabled={hasOnlyCleaned || !cleaned}
          onToggle={() => changeView({ image: showsCleaned ? undefined : 'cleaned' })}
        />
        {template && (
          <Toggle
            text="Optical"
            term="optical"
            shortcut="v"
            on={showsOptical}
            disabled={!optical}
            onToggle={() => changeView({ optical: showsOptical ? undefined : 'on' })}
          />
        )}
      </div>
    </section>
  );
}
