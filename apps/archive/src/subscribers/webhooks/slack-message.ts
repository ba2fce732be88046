import { formatDec, formatRa } from '#imaging';
import type { LinkedAlert, Notice } from './notice.js';

const LONGEST_ID = 100;

interface SlackMessage {
  text: string;
  unfurl_links: false;
}

export function slackMessage(notice: Notice): SlackMessage {
  const lines =
    notice.type === 'alert'
      ? [`*Unusual source* ${describe(notice)}`]
      : [
          `*The rarest ${notice.alerts.length} of ${notice.total} alerts* since ${notice.since}`,
          ...notice.alerts.map((alert, index) => `${index + 1}. ${describe(alert)}`),
        ];
  return { text: lines.join('\n'), unfurl_links: false };
}

function describe({ id, ra, dec, rarity, score, url }: LinkedAlert): string {
  const parts = [asCode(id), `rarity ${rarity.toFixed(4)}`, `score ${score.toFixed(2)}`];
  if (ra !== null && dec !== null) parts.push(asCode(`${formatRa(ra)} ${formatDec(dec)}`));
  if (url) parts.push(`<${escape(url)}|view>`);
  return parts.join(' · ');
}

/** Slack leaves markup and emoji names alone in a code span, which a backtick or a line would end. */
function asCode(text: string): string {
  const characters = [...text.replace(/[`\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu, '\ufffd')];
  const ellipsis = characters.length > LONGEST_ID ? '…' : '';
  return `\`${escape(characters.slice(0, LONGEST_ID).join(''))}${ellipsis}\``;
}

/** Slack makes mentions and links out of these three, even in a code span. */
function escape(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}
