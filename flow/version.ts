import fs from 'node:fs';
import { packagePath } from './package-path.js';

export const VERSION: string = JSON.parse(fs.readFileSync(packagePath('package.json'), 'utf8')).version;
