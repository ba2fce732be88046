import { existsSync, readFileSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import tls from 'node:tls';
import type { AuthenticationProviderArgs, KafkaConfig, SASLOptions } from 'kafkajs';
import { z } from 'zod';
import { messageOf, send } from '#common';
import type { KafkaSettings, OAuthLogin } from './settings.js';

/** Where Debian and Alpine, Red Hat, SUSE, and macOS and the BSDs keep their authorities. */
const SYSTEM_BUNDLES = [
  '/etc/ssl/certs/ca-certificates.crt',
  '/etc/pki/tls/certs/ca-bundle.crt',
  '/etc/ssl/ca-bundle.pem',
  '/etc/ssl/cert.pem',
];
const TOKEN_TIMEOUT_MS = 5000;
/** kafkajs wants each SASL message behind its length. */
const LENGTH_BYTES = 4;

const grant = z.object({
  access_token: z.string().min(1),
  expires_in: z.coerce.number().positive().catch(300),
});
const refusal = z.object({ error: z.string().regex(/^\w{1,40}$/) });

/** The TLS and SASL options that all the clients of one transport share. */
export class Credentials {
  readonly tls?: tls.ConnectionOptions;
  readonly sasl?: KafkaConfig['sasl'];
  private token?: Promise<string>;
  private renewAtMs = 0;

  constructor({ tls: wanted, sasl }: KafkaSettings) {
    const pems = typeof wanted === 'object' ? wanted : {};
    if (wanted) {
      const ca = pems.ca ?? systemAuthorities();
      this.tls = { secureContext: tls.createSecureContext({ ...pems, ca }) };
    }
    if (sasl?.mechanism === 'oauthbearer') {
      this.sasl = {
        mechanism: 'oauthbearer',
        authenticationProvider: (broker) => ({
          authenticate: async () =>
            this.presentToken(broker, await this.currentToken(sasl, pems.ca)),
        }),
      };
    } else this.sasl = sasl as SASLOptions | undefined;
  }

  /** RFC 7628. kafkajs's own OAUTHBEARER does not read the answer, and takes a refusal for a yes. */
  private async presentToken(broker: AuthenticationProviderArgs, token: string): Promise<void> {
    const greeting = Buffer.from(`n,,\x01auth=Bearer ${token}\x01\x01`);
    const length = Buffer.alloc(LENGTH_BYTES);
    length.writeInt32BE(greeting.length);
    const objection = await broker.saslAuthenticate({
      request: { encode: () => Buffer.concat([length, greeting]) },
      response: { decode: (bytes) => bytes.subarray(LENGTH_BYTES), parse: String },
    });
    if (!objection) return;
    // It may have been revoked, so the next login gets another.
    this.renewAtMs = 0;
    throw new Error(`SASL OAUTHBEARER authentication failed: ${objection}`);
  }

  private currentToken(login: OAuthLogin, ca?: string): Promise<string> {
    if (this.token && Date.now() < this.renewAtMs) return this.token;
    this.renewAtMs = Infinity;
    return (this.token = requestToken(login, ca).then(
      ({ access_token, expires_in }) => {
        // At half its life, so that a broker never gets a token that is about to expire.
        this.renewAtMs = Date.now() + (1000 * expires_in) / 2;
        return access_token;
      },
      (error: unknown) => {
        this.renewAtMs = 0;
        throw new Error(`no token from ${new URL(login.tokenUrl).host}: ${messageOf(error)}`);
      },
    ));
  }
}

/** Node trusts only a list of its own, and any `ca` replaces that list and its additions. */
function systemAuthorities(): string[] {
  const { SSL_CERT_FILE, NODE_EXTRA_CA_CERTS } = process.env;
  const isThere = (file: string | undefined): file is string => !!file && existsSync(file);
  const files = [[SSL_CERT_FILE, ...SYSTEM_BUNDLES].find(isThere), NODE_EXTRA_CA_CERTS];
  return [...tls.rootCertificates, ...files.filter(isThere).map((f) => readFileSync(f, 'utf8'))];
}

/** The client credentials grant: https://www.rfc-editor.org/rfc/rfc6749#section-4.4 */
async function requestToken(login: OAuthLogin, ca?: string): Promise<z.output<typeof grant>> {
  const { tokenUrl, username, password, scope } = login;
  const identity = [username, password].map(encodeURIComponent).join(':');
  const answer = await send(new URL(tokenUrl), {
    method: 'POST',
    headers: {
      authorization: `Basic ${Buffer.from(identity).toString('base64')}`,
      'content-type': 'application/x-www-form-urlencoded',
    },
    body: String(
      new URLSearchParams({ grant_type: 'client_credentials', ...(scope && { scope }) }),
    ),
    silenceMs: TOKEN_TIMEOUT_MS,
    ca: systemAuthorities().concat(ca ?? []),
  });
  const body: unknown = await text(answer)
    .then(JSON.parse)
    .catch(() => undefined);
  const granted = grant.safeParse(body).data;
  if (granted) return granted;
  // Only the error's code is repeated, since the rest of an answer may quote the secret.
  throw new Error(
    `HTTP ${answer.statusCode}, ${refusal.safeParse(body).data?.error ?? 'no token'}`,
  );
}
