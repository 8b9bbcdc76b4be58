/** A board without cells. */
import { allEntries } from "../network/network.js";
import { CHUNK } from "./chunk.js";
import { type Circuit, newResponse } from "./circuit.js";

/** Joins each in port to its out port. It takes the values of `circuit`, and depends on none. */
export function thruCircuit({ ports, parameters, entryOf }: Circuit): Circuit {
  const entries = 1 + Math.max(...allEntries(ports).map(([row, column]) => entryOf(row, column)));
  return {
    ports,
    parameters,
    entryOf,
    respond(_values, frequency, _z0, withSlopes) {
      const response = newResponse(entries, withSlopes ? parameters.length : 0);
      for (let port = 0; port < ports; port += 2) {
        for (let k = 0; k < frequency.length; k++) response.value[2 * (entryOf(port + 1, port) * CHUNK + k)] = 1;
      }
      return response;
    },
  };
}
