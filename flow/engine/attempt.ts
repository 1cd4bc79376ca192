import fs from 'node:fs';
import path from 'node:path';
import { ToolError } from '../errors.js';
import type { StageRecord } from './cache.js';
import { digestFile, type FileDigest } from './digest.js';
import type { FlowListener } from './events.js';
import { exec } from './exec.js';
import type { Executor, JobEnd } from './executor.js';
import type { Command, Stage } from './stage.js';

export interface AttemptOptions {
  dir: string;
  threads: number;
  timeoutSeconds: number;
  executor: Executor | undefined;
  signal: AbortSignal;
  emit: FlowListener;
  /** Called as each tool starts. */
  onTool(): void;
}

function hundredths(value: number): number {
  return Math.round(value * 100) / 100;
}

function usage(ends: readonly JobEnd[]): Pick<StageRecord, 'cpuSeconds' | 'peakMb'> {
  const cpu = ends.flatMap((end) => end.cpuSeconds ?? []);
  const peaks = ends.flatMap((end) => end.peakMb ?? []);
  return {
    cpuSeconds: cpu.length > 0 && cpu.length === ends.length ? hundredths(cpu.reduce((a, b) => a + b)) : null,
    peakMb: peaks.length > 0 ? Math.max(...peaks) : null,
  };
}

async function digestOutputs(stage: Stage, dir: string, log: string | undefined): Promise<Record<string, FileDigest>> {
  const missing = stage.outputs.filter((name) => !fs.existsSync(path.join(dir, name)));
  if (missing.length > 0) throw new ToolError(`It ended without writing ${missing.join(', ')}.`, 'failed', log);
  const digests = stage.outputs.map(async (name) => [name, await digestFile(path.join(dir, name))]);
  return Object.fromEntries(await Promise.all(digests));
}

/** Runs a stage in its prepared folder, and gives what it made and used. */
export async function attempt(
  stage: Stage,
  { dir, threads, timeoutSeconds, executor, signal, emit, onTool }: AttemptOptions,
): Promise<Omit<StageRecord, 'schema' | 'fingerprint'>> {
  const { name, cost } = stage;
  const startedMs = performance.now();
  const warnings: string[] = [];
  const ends: JobEnd[] = [];
  let lastLog: string | undefined;
  const toolSeconds = (): number => ends.reduce((sum, end) => sum + end.seconds, 0);
  const progress = (message: string): void => emit({ type: 'progress', stage: name, message });
  const onEnd = (end: JobEnd): void => void ends.push(end);
  const metrics = await stage.run({
    dir,
    threads,
    signal,
    progress,
    exec(command: Command) {
      lastLog = path.resolve(dir, command.log);
      const secondsLeft = Math.max(0, timeoutSeconds - toolSeconds());
      onTool();
      return exec(command, {
        dir,
        name,
        threads,
        cost,
        timeoutSeconds: secondsLeft,
        executor,
        signal,
        progress,
        onEnd,
      });
    },
    warn(message: string) {
      warnings.push(message);
      emit({ type: 'warning', stage: name, message });
    },
  });
  // On a farm the clock also runs in the queue, and not for a job that was picked up.
  const seconds = executor?.remoteCores && ends.length > 0 ? toolSeconds() : (performance.now() - startedMs) / 1000;
  const outputs = await digestOutputs(stage, dir, lastLog);
  // Through JSON, so that a fresh stage gives exactly what the cache will give later.
  const stored = JSON.parse(JSON.stringify(metrics ?? null));
  return { outputs, metrics: stored, warnings, seconds: hundredths(seconds), ...usage(ends) };
}
