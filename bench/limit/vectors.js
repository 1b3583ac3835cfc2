// Exact nearest neighbours by hand: one pass over one Float32Array, keeping the best ten.

function dot(query, numbers, offset) {
  let sum = 0;
  for (let i = 0; i < query.length; i++) sum += query[i] * numbers[offset + i];
  return sum;
}

function squaredDistance(query, numbers, offset) {
  let sum = 0;
  for (let i = 0; i < query.length; i++) {
    const difference = query[i] - numbers[offset + i];
    sum += difference * difference;
  }
  return sum;
}

/** Returns the search, which gives the positions of the ten nearest vectors. */
export function nearest(numbers, dimensions, distance) {
  const norms = Float64Array.from({ length: numbers.length / dimensions }, (_, i) =>
    Math.sqrt(dot(numbers.subarray(i * dimensions, (i + 1) * dimensions), numbers, i * dimensions)),
  );
  return (query) => {
    const best = [];
    for (let i = 0; i < norms.length; i++) {
      let score =
        distance === "l2" ? -squaredDistance(query, numbers, i * dimensions) : dot(query, numbers, i * dimensions);
      if (distance === "cosine") score /= norms[i];
      let at = best.length;
      while (at > 0 && score > best[at - 1].score) at--;
      if (at === 10) continue;
      best.splice(at, 0, { i, score });
      if (best.length > 10) best.pop();
    }
    return best.map(({ i }) => i);
  };
}
