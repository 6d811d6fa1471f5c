// The proxy variables, which Node's own fetch ignores.
import { InputError } from '../../support/errors.js';

interface Proxy {
  variable: string;
  url: string;
}

function proxyFor(scheme: 'http' | 'https'): Proxy | undefined {
  const variable = [`${scheme}_proxy`, 'all_proxy']
    .flatMap((name) => [name, name.toUpperCase()])
    .find((name) => process.env[name]?.trim());
  if (variable === undefined) return undefined;
  const value = process.env[variable]?.trim() ?? '';
  const url = value.includes('://') ? value : `http://${value}`;
  return { variable, url };
}

const isUsable = ({ url }: Proxy): boolean =>
  /^https?:/i.test(url) && URL.canParse(url) && !/%(?![\da-f]{2})/i.test(url);

/** The proxy for each scheme. Only the one that the address needs must be usable. */
function proxiesFor(url: string): { http?: Proxy; https?: Proxy; own?: Proxy } {
  const http = proxyFor('http');
  const https = proxyFor('https') ?? http;
  const own = /^https:/i.test(url) ? https : http;
  // The value may hold a password, so no message repeats it.
  if (own && !isUsable(own))
    throw new InputError(
      `${own.variable} must name an HTTP proxy, as in http://HOST:PORT or http://USER:PASSWORD@HOST:PORT, with special characters percent-encoded`,
    );
  // A redirect to the other scheme then stays with the same proxy.
  const orOwn = (proxy?: Proxy): Proxy | undefined => (proxy && !isUsable(proxy) ? own : proxy);
  return { http: orOwn(http), https: orOwn(https), own };
}

/** What the responses of both kinds of fetch have. */
export interface Reply {
  ok: boolean;
  status: number;
  headers: Pick<Headers, 'get' | 'has'>;
  body: unknown;
}

export interface Route {
  fetch(init: { signal: AbortSignal; headers: Record<string, string> }): Promise<Reply>;
  close(): Promise<void>;
  /** The variable whose proxy is used, unless NO_PROXY exempts the server. */
  variable?: string;
}

/** The way to an address, and to wherever that redirects. */
export async function routeTo(url: string): Promise<Route> {
  const { http, https, own } = proxiesFor(url);
  if (!https) return { fetch: (init) => fetch(url, init), close: () => Promise.resolve() };
  // An agent fits only the fetch of its own release, and each Node has another built in.
  const undici = await import('undici');
  const dispatcher = new undici.EnvHttpProxyAgent({
    httpProxy: http?.url ?? '',
    httpsProxy: https.url,
    noProxy: process.env.no_proxy || process.env.NO_PROXY || '',
    // Most proxies allow tunnels only for HTTPS.
    proxyTunnel: false,
  });
  return {
    fetch: (init) => undici.fetch(url, { ...init, dispatcher }),
    close: () => dispatcher.destroy(),
    variable: own?.variable,
  };
}
