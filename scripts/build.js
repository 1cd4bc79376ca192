// Brings dist/ up to date with the sources, installing the npm packages first if they are missing.
// Only changed files are transpiled, so a build with nothing to do costs a few milliseconds.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

function installPackages() {
  const { dependencies, devDependencies } = JSON.parse(fs.readFileSync(path.join(root, 'package.json'), 'utf8'));
  const names = Object.keys({ ...dependencies, ...devDependencies });
  if (names.every((name) => fs.existsSync(path.join(root, 'node_modules', name, 'package.json')))) return;
  // Under `npm install --global <git URL>` this npm would inherit that flag and its prefix.
  execFileSync('npm', ['ci', '--include=dev', '--global=false', '--prefix', root], {
    cwd: root,
    stdio: ['ignore', 2, 2],
  });
}

function staleFiles() {
  return ['rtl', 'signoff', 'flow']
    .flatMap((folder) => fs.readdirSync(path.join(root, folder), { recursive: true }).map((f) => path.join(folder, f)))
    .filter((file) => !file.startsWith(path.join('signoff', 'results')) && !file.includes('__pycache__'))
    .map((file) => ({
      source: path.join(root, file),
      target: path.join(root, 'dist', file.replace(/\.ts$/, '.js')),
      stat: fs.statSync(path.join(root, file), { throwIfNoEntry: false }),
    }))
    .filter(({ stat, target }) => {
      const built = fs.statSync(target, { throwIfNoEntry: false });
      return stat?.isFile() && !(built && built.mtimeMs > stat.ctimeMs);
    });
}

async function transpile(source) {
  const { transform } = await import('esbuild');
  const options = { loader: 'ts', format: 'esm', target: 'node20', charset: 'utf8', sourcefile: source };
  return (await transform(fs.readFileSync(source, 'utf8'), options)).code;
}

installPackages();
for (const { source, target } of staleFiles()) {
  const content = source.endsWith('.ts') ? await transpile(source) : fs.readFileSync(source);
  const partial = `${target}.${process.pid}`;
  fs.mkdirSync(path.dirname(target), { recursive: true });
  fs.writeFileSync(partial, content, { mode: content.includes('#!/usr/bin/env') ? 0o755 : 0o644 });
  fs.renameSync(partial, target);
}
