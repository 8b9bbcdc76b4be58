/** From a file's network and the options to the best circuit for it. */

import { referenceFor } from "../../circuit/form.js";
import { isPair } from "../../circuit/models/catalogue.js";
import { isDiscovery } from "../../io/circuit-spec.js";
import { CellfitError } from "../../network/errors.js";
import type { Network } from "../../network/network.js";
import { bandOf, labelOf } from "../../network/network.js";
import { checkOptions } from "../check-options.js";
import { discover } from "../discover/discover.js";
import type { Found } from "../find/search.js";
import { withTwinsInOrder } from "../find/twins.js";
import type { CaseOptions, FitOptions } from "../options.js";
import type { Board } from "../problem/joint.js";
import { withOthers } from "../problem/joint.js";
import type { Prepared } from "../problem/prepare.js";
import { prepare } from "../problem/prepare.js";
import { fitPair } from "./like-lines.js";
import { chooseBoard } from "./real-board.js";

/** `others` are boards that share this one's values. */
export function find(
  network: Network,
  given: FitOptions,
  cells: CaseOptions["cells"],
  others: readonly Board[] = [],
): Found {
  const onProgress = given.onProgress && ((step: string): void => given.onProgress?.(`${network.name}: ${step}`));
  const checked = { ...checkOptions(given, given.ports?.length ?? network.ports), cells, onProgress };
  if (checked.fixture && network.magnitudeOnly)
    throw new CellfitError(`${labelOf(network)}: --fixture needs phases, and this has magnitudes only. Leave it out.`);
  const prepared = (ports = checked.ports): Prepared =>
    withOthers(prepare(network, { ...checked, ports }), others, checked);
  const input = prepared();
  const options = { ...checked, referenceFrequency: referenceFor(bandOf(input.network)) };
  if (isDiscovery(options)) return discover(input, options);
  const { model = "" } = options;
  const found = isPair(model) ? fitPair(input, model, options, prepared) : chooseBoard(input, options, prepared);
  if (Number.isFinite(found.solution.cost)) return withTwinsInOrder(found);
  throw new CellfitError(
    `${labelOf(network)}: the model ${found.task.model.form.model} gives no finite S-parameters here. Check its values, and a netlist for floating nodes.`,
  );
}
