/** Any line in the generator's place, where its values need names apart from the receptor's. */
import { type Branch, mapElements } from "../elements.js";
import { type Line, USUAL_LOSS } from "./line.js";

const PREFIX = "gen_";

/** L_R gives gen_L_R. */
export function generatorName(name: string): string {
  return PREFIX + name;
}

/** gen_L_R gives gen_ and L_R. Any other name has no prefix. */
export function splitPrefix(name: string): [prefix: string, rest: string] {
  return name.startsWith(PREFIX) ? [PREFIX, name.slice(PREFIX.length)] : ["", name];
}

/** The generator's among some values, under the names that they would have on the receptor. */
export function generatorPart<T>(values: Record<string, T>): Record<string, T> {
  const own = Object.entries(values).filter(([name]) => name.startsWith(PREFIX));
  return Object.fromEntries(own.map(([name, value]) => [splitPrefix(name)[1], value]));
}

export function prefixed<T>(values: Record<string, T>): Record<string, T> {
  return Object.fromEntries(Object.entries(values).map(([name, value]) => [generatorName(name), value]));
}

function renamed(branch: Branch): Branch {
  return mapElements(branch, (part) => ({ ...part, name: generatorName(part.name) }));
}

export function asGenerator(line: Line): Line {
  const { series, shunt, typical, host, loss = USUAL_LOSS, frequencies, guess } = line;
  return {
    ...line,
    series: series.map(renamed),
    shunt: shunt.map(renamed),
    typical: prefixed(typical),
    host: host && { ...host, spread: host.spread.map(generatorName) },
    loss: [generatorName(loss[0]), generatorName(loss[1])],
    frequencies: frequencies && ((landmarks, values) => frequencies(landmarks, generatorPart(values))),
    guess: guess && ((known) => prefixed(guess(generatorPart(known)))),
  };
}
