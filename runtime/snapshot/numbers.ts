import { DOUBLES, type Extent, NUMBERS_PER_BLOCK, POWERS_OF_TEN } from "./format.js";
import type { Input } from "./input.js";

const BLOCK_BITS = /* @__PURE__ */ Math.log2(NUMBERS_PER_BLOCK) | 0;

/** A stored sequence of numbers, whose ids start at `firstId`. */
export class Numbers {
  private readonly blocks: (Float64Array | undefined)[];

  constructor(
    private readonly input: Input,
    private readonly extent: Extent,
    private readonly firstId: number,
  ) {
    this.blocks = new Array(Math.ceil(extent[0] / NUMBERS_PER_BLOCK)).fill(undefined);
  }

  /** The number with this id, which must be a number's. */
  one(id: number): number {
    const index = id - this.firstId;
    return (this.blocks[index >> BLOCK_BITS] ?? this.decode(index >> BLOCK_BITS))[index % NUMBERS_PER_BLOCK];
  }

  /** Puts each id's number at its position, or NaN if it is none. */
  fill(numbers: Float64Array, ids: Int32Array): void {
    for (let i = this.fillDecoded(numbers, ids, 0); i < ids.length; i = this.fillDecoded(numbers, ids, i)) {
      this.decode((ids[i] - this.firstId) >> BLOCK_BITS);
    }
  }

  /** Goes on until an id's block is not decoded, and returns where. With no call in it, V8 compiles it quickly. */
  private fillDecoded(numbers: Float64Array, ids: Int32Array, from: number): number {
    const { blocks, firstId } = this;
    const count = this.extent[0];
    let i = from;
    for (; i < ids.length; i++) {
      const index = ids[i] - firstId;
      if (index < 0 || index >= count) numbers[i] = NaN;
      else {
        const block = blocks[index >> BLOCK_BITS];
        if (block === undefined) break;
        numbers[i] = block[index & ((1 << BLOCK_BITS) - 1)];
      }
    }
    return i;
  }

  private decode(n: number): Float64Array {
    const { input, extent } = this;
    const block = input.blocksOf(extent, NUMBERS_PER_BLOCK, n).open(n);
    const places = block.bytes[block.start++];
    const numbers = new Float64Array(Math.min(NUMBERS_PER_BLOCK, extent[0] - n * NUMBERS_PER_BLOCK));
    if (places === DOUBLES && block.end - block.start === 8 * numbers.length) {
      for (let i = 0; i < numbers.length; i++) numbers[i] = block.view.getFloat64(block.start + 8 * i, true) + 0;
    } else {
      const ints = new Int32Array(numbers.length);
      block.unpackInts(ints, 0, ints.length, 0);
      for (let i = 0; i < numbers.length; i++) numbers[i] = ints[i] / POWERS_OF_TEN[places];
    }
    for (let i = 0; i < numbers.length; i++) if (!Number.isFinite(numbers[i])) throw input.malformed();
    this.blocks[n] = numbers;
    return numbers;
  }
}
