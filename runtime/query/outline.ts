/** What the result formats need to know of a query, beyond its rows. Plain data, since emitted modules carry it. */
export interface Outline {
  readonly grouped: boolean;
}
