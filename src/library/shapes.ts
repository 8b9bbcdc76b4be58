/** The types that options and arguments are made of. Whether a value makes sense is judged where it is used. */
import * as v from "valibot";
import type { Network } from "../network/network.js";

export type Schema<T> = v.GenericSchema<unknown, T>;

/** A schema for the keys of an interface. The compiler refuses a missing one, one of the wrong type, and one for a key that is not there. */
export type Entries<Options> = { [Key in keyof Options]-?: Schema<Options[Key]> };

export const number = v.number("a number in SI units");
export const count = v.number("a whole number");
export const text = v.string("text");
export const flag = v.boolean("true or false");

export function oneOf<const Choices extends readonly (string | number)[]>(choices: Choices): Schema<Choices[number]> {
  return v.picklist(choices, choices.map((choice) => JSON.stringify(choice)).join(" or "));
}

/** A typed array, such as a network's `frequency`, serves as a list. */
function asList(input: unknown): unknown {
  return ArrayBuffer.isView(input) ? Array.from(input as Float64Array) : input;
}

export function listOf<T>(item: Schema<T>, wanted: string): Schema<T[]> {
  return v.pipe(v.unknown(), v.transform(asList), v.array(item, wanted));
}

export const numbers = listOf(number, "a list of numbers");
export const ports = listOf(count, "a list of port numbers");

export const range: Schema<[number, number]> = v.pipe(
  v.unknown(),
  v.transform(asList),
  v.check((input) => Array.isArray(input) && input.length === 2, "[low, high]"),
  v.tuple([number, number]),
);

/** An object without the keys that are `undefined` or `null`, which count as left out. */
function given(wanted: string): Schema<Record<string, unknown>> {
  return v.pipe(
    v.custom<object>((input) => typeof input === "object" && input !== null && !(Symbol.iterator in input), wanted),
    v.transform((input) =>
      Object.fromEntries(Object.entries(input).filter(([, value]) => value !== undefined && value !== null)),
    ),
  );
}

export function byName<T>(value: Schema<T>): Schema<Record<string, T>> {
  return v.pipe(given("an object by the values' names"), v.record(v.string(), value));
}

/** Only these keys, and all but the `required` ones may be left out. */
export function only<Options>(entries: Entries<Options>, required: readonly (keyof Options)[] = []): Schema<Options> {
  const schemas = Object.entries(entries as Record<string, v.GenericSchema>).map(([key, schema]) => [
    key,
    required.includes(key as keyof Options) ? schema : v.optional(schema),
  ]);
  const known = `There are ${Object.keys(entries).join(", ")}.`;
  return v.pipe(given("an object"), v.strictObject(Object.fromEntries(schemas), known)) as Schema<Options>;
}

export function has(input: unknown, key: string): input is Record<string, unknown> {
  return typeof input === "object" && input !== null && key in input;
}

/** Not copied, and not looked through: it may hold millions of numbers. */
const flat: Schema<Float64Array> = v.pipe(
  v.unknown(),
  v.transform((input) => (Array.isArray(input) || input instanceof Float32Array ? Float64Array.from(input) : input)),
  v.instance(Float64Array, "a Float64Array"),
);

export const network: Schema<Network> = v.pipe(
  v.custom<object>((input) => has(input, "s"), "one network, as simulate() returns it and read() lists it"),
  v.looseObject({
    name: v.optional(text, "input"),
    ports: count,
    frequency: flat,
    s: flat,
    z0: numbers,
    warnings: v.optional(listOf(v.looseObject({ code: text, message: text }, "a warning"), "a list"), () => []),
  }),
  v.check(
    ({ ports, frequency, s, z0 }) =>
      s.length > 0 && s.length === 2 * ports ** 2 * frequency.length && z0.length === ports,
    "a network with a z0 for each port, and 2·ports² numbers in s for each frequency",
  ),
);
