import path from 'node:path';
import { ToolError } from '../errors.js';
import { attempt } from './attempt.js';
import { Budget, type Grant } from './budget.js';
import { CacheEntry, type FinishedAttempt, INPUTS_FILE, LATEST_FOLDER, readRecord, writeRecord } from './cache.js';
import { digestText, InputDigests } from './digest.js';
import { linkTo } from './disk.js';
import type { FlowListener } from './events.js';
import type { Executor } from './executor.js';
import {
  canonicalJson,
  changedNames,
  digestInputs,
  explainChanges,
  type Fingerprint,
  fingerprintOf,
  keyOf,
} from './fingerprint.js';
import { lock } from './lock.js';
import type { Stage, StageOutcome } from './stage.js';
import { linkInputs, writeScripts } from './stage-folder.js';

export interface EngineOptions {
  cacheDir: string;
  /** Where an earlier run of the same name has its links to stage folders, to say what has changed since. */
  earlierDir?: string;
  /** Run every stage, cached or not, but once only: the set collects the entries made, for later calls to reuse. */
  force?: Set<string>;
  /** For the tools of one stage together. */
  timeoutSeconds?: number;
  /** By default this machine. */
  executor?: Executor;
  budget?: Budget;
  signal?: AbortSignal;
  onEvent?: FlowListener;
  /** Called once, before the first stage that really runs, with all the stages that are not yet finished. */
  onWork?(stages: readonly Stage[]): void;
  /** The caller's own work for while a tool runs, on the terms of `Stage.prepare`. */
  meanwhile?: readonly (() => unknown)[];
}

export interface Finished {
  outcome: StageOutcome;
  /** Of the outputs' content. */
  digest: string;
}

function finishedFrom(stage: Stage, { dir, record }: FinishedAttempt, reasons?: readonly string[]): Finished {
  const { metrics, warnings, seconds, cpuSeconds, peakMb } = record;
  const contents = Object.fromEntries(stage.outputs.map((name) => [name, record.outputs[name].sha256]));
  const cached = reasons === undefined;
  return {
    outcome: { name: stage.name, dir, metrics, warnings, cached, seconds, cpuSeconds, peakMb, reasons: reasons ?? [] },
    digest: digestText(canonicalJson(contents)),
  };
}

/** Takes single stages from the cache, or runs them into it. */
export class StageRunner {
  readonly #digests: InputDigests;
  readonly #budget: Budget;
  readonly #emit: FlowListener;

  constructor(
    readonly options: EngineOptions,
    readonly signal: AbortSignal,
    readonly hooks: { beforeWork(): void; onTool(): void },
  ) {
    this.#digests = new InputDigests(path.join(options.cacheDir, INPUTS_FILE));
    this.#budget = options.budget ?? new Budget();
    this.#emit = options.onEvent ?? (() => {});
  }

  async resolve(stage: Stage, needs: readonly Finished[]): Promise<Finished> {
    const needDigests = Object.fromEntries(needs.map(({ outcome, digest }) => [outcome.name, digest]));
    const fingerprint = await fingerprintOf(stage, needDigests, this.#digests);
    this.#digests.save();
    const entry = new CacheEntry(this.options.cacheDir, stage.name, keyOf(fingerprint));
    const inputs = needs.map(({ outcome }) => outcome);
    const message = 'waiting for another run that is making this same stage';
    const unlock = await lock(entry.lockDir, this.signal, () =>
      this.#emit({ type: 'progress', stage: stage.name, message }),
    );
    try {
      const isForced = this.options.force?.has(entry.dir) === false;
      const { finished, damage } = isForced ? { damage: 'forced' } : await entry.find(stage.outputs);
      if (finished) {
        linkInputs(finished.dir, inputs);
        for (const warning of finished.record.warnings) {
          this.#emit({ type: 'warning', stage: stage.name, message: warning });
        }
      }
      const reasons = finished ? undefined : damage ? [damage] : this.#explain(stage, entry, fingerprint);
      const made = finished ?? (await this.#make(stage, entry, fingerprint, inputs, reasons ?? []));
      linkTo(this.#latestLink(stage), made.dir);
      return finishedFrom(stage, made, reasons);
    } finally {
      unlock();
    }
  }

  #latestLink(stage: Stage): string {
    return path.join(this.options.cacheDir, LATEST_FOLDER, stage.name);
  }

  /** Against the nearer of this run's earlier stage and the one that was last used. */
  #explain(stage: Stage, entry: CacheEntry, fingerprint: Fingerprint): string[] {
    if (entry.unfinished().length > 0) return ['the last attempt did not finish'];
    const { earlierDir } = this.options;
    const [fewest] = [...(earlierDir ? [path.join(earlierDir, stage.name)] : []), this.#latestLink(stage)]
      .flatMap((dir) => readRecord(dir) ?? [])
      .map((record) => explainChanges(record.fingerprint, fingerprint))
      .sort((a, b) => a.length - b.length);
    return fewest ?? [];
  }

  async #admit({ cost = {} }: Stage): Promise<Grant> {
    const remoteCores = this.options.executor?.remoteCores;
    if (remoteCores === undefined) return this.#budget.acquire(cost, this.signal);
    return { threads: Math.min(cost.threads ?? remoteCores, remoteCores), release: () => {} };
  }

  async #make(
    stage: Stage,
    entry: CacheEntry,
    fingerprint: Fingerprint,
    inputs: readonly StageOutcome[],
    reasons: readonly string[],
  ): Promise<FinishedAttempt> {
    const { beforeWork, onTool } = this.hooks;
    beforeWork();
    const { executor, timeoutSeconds = Number.POSITIVE_INFINITY } = this.options;
    const { threads, release } = await this.#admit(stage);
    try {
      const [last] = entry.unfinished();
      const isResumed = last && ((stage.resumable && !this.options.force) || (await executor?.canResume?.(last)));
      const dir = isResumed ? last : entry.startAttempt();
      writeScripts(stage, dir);
      linkInputs(dir, inputs);
      this.#emit({ type: 'started', stage: stage.name, dir, reasons });
      const { signal } = this;
      const made = await attempt(stage, { dir, threads, timeoutSeconds, executor, signal, emit: this.#emit, onTool });
      const [edited] = changedNames(fingerprint.files, await digestInputs(stage, this.#digests));
      if (edited) throw new ToolError(`${edited} changed while the stage ran, so its output is not kept. Run again.`);
      const record = writeRecord(dir, { fingerprint, ...made });
      entry.dropUnfinished(0);
      this.options.force?.add(entry.dir);
      return { dir, record };
    } finally {
      release();
    }
  }
}
