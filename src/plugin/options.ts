export interface Options {
  /** A data file to check names and types against, or several, each on top of the one before. */
  readonly schema?: string | readonly string[];
}
