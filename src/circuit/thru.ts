/** A board without cells. */
import { CHUNK } from "./chunk.js";
import { type Circuit, newResponse } from "./circuit.js";

/** Joins each in port to its out port. It takes the values of `circuit`, and depends on none. */
export function thruCircuit({ ports, parameters, entryOf }: Circuit): Circuit {
  return {
    ports,
    parameters,
    entryOf,
    respond(_values, frequency, _z0, withSlopes) {
      const response = newResponse((ports * (ports + 1)) / 2, withSlopes ? parameters.length : 0);
      for (let port = 0; port < ports; port += 2) {
        for (let k = 0; k < frequency.length; k++) response.value[2 * (entryOf(port + 1, port) * CHUNK + k)] = 1;
      }
      return response;
    },
  };
}
