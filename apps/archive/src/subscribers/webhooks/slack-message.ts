import { formatDec, formatRa } from '#imaging';
import type { LinkedAlert, Notice } from './notice.js';

const LONGEST_NAME = 100;
const LONGEST_SENTENCE = 300;
const MOST_MATCHES = 3;

interface SlackMessage {
  text: string;
  unfurl_links: false;
}

export function slackMessage(notice: Notice): SlackMessage {
  return { text: linesOf(notice).join('\n'), unfurl_links: false };
}

function linesOf(notice: Notice): string[] {
  if (notice.type === 'alert') return [`*Unusual source* ${describe(notice)}`];
  const { alerts } = notice;
  const title =
    notice.type === 'digest'
      ? `*The rarest ${alerts.length} of ${notice.total} alerts* since ${notice.since}`
      : `*${alerts.length} unusual sources*`;
  return [title, ...alerts.map((alert, index) => `${index + 1}. ${describe(alert)}`)];
}

/** What and where, and then in a quotation why it is odd, its measures and what is known there. */
function describe(alert: LinkedAlert): string {
  const { id, ra, dec, rarity, extrapolated, score, url, explanation, resembles } = alert;
  const heading = [
    asCode(id),
    `rarity ${rarity.toFixed(4)}${extrapolated ? ' (extrapolated)' : ''}`,
    `score ${score.toFixed(2)}`,
    ra !== null && dec !== null && asCode(`${formatRa(ra)} ${formatDec(dec)}`),
    url && `<${escape(url)}|view>`,
  ];
  const why = [explanation && asText(explanation), resembles && `Resembles: ${asText(resembles)}`];
  const lines = [heading, why, measuresOf(alert), [matchesOf(alert)]];
  return lines
    .map((parts) => parts.filter(Boolean).join(' · '))
    .filter(Boolean)
    .join('\n> ');
}

function measuresOf({ fluxJy, peakJyPerBeam, sizeArcsec, snr }: LinkedAlert): (string | false)[] {
  return [
    fluxJy !== null && inJanskys(fluxJy),
    peakJyPerBeam !== null && `peak ${inJanskys(peakJyPerBeam)}/beam`,
    sizeArcsec !== null && `${threeDigits(sizeArcsec)}″ across`,
    snr !== null && `S/N ${threeDigits(snr)}`,
  ];
}

function matchesOf({ matches }: LinkedAlert): string | false {
  const named = matches
    .slice(0, MOST_MATCHES)
    .map(
      ({ name, catalogue, separationArcsec }) =>
        `${asCode(name)} in ${asCode(catalogue)} at ${separationArcsec.toFixed(1)}″`,
    );
  const more = matches.length > MOST_MATCHES ? ` and ${matches.length - MOST_MATCHES} more` : '';
  return matches.length > 0 && `Known: ${named.join(', ')}${more}`;
}

const threeDigits = (value: number): number => Number(value.toPrecision(3));

function inJanskys(jy: number): string {
  if (Math.abs(jy) >= 1) return `${threeDigits(jy)} Jy`;
  return Math.abs(jy) >= 1e-3 ? `${threeDigits(jy * 1e3)} mJy` : `${threeDigits(jy * 1e6)} µJy`;
}

/** A kind is named after a folder of training images, so a sentence can hold a user's text. */
const asText = (text: string): string =>
  escape(shortened(text.replace(/[*_~]/g, ' '), LONGEST_SENTENCE));

/** Slack leaves markup and emoji names alone in a code span, which a backtick or a line would end. */
const asCode = (text: string): string => `\`${escape(shortened(text, LONGEST_NAME))}\``;

function shortened(text: string, longest: number): string {
  const characters = [...text.replace(/[`\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu, '\ufffd')];
  return characters.slice(0, longest).join('') + (characters.length > longest ? '…' : '');
}

/** Slack makes mentions and links out of these three, even in a code span. */
function escape(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}
