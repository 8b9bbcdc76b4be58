/** The workbench: wires the page's controls to its state. */
import "./style.css";
import { type Band, bandOf } from "../network/network.js";
import { formatQuantity } from "../network/quantity.js";
import { ifPossible } from "../report/drawings.js";
import { button, byId, field } from "./dom.js";
import { EXAMPLES, type Example, type Listed } from "./examples.js";
import { showFiles } from "./files-panel.js";
import { cancelFit, startFit } from "./fitter.js";
import { type Arrival, arrivalsOf, load } from "./loading.js";
import { listModels, readSettings, setBand, showSettings } from "./settings.js";
import { Stage, showVerdict } from "./stage.js";
import { currentItem, editedEntry, setSources, state } from "./state.js";
import type { Workbench } from "./tools/tool.js";
import { showValues } from "./values-panel.js";

/** An example and its settings give way to the user's first file. */
let showsExample = false;

const stage = new Stage(
  {
    drag(band, other) {
      if ((field("drag").value === "zoom") !== other) return zoomTo(band);
      setBand(band, band[1] > 1.2 * band[0] ? 3 : 6);
      fit("all");
    },
    zoom: zoomTo,
    edge(side, frequency) {
      field(side).value = formatQuantity(frequency, "Hz").replace(" ", "");
      fit("all");
    },
  },
  benchFor,
);

const fields: Record<string, Record<string, string>> = {};

function benchFor(title: string): Workbench {
  const cases = state.items.map((item) => ({ ...item, entry: item.entry && editedEntry(item, item.entry) }));
  return {
    cases,
    current: cases[state.current],
    options: ifPossible(readSettings)?.options ?? {},
    fields: fields[title] ?? {},
    setFields(changed) {
      fields[title] = { ...fields[title], ...changed };
      stage.draw();
    },
    choose(options) {
      showSettings({ ...ifPossible(readSettings)?.options, ...options });
      fit("all");
    },
    addCase(entry) {
      setSources([...state.sources, { id: Date.now(), name: entry.name, networks: [], saved: [entry] }]);
      redraw();
    },
  };
}

function zoomTo(band?: Band): void {
  const { data, entry } = currentItem() ?? {};
  const [first, last] = (data ? bandOf(data) : entry?.band) ?? [0, 0];
  const held: Band | undefined = band && [Math.max(first, band[0]), Math.min(last, band[1])];
  if (held && held[1] - held[0] < 1e-5 * held[1]) return;
  state.zoom = held && (held[0] > first || held[1] < last) ? held : undefined;
  stage.open();
}

function settle(): void {
  showVerdict();
  stage.draw();
}

function redraw(): void {
  byId("welcome").hidden = state.items.length > 0;
  byId("work").hidden = state.items.length === 0;
  field("fit").disabled = !state.items.some(({ network }) => network);
  byId("clear").hidden = state.sources.length === 0;
  listModels();
  showFiles(() => fit("missing"));
  showValues({ move: () => stage.move(), settle, redraw, refit: () => fit("all") });
  showVerdict();
  stage.open();
}

function fit(which: "all" | "missing"): void {
  listModels();
  startFit(which, redraw);
  redraw();
}

function clear(): void {
  cancelFit();
  setSources([]);
  showSettings({});
  showsExample = false;
}

async function add(arrivals: readonly Arrival[]): Promise<void> {
  if (await load(arrivals, showsExample ? clear : undefined)) fit("missing");
}

function addFiles(files: Iterable<File>): Promise<void> {
  return add(Array.from(files, (file) => ({ name: file.name, content: async () => file })));
}

async function openExample({ inputs, options }: Example): Promise<void> {
  if (!(await load(arrivalsOf(inputs), clear))) return;
  showsExample = true;
  showSettings(options);
  fit("all");
}

function fitAfresh(): void {
  state.start = {};
  fit("all");
}

byId("examples").append(
  ...EXAMPLES.map((example) => button(example.title, () => openExample(example), { className: "example" })),
);
byId("add").onclick = () => field("picker").click();
field("picker").onchange = async () => {
  await addFiles(field("picker").files ?? []);
  field("picker").value = "";
};
byId("clear").onclick = () => {
  clear();
  byId("errors").replaceChildren();
  redraw();
  byId("add").focus();
};
byId("settings").onchange = byId("fit").onclick = fitAfresh;
byId("cancel").onclick = cancelFit;
byId("terminations").onchange = () => stage.open();
byId("unzoom").onclick = () => zoomTo();

addEventListener("dragover", (event) => {
  event.preventDefault();
  document.body.classList.add("dropping");
});
addEventListener("dragleave", () => document.body.classList.remove("dropping"));
addEventListener("drop", (event) => {
  event.preventDefault();
  document.body.classList.remove("dropping");
  void addFiles(event.dataTransfer?.files ?? []);
});
addEventListener("resize", () => stage.draw());

redraw();
// `cellfit open` lists its inputs here. A static host has an empty list, or none.
fetch("inputs.json")
  .then((response): Promise<Listed[][]> => response.json())
  .catch(() => [])
  .then((inputs) => add(arrivalsOf(inputs)));
