/** The list of files, where a two-port is given its ports on a board. */
import { attempt, button, byId, choice, make, refill } from "./dom.js";
import { type Source, setSources, state } from "./state.js";

const PAIRS = {
  "1,3": "near end",
  "1,4": "far end",
  "1,2": "generator",
  "3,4": "receptor",
  "2,3": "far end, mirrored",
  "2,4": "near end, mirrored",
};
const REVERSED = Object.keys(PAIRS).map((pair) => pair.split(",").reverse().join(","));

function roleOf(source: Source, change: (sources: Source[]) => void): HTMLElement | false {
  if (source.networks.length !== 1 || source.networks[0].ports > 2) return false;
  const twoPort: [string, string][] = [
    ...Object.entries(PAIRS).map(([pair, name]): [string, string] => [pair, `board ports ${pair}: ${name}`]),
    ...REVERSED.map((pair): [string, string] => [pair, `board ports ${pair}`]),
    ["thru", "the 2x-thru to remove"],
  ];
  const roles =
    source.networks[0].ports === 2
      ? twoPort
      : ["1", "2", "3", "4"].map((port): [string, string] => [port, `board port ${port}`]);
  const select = make(
    "select",
    { id: `role-${source.id}`, className: "role", ariaLabel: `What ${source.name} is` },
    ...choice([["", "a case of its own"], ...roles], source.isThru ? "thru" : `${source.part?.ports ?? ""}`),
  );
  select.onchange = () => {
    const isThru = select.value === "thru";
    const part =
      select.value && !isThru
        ? { board: source.part?.board ?? 0, ports: select.value.split(",").map(Number) }
        : undefined;
    change(
      state.sources.map((other) =>
        other === source ? { ...source, part, isThru } : { ...other, isThru: other.isThru && !isThru },
      ),
    );
  };
  return select;
}

export function showFiles(onChange: () => void): void {
  const change = (sources: Source[]): void => {
    attempt(() => setSources(sources), "file");
    onChange();
  };
  const rows = state.sources.map((source) =>
    make(
      "li",
      {},
      make("span", {}, source.name),
      button("×", () => change(state.sources.filter((other) => other !== source)), {
        className: "quiet",
        ariaLabel: `Remove ${source.name}`,
      }),
      roleOf(source, change),
    ),
  );
  refill(byId("files"), ...rows);
}
