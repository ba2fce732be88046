/** The taps of G(σ) from the centre outwards, to radius ⌈3σ⌉. Both sides together sum to 1. */
export function gaussianTaps(sigma: number): number[] {
  // Keeps rounding from pushing a whole 3σ up to the next radius.
  const radius = Math.max(Math.ceil(3 * sigma - 1e-9), 0);
  const taps = Array.from({ length: radius + 1 }, (_, x) =>
    x === 0 ? 1 : Math.exp(-(x * x) / (2 * sigma * sigma)),
  );
  const total = 2 * taps.reduce((sum, tap) => sum + tap) - taps[0];
  return taps.map((tap) => tap / total);
}
