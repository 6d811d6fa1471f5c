import { once } from 'node:events';
import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';

/** A server on loopback for one test. `env` points every download at it. */
export async function serve(answer) {
  const requests = [];
  const server = createServer((request, response) =>
    answer(response, request.url, requests.push(request.url)),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const close = () => new Promise((resolve) => server.close(resolve).closeAllConnections());
  onTestFinished(close);
  const url = `http://127.0.0.1:${server.address().port}`;
  return {
    url,
    requests,
    close,
    env: {
      FBAS_LAB_CAIDA_URL: url,
      FBAS_LAB_STELLAR_URL: url,
      FBAS_LAB_DAILY_URL: url,
      no_proxy: '127.0.0.1',
    },
  };
}
