import fs from 'node:fs';
import path from 'node:path';

/** The first Chromium on PATH, if there is one. */
export const chromiumPath = (process.env.PATH ?? '')
  .split(path.delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => path.join(folder, name)))
  .find((file) => fs.existsSync(file));

/** A headless browser that calls nobody. */
export async function launchBrowser() {
  if (!chromiumPath) throw new Error('There is no chromium on PATH.');
  const { chromium } = await import('playwright-core');
  const off = ['gpu', 'quic', 'background-networking', 'component-update', 'sync'];
  // With those off it still calls its maker, so it gets no proxy and resolves no name.
  const offline = ['--no-proxy-server', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'];
  const args = ['--no-first-run', ...offline, ...off.map((feature) => `--disable-${feature}`)];
  return chromium.launch({ executablePath: chromiumPath, args });
}
