export interface SourceIdentity {
  readonly id: string;
  readonly ra: number | null;
  readonly dec: number | null;
}

/** A source as the history keeps it. */
export interface StoredSample extends SourceIdentity {
  readonly descriptor: Float32Array;
}

export type Label = 'interesting' | 'ordinary' | 'artefact';

export interface LabelledSample extends StoredSample {
  readonly label: Label;
}
