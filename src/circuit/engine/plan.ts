/** The order in which a network's pieces are connected. It depends on the wiring alone. */

export const GROUND = -1;

export interface Wiring {
  /** The plus and the minus node of each port. */
  ports: (readonly number[])[];
  /** Each port has a load of one reference across it, which is no part of the circuit. */
  isLoaded: boolean;
}

/** A current that enters some terminals (1) and leaves others (−1), and meets `resistance` on its way. */
export interface Loop {
  path: { terminal: number; sign: number }[];
  resistance: number;
  /** The terminals that nothing needs after this. */
  finished: number[];
}

export interface Plan {
  /** The terminal of each port of each piece. */
  terminals: number[][];
  /** The terminals of the nodes that have a load and no piece of their own. */
  bare: number[];
  /** The terminal of each pin, or GROUND. */
  pins: number[];
  loops: Loop[];
}

/** A trace of loss, in references. It settles the voltage of a floating node, and the current in a loop of shorts. */
const LEAK = 1e-14;

interface Terminal {
  /** The terminals of its piece. */
  group: number[];
  /** The conductance that has to be taken off it in the end. */
  excess: number;
  isPin: boolean;
  /** How many loops have yet to pass it. */
  waiting: number;
  /** When its piece was first connected. */
  reached: number;
}

/** The work of a step goes with the square of the terminals in hand, so the next is the one that adds the fewest. */
function takeNext(paths: Loop["path"][], all: readonly Terminal[]): Loop["path"] {
  let [best, leastGrowth, oldest] = [0, Infinity, Infinity];
  paths.forEach((path, k) => {
    let [growth, age] = [0, Infinity];
    for (const { terminal } of path) {
      const { group, reached, waiting, isPin } = all[terminal];
      growth += (reached === Infinity ? group.length : 0) - Number(waiting === 1 && !isPin);
      age = Math.min(age, reached);
    }
    // Starting afresh elsewhere would leave two fronts, which cost most when they meet.
    if (age === Infinity) growth += all.length;
    if (growth < leastGrowth || (growth === leastGrowth && age < oldest))
      [best, leastGrowth, oldest] = [k, growth, age];
  });
  return paths.splice(best, 1)[0];
}

/** A node loses its load only when all that it has is connected, so that every stage on the way is passive. */
function ordered(paths: Loop["path"][], all: Terminal[]): Loop[] {
  const loops: Loop[] = [];
  const unload = (terminal: number): void => {
    const { excess, isPin } = all[terminal];
    const finished = isPin ? [] : [terminal];
    if (excess !== 0) loops.push({ path: [{ terminal, sign: 1 }], resistance: -1 / excess - LEAK, finished });
    else loops[loops.length - 1]?.finished.push(...finished);
  };
  for (const { terminal } of paths.flat()) all[terminal].waiting++;
  for (const [terminal, { waiting }] of all.entries()) if (waiting === 0) unload(terminal);
  while (paths.length > 0) {
    const path = takeNext(paths, all);
    for (const { terminal } of path) {
      for (const other of all[terminal].group) all[other].reached = Math.min(all[other].reached, loops.length);
    }
    loops.push({ path, resistance: LEAK, finished: [] });
    const done = path.map(({ terminal }) => terminal).filter((terminal) => --all[terminal].waiting === 0);
    for (const terminal of done.sort((a, b) => Math.abs(all[a].excess) - Math.abs(all[b].excess))) unload(terminal);
  }
  return loops;
}

/** Each of the `pins` keeps a conductance of `load`. */
export function planOf(pieces: readonly Wiring[], pins: readonly number[], load: number): Plan {
  const all: Terminal[] = [];
  const newGroup = (size: number, excess: number): number[] => {
    const group = Array.from({ length: size }, (_, k) => all.length + k);
    all.push(...group.map(() => ({ group, excess, isPin: false, waiting: 0, reached: Infinity })));
    return group;
  };
  const terminals = pieces.map(({ ports, isLoaded }) => newGroup(ports.length, Number(isLoaded)));
  const ports = pieces.flatMap(({ ports: own, isLoaded }, k) =>
    own.map(([plus, minus], at) => {
      return { plus, minus, terminal: terminals[k][at], loadsNode: isLoaded && plus !== GROUND && minus === GROUND };
    }),
  );
  // A loaded port from a node to ground can stand for that node, which saves a loop.
  const ofNode = new Map(ports.flatMap(({ plus, terminal, loadsNode }) => (loadsNode ? [[plus, terminal]] : [])));
  const bare: number[] = [];
  const terminalOf = (node: number): number => {
    if (node !== GROUND && !ofNode.has(node)) {
      bare.push(...newGroup(1, 1));
      ofNode.set(node, all.length - 1);
    }
    return ofNode.get(node) ?? GROUND;
  };
  const paths = ports.flatMap(({ plus, minus, terminal, loadsNode }) => {
    if (terminalOf(plus) === terminal) return [];
    if (loadsNode) all[terminalOf(plus)].excess += all[terminal].excess--;
    const path = [terminal, terminalOf(plus), terminalOf(minus)].map((at, k) => ({ terminal: at, sign: (-1) ** k }));
    return [path.filter((step) => step.terminal !== GROUND)];
  });
  const outer = pins.map(terminalOf);
  for (const terminal of outer.filter((at) => at !== GROUND)) {
    all[terminal].isPin = true;
    all[terminal].excess -= load;
  }
  return { terminals, bare, pins: outer, loops: ordered(paths, all) };
}
