import type { VNode } from 'preact';
import { changeView } from '../routing/route.js';
import { namedOptions, Select } from '../ui/select.js';
import { COLOUR_MAP_NAMES, display, STRETCH_NAMES } from './display.js';

export function LookControls(): VNode {
  const { stretch, colours } = display.value;
  return (
    <>
      <Select
        label="Stretch"
        term="stretch"
        value={stretch}
        options={namedOptions(STRETCH_NAMES)}
        onChange={(stretch) => changeView({ stretch })}
      />
      <Select
        label="Colours"
        term="colours"
        value={colours}
        options={namedOptions(COLOUR_MAP_NAMES)}
        onChange={(colours) => changeView({ colours })}
      />
    </>
  );
}
