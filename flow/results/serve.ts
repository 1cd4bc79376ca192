import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { InputError } from '../errors.js';
import { buildDashboard, DASHBOARD_FILE } from './dashboard.js';

const LOOPBACK = '127.0.0.1';
const EVENTS_PATH = '/events';
const RELOAD = 'data: changed\n\n';

export interface DashboardServer {
  url: string;
  close(): void;
}

/** Another site can point its own name at this machine, but cannot make the browser send one of these. */
function isLoopbackName(host = ''): boolean {
  return /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i.test(host);
}

/** Serves the dashboard on loopback. Open pages reload whenever a run, in any process, rewrites the dashboard file. */
export async function serveDashboard(runsDir: string, port: number): Promise<DashboardServer> {
  const file = path.resolve(runsDir, DASHBOARD_FILE);
  const version = (): string => String(fs.existsSync(file) ? fs.statSync(file).mtimeMs : 0);
  const listeners = new Set<http.ServerResponse>();
  const server = http.createServer((request, response) => {
    const send = (status: number, type: string, body: string | Buffer): void => {
      response.writeHead(status, { 'content-type': `${type}; charset=utf-8`, 'cache-control': 'no-store' }).end(body);
    };
    const [route, seen] = (request.url ?? '').split('?');
    if (!isLoopbackName(request.headers.host))
      return send(403, 'text/plain', 'The dashboard is for this machine only.\n');
    if (route === EVENTS_PATH) {
      response.writeHead(200, { 'content-type': 'text/event-stream' }).flushHeaders();
      listeners.add(response.on('close', () => listeners.delete(response)));
      // A run may have ended while the page was loading.
      if (seen && seen !== version()) response.write(RELOAD);
      return;
    }
    if (route !== '/') return send(404, 'text/plain', 'The dashboard is at /.\n');
    try {
      send(200, 'text/html', buildDashboard(runsDir, { all: true, eventsUrl: `${EVENTS_PATH}?${version()}` }).html);
    } catch (error) {
      send(500, 'text/plain', `The dashboard could not be built: ${(error as Error).message}\n`);
    }
  });
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (error) {
    const reason = (error as NodeJS.ErrnoException).code === 'EADDRINUSE' ? 'it is in use' : (error as Error).message;
    throw new InputError(`Cannot serve on port ${port}: ${reason}. Choose another with --port; 0 takes any free one.`);
  }

  // Polling one file also works on a shared disk, and before the file or its folder exists.
  const changed = ({ size }: fs.Stats): void => {
    if (size > 0) for (const listener of listeners) listener.write(RELOAD);
  };
  fs.watchFile(file, { interval: 300 }, changed);
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`,
    close(): void {
      fs.unwatchFile(file, changed);
      server.close().closeAllConnections();
    },
  };
}
