/** Lists of numbers in two flat arrays: list i is `targets[starts[i]]` up to `targets[starts[i + 1]]`. */
export interface Adjacency {
  readonly starts: Int32Array;
  readonly targets: Int32Array;
}

/** Builds the lists from a function that reports every edge. It is called twice: to count and to fill. */
export function adjacencyOf(
  size: number,
  forEachEdge: (visit: (from: number, to: number) => void) => void,
): Adjacency {
  const starts = new Int32Array(size + 1);
  forEachEdge((from) => starts[from + 1]++);
  for (let i = 0; i < size; i++) starts[i + 1] += starts[i];
  const targets = new Int32Array(starts[size]);
  const next = starts.slice();
  forEachEdge((from, to) => (targets[next[from]++] = to));
  return { starts, targets };
}

export function targetsOf({ starts, targets }: Adjacency, from: number): Int32Array {
  return targets.subarray(starts[from], starts[from + 1]);
}

/** The strongly connected component of each vertex, by Tarjan's algorithm (1972) without recursion. */
export function stronglyConnectedComponents({ starts, targets }: Adjacency): Int32Array {
  const size = starts.length - 1;
  const component = new Int32Array(size).fill(-1);
  const visitedAt = new Int32Array(size);
  const lowest = new Int32Array(size);
  const nextEdge = starts.slice();
  const open: number[] = [];
  let clock = 0;
  for (let root = 0; root < size; root++) {
    const path = visitedAt[root] ? [] : [root];
    while (path.length > 0) {
      const vertex = path[path.length - 1];
      if (!visitedAt[vertex]) {
        visitedAt[vertex] = lowest[vertex] = ++clock;
        open.push(vertex);
      }
      if (nextEdge[vertex] < starts[vertex + 1]) {
        const target = targets[nextEdge[vertex]];
        if (!visitedAt[target]) {
          path.push(target);
          continue;
        }
        if (component[target] < 0) lowest[vertex] = Math.min(lowest[vertex], lowest[target]);
        nextEdge[vertex]++;
        continue;
      }
      path.pop();
      if (lowest[vertex] < visitedAt[vertex]) continue;
      for (const member of open.splice(open.lastIndexOf(vertex))) component[member] = vertex;
    }
  }
  return component;
}
