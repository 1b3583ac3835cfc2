// The part of the package `source-map` that astring uses; tsconfig.json gives astring these types in its place.
// That package and its forks are CommonJS, which Rollup cannot bundle without a further plugin.
import { encode, type SourceMapSegment } from "@jridgewell/sourcemap-codec";
import type { Position } from "estree";

/** Lines count from 1 here, and from 0 in a segment. */
export interface Mapping {
  readonly generated: Position;
  readonly original: Position;
  readonly name?: string;
}

/** Collects the mappings of one source, which arrive in the order of the generated text. */
export class SourceMapGenerator {
  private readonly names = new Map<string, number>();
  private readonly lines: SourceMapSegment[][] = [];

  addMapping({ generated, original, name }: Mapping): void {
    while (this.lines.length < generated.line) this.lines.push([]);
    const place: SourceMapSegment = [generated.column, 0, original.line - 1, original.column];
    this.lines[generated.line - 1].push(name === undefined ? place : [...place, this.indexOf(name)]);
  }

  toJSON(): { names: string[]; mappings: string } {
    return { names: [...this.names.keys()], mappings: encode(this.lines) };
  }

  private indexOf(name: string): number {
    const index = this.names.get(name) ?? this.names.size;
    this.names.set(name, index);
    return index;
  }
}
