import { simulateSurvey } from '#simulator';

export function simulatedCutouts(
  count: number,
  options: Partial<Parameters<typeof simulateSurvey>[0]> = {},
) {
  const survey = simulateSurvey({ seed: 1, ...options });
  return Array.from({ length: count }, () => survey.next().value);
}

export function upload(url: string, { id, fits }: { id: string; fits: Buffer }) {
  const body = new Uint8Array(fits);
  return fetch(`${url}/api/cutouts?${new URLSearchParams({ id })}`, { method: 'POST', body });
}

/** Uploads them a hundred at a time, and fails unless all are accepted. */
export async function uploadAll(url: string, cutouts: { id: string; fits: Buffer }[]) {
  for (let start = 0; start < cutouts.length; start += 100) {
    const uploads = cutouts.slice(start, start + 100).map(async (cutout) => {
      const response = await upload(url, cutout);
      const text = await response.text();
      if (response.status !== 202) throw new Error(`${cutout.id}: ${response.status} ${text}`);
    });
    await Promise.all(uploads);
  }
}

export const getJson = async (url: string) => (await fetch(url)).json();
