/** The first position of an ascending stretch whose number is not below `target`, or `end`. Near ones cost least. */
export function seek(numbers: Int32Array, target: number, start: number, end: number): number {
  let low = start;
  let high = start;
  for (let step = 1; high < end && numbers[high] < target; step *= 2) {
    low = high + 1;
    high = Math.min(high + step, end);
  }
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (numbers[middle] < target) low = middle + 1;
    else high = middle;
  }
  return low;
}
