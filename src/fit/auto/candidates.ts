/** The descriptions that the user's options leave open. */

import { formOf } from "../../circuit/form.js";
import { allModelsFor, isBuiltIn, linesOf, modelsFor } from "../../circuit/models/catalogue.js";
import { hasHost } from "../../circuit/models/line.js";
import type { ModelSpec } from "../../io/circuit-spec.js";
import { withNamedValues } from "../choose/choose.js";
import type { CaseOptions } from "../options.js";
import type { Prepared } from "../problem/prepare.js";

export interface Models {
  /** Those of the short list. */
  usual: string[];
  /** The rest of the catalogue. */
  rare: string[];
}

export function modelsToTry({ network: { ports } }: Prepared, options: CaseOptions): Models {
  if (options.model !== undefined) return { usual: [options.model], rare: [] };
  const all = withNamedValues(allModelsFor(ports), options);
  const isUsual = (model: string): boolean =>
    modelsFor(ports).includes(model) || !all.some((one) => modelsFor(ports).includes(one));
  return { usual: all.filter(isUsual), rare: all.filter((model) => !isUsual(model)) };
}

/** Its own default form comes first. */
export function formsToTry(model: string, { health }: Prepared, options: CaseOptions): ModelSpec[] {
  if (options.netlist !== undefined || !isBuiltIn(model)) return [{ model }];
  const isAsymmetric = (health.symmetry ?? 0) > 0.003 + 4 * (health.noise ?? 0);
  const forms: Omit<ModelSpec, "model">[] = [
    { cell: "t", host: "lumped" },
    { cell: "pi", host: "lumped" },
    ...(isAsymmetric || options.cell === "l"
      ? [false, true].map((reversed) => ({ cell: "l", host: "lumped", reversed }) as const)
      : []),
    ...(linesOf(model).every(hasHost) ? [{ cell: "t", host: "distributed" } as const] : []),
  ];
  const usual = formOf({ model });
  const isUsual = ({ cell, host }: Omit<ModelSpec, "model">): number =>
    Number(cell === usual.cell && host === usual.host);
  forms.sort((a, b) => isUsual(b) - isUsual(a));
  return forms
    .filter(({ cell, host }) => (options.cell ?? cell) === cell && (options.host ?? host) === host)
    .map((form) => ({ model, ...form }));
}
