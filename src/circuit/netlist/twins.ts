/** Like branches of a netlist: those in series or in parallel with each other whose exchange of values leaves the whole circuit as it is. */

import { seededRandom, sum } from "../../network/numbers.js";
import { type Branch, C, L } from "../elements.js";
import type { Quantity } from "../engine/immittance.js";
import { omegasOf, reactanceOf } from "../reactance.js";
import type { Elaborated } from "./circuit.js";
import { type Flat, flatOf, isLeaf, type Leaf, leavesOf, type Tree } from "./flat.js";

export interface Twin {
  /** The numbers of its own parameters. Its twins list theirs in the same order. */
  parameters: number[];
  /** Its lowest resonance as an angular frequency, or what stands in for that. */
  omegaAt(values: ArrayLike<number>): number;
}

const quantitiesOf = ({ part }: Leaf): Quantity[] => part.items.flatMap(({ values }) => values);
const kindOf = ({ part, isOpen }: Leaf): string => `${part.element.kind}${isOpen ? " open" : ""}`;

function keyOf(tree: Tree, ofLeaf: (leaf: Leaf) => string): string {
  return isLeaf(tree) ? ofLeaf(tree) : `${tree.join}(${tree.parts.map((part) => keyOf(part, ofLeaf)).sort()})`;
}

function shapeOf(tree: Tree): string {
  return keyOf(tree, (leaf) => `${kindOf(leaf)} ${quantitiesOf(leaf).map(({ parameters }) => parameters.length)}`);
}

/** Trees of one shape list theirs in the same order. */
function parametersIn(tree: Tree): number[] {
  if (isLeaf(tree)) return quantitiesOf(tree).flatMap(({ parameters }) => parameters);
  return tree.parts.toSorted((a, b) => shapeOf(a).localeCompare(shapeOf(b), "en")).flatMap(parametersIn);
}

/** The whole circuit at the values in hand, as text that the order within a tree does not change. */
function fingerprintOf({ edges, lines, couplings }: Flat): string {
  const coupled = new Set(couplings.flatMap(({ between }) => between));
  const ofLeaf = (leaf: Leaf): string =>
    `${kindOf(leaf)} ${coupled.has(leaf.id) ? leaf.id : ""} ${quantitiesOf(leaf).map(({ value }) => value.toPrecision(12))}`;
  return [
    ...edges.map(({ tree }) => keyOf(tree, ofLeaf)),
    ...[...lines, ...couplings].map(({ leaf }) => ofLeaf(leaf)),
  ].join();
}

function lowestResonance(tree: Tree): number | undefined {
  const values = Object.fromEntries(leavesOf(tree).map(({ id, part }) => [id, part.values[0].value]));
  const reactive = (part: Tree): Branch[] => {
    if (isLeaf(part)) return { L: [L(`${part.id}`)], C: [C(`${part.id}`)] }[kindOf(part)] ?? [];
    const parts = part.parts.flatMap(reactive);
    return parts.length > 0 ? [{ join: part.join, parts }] : [];
  };
  const omegas = reactive(tree)
    .map((branch) => reactanceOf(branch, "series", values))
    .flatMap(({ n, d }) => [...omegasOf(n), ...omegasOf(d)]);
  return omegas.length > 0 ? Math.min(...omegas) : undefined;
}

/** A stub resonates at a quarter wave, and a branch without a resonance has a corner. NaN if it has neither. */
function omegaOf(tree: Tree): number {
  const meanOf = (kind: string, value = 0): number => {
    const parts = leavesOf(tree).filter(({ part }) => part.element.kind === kind);
    return Math.exp(sum(parts.map(({ part }) => Math.log(part.values[value].value))) / parts.length);
  };
  const [r, l, c, delay] = [meanOf("R"), meanOf("L"), meanOf("C"), meanOf("T", 1)];
  return Math.PI / 2 / delay || (lowestResonance(tree) ?? (r / l || 1 / (r * c)));
}

/** Each list of parts that are in series or in parallel, the outer ones first. */
function familiesIn(trees: readonly Tree[]): Tree[][] {
  const families = trees.flatMap((tree) => (isLeaf(tree) ? [] : [tree.parts]));
  return families.length > 0 ? [...families, ...familiesIn(families.flat())] : [];
}

/** Sets of twins, those that hold others first, and each in the order of its parameters. */
export function twinsOf({ formulas, instances, parameters, given }: Elaborated): Twin[][] {
  // No two of these are equal, so only a true symmetry survives an exchange.
  const random = seededRandom(1);
  const generic = parameters.map(({ name }) => (given[name] || 1) * (1 - 0.1 * random()));
  formulas.update(generic);
  const flat = flatOf(instances);
  if (!flat) return [];
  const fingerprint = fingerprintOf(flat);
  const areTwins = (a: number[], b: number[]): boolean => {
    const swapped = [...generic];
    for (const [k, p] of a.entries()) [swapped[p], swapped[b[k]]] = [generic[b[k]], generic[p]];
    formulas.update(swapped);
    return a.some((p, k) => p !== b[k]) && fingerprintOf(flat) === fingerprint;
  };
  const sets = new Map<string, Twin[]>();
  for (const family of familiesIn(flat.edges.map(({ tree }) => tree))) {
    formulas.update(generic);
    const members = family
      .filter((tree) => omegaOf(tree) > 0)
      .map((tree) => ({ tree, shape: shapeOf(tree), all: parametersIn(tree) }));
    // Cells in cascade repeat one branch many times.
    let left = [...new Map(members.map((member) => [`${member.shape} ${member.all}`, member])).values()];
    while (left.length > 1) {
      const [first] = left;
      const like = left.filter(
        (other) => other === first || (other.shape === first.shape && areTwins(first.all, other.all)),
      );
      left = left.filter((other) => !like.includes(other));
      if (like.length < 2) continue;
      const isOwn = (_: number, k: number): boolean =>
        first.all[k] !== like[1].all[k] && first.all.indexOf(first.all[k]) === k;
      const twins = like
        .map(
          ({ tree, all }): Twin => ({
            parameters: all.filter(isOwn),
            omegaAt(values) {
              formulas.update(values);
              return omegaOf(tree);
            },
          }),
        )
        .sort((a, b) => Math.min(...a.parameters) - Math.min(...b.parameters));
      sets.set(twins.map((twin) => twin.parameters.toSorted()).join(" "), twins);
    }
  }
  return [...sets.values()];
}
