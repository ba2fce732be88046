export interface Example {
  descriptor: Float32Array;
  isInteresting: boolean;
}

/** The interest of each candidate. They come rarest first. */
export function interestOf(candidates: Float32Array[], examples: Example[]): number[] {
  const liked = examples.filter((example) => example.isInteresting);
  return candidates.map(
    (candidate) =>
      -Math.min(
        ...liked.map(({ descriptor }) =>
          candidate.reduce((sum, value, i) => sum + (value - descriptor[i]) ** 2, 0),
        ),
      ),
  );
}
