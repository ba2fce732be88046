/* eslint-disable @typescript-eslint/no-unsafe-declaration-merging, @typescript-eslint/no-empty-object-type
   -- Nest injects by class, so the settings' type needs a class of the same name. */
import type { ServeValues } from '#settings';

export interface Settings extends ServeValues {}
export abstract class Settings {}
