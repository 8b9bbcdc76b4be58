/** The middle of the page: the verdict, the tabs, and the current tab's plots. */
import { isFitted } from "../io/result.js";
import { messageOf } from "../network/errors.js";
import { counted } from "../network/quantity.js";
import { ifPossible } from "../report/drawings.js";
import { setupLines } from "../report/setup-lines.js";
import { button, byId, field, make, refill } from "./dom.js";
import { Plot, type PlotActions } from "./plot.js";
import { readSettings } from "./settings.js";
import { currentItem, state } from "./state.js";
import type { Workbench } from "./tools/tool.js";
import { TOOLS } from "./tools/tools.js";
import { type Content, VIEWS } from "./views.js";

const TABS = [...Object.keys(VIEWS), ...TOOLS.map(({ title }) => title)];

export function showVerdict(): void {
  const { entry, edits, flags } = currentItem() ?? {};
  const isOpen = byId("verdict").querySelector("details")?.open ?? false;
  if (!entry) {
    refill(byId("verdict"), make("p", { className: "banner" }, "This case has no result yet."));
    return;
  }
  const [verdict, reason] = isFitted(entry)
    ? [entry.verdict, entry.reason]
    : ["extracted", "These values come from the matrix method alone."];
  const isStale = flags && `${flags}` !== `${ifPossible(readSettings)?.flags}`;
  const notes = [
    edits && "The curves show your edits; the verdict is the fit's.",
    isStale && "The settings have changed since this fit.",
  ];
  const warnings = entry.warnings.map(({ message }) => make("p", {}, message));
  refill(
    byId("verdict"),
    make(
      "div",
      { className: `banner ${verdict}` },
      make("p", {}, make("strong", {}, `${verdict[0].toUpperCase()}${verdict.slice(1)}. `), reason),
      make("p", { className: "hint" }, setupLines(entry).join(" · ")),
      ...notes.map((note) => (note ? make("p", {}, make("em", {}, note)) : false)),
      warnings.length > 0 &&
        make(
          "details",
          { open: isOpen || verdict === "poor" },
          make("summary", {}, counted(warnings.length, "warning")),
          ...warnings,
        ),
    ),
  );
}

export class Stage {
  private readonly mounted = new Map<string, { element: HTMLElement; update(bench: Workbench): void }>();
  private readonly bench: (title: string) => Workbench;
  private tab = "Curves";
  private content: () => Content = () => ({});
  private readonly plots: Plot[] = [];
  private readonly actions: PlotActions;

  constructor(actions: PlotActions, bench: (title: string) => Workbench) {
    this.bench = bench;
    this.actions = actions;
    byId("tabs").onkeydown = ({ key }) => {
      const step = { ArrowRight: 1, ArrowLeft: TABS.length - 1 }[key];
      if (step) this.select(TABS[(TABS.indexOf(this.tab) + step) % TABS.length]);
    };
  }

  private select(tab: string): void {
    this.tab = tab;
    this.open();
    byId(`tab-${tab}`).focus();
  }

  /** After the case, its fit, the tab or the zoom has changed. */
  open(): void {
    const tabs = TABS.map((tab) =>
      button(tab, () => this.select(tab), {
        id: `tab-${tab}`,
        role: "tab",
        ariaSelected: `${tab === this.tab}`,
        tabIndex: tab === this.tab ? 0 : -1,
      }),
    );
    refill(byId("tabs"), ...tabs);
    byId("panel").ariaLabel = this.tab;
    byId("terminations").hidden = this.tab !== "Crosstalk";
    field("unzoom").disabled = !state.zoom;
    const item = currentItem();
    let content: (() => Content) | undefined;
    this.content = () => {
      content ??= item?.entry && VIEWS[this.tab as keyof typeof VIEWS]?.(item, item.entry);
      return content?.() ?? {};
    };
    this.draw();
  }

  private current(): Content {
    try {
      return this.content();
    } catch (error) {
      return { details: make("p", { className: "banner" }, messageOf(error)) };
    }
  }

  private showTool(): void {
    const tool = TOOLS.find(({ title }) => title === this.tab);
    for (const [title, { element }] of this.mounted) element.hidden = title !== this.tab;
    if (!tool) return;
    if (!this.mounted.has(tool.title)) {
      const element = byId("tool").appendChild(make("div"));
      this.mounted.set(tool.title, { element, update: tool.mount(element) });
    }
    this.mounted.get(tool.title)?.update(this.bench(tool.title));
  }

  draw(): void {
    this.showTool();
    const { figures = [], details } = this.current();
    byId("tools").hidden = figures.length === 0;
    for (const plot of this.plots.splice(figures.length)) plot.element.remove();
    while (this.plots.length < figures.length) {
      this.plots.push(new Plot(this.actions));
      byId("plots").append(this.plots[this.plots.length - 1].element);
    }
    const width = this.plots[0]?.element.clientWidth || 400;
    const view = { width, height: Math.round(Math.max(250, 0.64 * width)), zoom: state.zoom };
    for (const [k, figure] of figures.entries()) this.plots[k].show(figure, view);
    refill(byId("details"), ...(details ? [details] : []));
  }

  /** While a slider moves. */
  move(): void {
    if (this.plots.length === 0) this.draw();
    else for (const [k, figure] of (this.current().figures ?? []).entries()) this.plots[k]?.move(figure);
  }
}
