/**
 * A graph's strongly connected components, each after those that it reaches (Tarjan's algorithm, with its own stack).
 */
export function components<T>(nodes: Iterable<T>, successors: (node: T) => Iterable<T>): T[][] {
  const found: T[][] = [];
  const open: T[] = [];
  /** A visited node's position in `open`, or Infinity once its component is complete. */
  const positions = new Map<T, number>();
  const path: { position: number; lowest: number; rest: Iterator<T> }[] = [];
  const enter = (node: T): void => {
    const position = open.push(node) - 1;
    positions.set(node, position);
    path.push({ position, lowest: position, rest: successors(node)[Symbol.iterator]() });
  };
  for (const root of nodes) {
    if (!positions.has(root)) enter(root);
    while (path.length > 0) {
      const frame = path[path.length - 1];
      const next = frame.rest.next();
      if (!next.done) {
        const position = positions.get(next.value);
        if (position === undefined) enter(next.value);
        else frame.lowest = Math.min(frame.lowest, position);
        continue;
      }
      path.pop();
      if (frame.lowest < frame.position) {
        const parent = path[path.length - 1];
        parent.lowest = Math.min(parent.lowest, frame.lowest);
        continue;
      }
      const component = open.splice(frame.position);
      for (const node of component) positions.set(node, Infinity);
      found.push(component);
    }
  }
  return found;
}
