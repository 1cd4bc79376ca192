/** The requested decoder cannot be built, or data does not fit it. The command line reports it as wrong input. */
export class DesignError extends Error {
  override name = 'DesignError';
}
