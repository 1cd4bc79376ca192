import type { SuiteReport } from '../regress/report.js';
import type { RunResult } from '../result.js';

export interface DashboardRun {
  /** Names the run in the page's address; no two runs share it. */
  key: string;
  origin: 'local' | 'recorded';
  result: RunResult;
  /** An index into `layouts`; `left-out` when the run has a picture that did not fit in the page. */
  layout: number | 'left-out' | null;
}

/** Everything that the page shows. */
export interface DashboardData {
  createdAt: string;
  /** Newest first. */
  runs: DashboardRun[];
  /** PNG pictures as data URLs. */
  layouts: string[];
  /** Oldest first. */
  history: SuiteReport[];
  warnings: string[];
  /** For a served page: the event stream that tells it to reload. */
  eventsUrl: string | null;
}

export const DATA_ELEMENT_ID = 'data';
