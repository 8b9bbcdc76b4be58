/** One figure on the page: values under the cursor, dragging, and the same by keyboard. */
import type { Band } from "../network/network.js";
import { leastBy, lowerBound } from "../network/numbers.js";
import { formatHz, formatNumber } from "../network/quantity.js";
import type { Figure, Series } from "../report/plot/figure.js";
import { type Frame, frameOf, pathOf, unitFor, type View } from "../report/plot/frame.js";
import { figureSvg } from "../report/plot/svg.js";
import { make } from "./dom.js";

export interface PlotActions {
  /** `other`: Shift was held, which turns one way of dragging into the other. */
  drag(band: Band, other: boolean): void;
  zoom(band?: Band): void;
  edge(side: "low" | "high", frequency: number): void;
}

function nearest({ x, frequency = x }: Series, at: number): number {
  const k = Math.min(frequency.length - 1, lowerBound(frequency, at));
  return k > 0 && at - frequency[k - 1] < frequency[k] - at ? k - 1 : k;
}

export class Plot {
  readonly element = make("div", { className: "plot", tabIndex: 0, role: "group" });
  private readonly canvas = make("div");
  private readonly cursor = make("div", { className: "cursor", hidden: true });
  private readonly readout = make("div", { className: "readout", hidden: true, ariaLive: "polite" });
  private readonly actions: PlotActions;
  private figure!: Figure;
  private frame!: Frame;
  private at = Number.NaN;
  private anchor?: number;
  private paths: Element[] = [];
  private moving?: Element;
  private isInView = true;
  /** Curves that moved while the plot was out of view. */
  private waiting?: Figure;

  constructor(actions: PlotActions) {
    this.actions = actions;
    this.element.append(this.canvas, this.cursor, this.readout);
    this.element.onpointerdown = (event) => {
      if (event.button !== 0 || this.figure.smith) return;
      this.anchor = this.frequencyAt(event);
      this.element.setPointerCapture(event.pointerId);
    };
    this.element.onpointermove = (event) => this.point(this.frequencyAt(event));
    this.element.onpointerup = (event) => this.release(event);
    this.element.onpointercancel = this.element.onpointerleave = this.element.onblur = () => this.hide();
    this.element.ondblclick = () => actions.zoom();
    this.element.onkeydown = (event) => this.press(event);
    new IntersectionObserver((changes) => {
      this.isInView = changes[changes.length - 1].isIntersecting;
      if (this.waiting) this.move(this.waiting);
    }).observe(this.element);
  }

  show(figure: Figure, view: View): void {
    this.waiting = undefined;
    [this.figure, this.frame] = [figure, frameOf(figure, view)];
    this.element.ariaLabel = figure.title;
    this.element.dataset.figure = figure.id;
    this.canvas.innerHTML = figureSvg(figure, view, this.frame);
    [this.paths, this.moving] = [[...this.canvas.querySelectorAll(".curve")], undefined];
    if (!this.readout.hidden) this.point(this.at);
  }

  /** Draws only the curves that changed, within the axes as they stand, so that the eye can follow them. */
  move(figure: Figure): void {
    this.waiting = this.isInView ? undefined : figure;
    if (this.waiting) return;
    figure.series.forEach((series, k) => {
      const path = this.paths[k];
      if (!path || series.y === this.figure.series[k]?.y) return;
      if (path.parentNode !== this.moving) this.lift(path);
      path.setAttribute("d", pathOf(series, figure, this.frame));
    });
    this.figure = figure;
  }

  /** Moving curves get a drawing of their own over the figure, so that its text is not laid out and painted again. */
  private lift(path: Element): void {
    if (!this.moving) {
      const layer = this.canvas.firstElementChild?.cloneNode() as Element;
      layer.classList.add("moving");
      layer.ariaHidden = "true";
      this.moving = path.parentNode?.cloneNode() as Element;
      this.canvas.appendChild(layer).append(this.moving);
    }
    this.moving.append(path);
  }

  private get range(): Band {
    const { frequency = [0] } = this.figure.series.at(-1) ?? {};
    return this.figure.smith
      ? (this.frame.zoom ?? [frequency[0], frequency[frequency.length - 1]])
      : (this.frame.x.domain() as Band);
  }

  private frequencyAt({ clientX, clientY }: PointerEvent): number {
    const box = this.canvas.getBoundingClientRect();
    const [x, y] = [this.frame.x.invert(clientX - box.left), this.frame.y.invert(clientY - box.top)];
    if (!this.figure.smith) return Math.max(this.range[0], Math.min(this.range[1], x));
    const points = this.figure.series
      .slice(-2)
      .flatMap((series) =>
        Array.from(series.x, (re, k) => [Math.hypot(re - x, (series.y[k] ?? 9) - y), series.frequency?.[k] ?? 0]),
      );
    return leastBy(points, ([distance]) => distance)?.[1] ?? 0;
  }

  private point(at: number): void {
    const { figure, frame, anchor = at } = this;
    this.at = at;
    const { unit, scale } = unitFor(figure.y, frame.y.domain());
    const lines = figure.series.flatMap((series) => {
      const k = nearest(series, at);
      const [x, y] = [series.x[k], series.y[k] ?? Number.NaN];
      const text = figure.smith
        ? `${x.toFixed(3)} ${y < 0 ? "−" : "+"} j${Math.abs(y).toFixed(3)}`
        : `${formatNumber(y / scale, 4)} ${unit}`;
      return Number.isFinite(y)
        ? [`${[series.label, series.variant].filter(Boolean).join(" ") || figure.y.label}: ${text}`]
        : [];
    });
    const last = figure.series.at(-1);
    const shown = (last?.frequency ?? last?.x)?.[last ? nearest(last, at) : 0] ?? at;
    this.readout.textContent = [formatHz(shown), ...lines].join("\n");
    const [from, to] = [Math.min(at, anchor), Math.max(at, anchor)].map(frame.x);
    const isLeft = figure.smith || frame.x(at) > (frame.left + frame.right) / 2;
    Object.assign(this.readout.style, {
      left: isLeft ? `${frame.left + 4}px` : "",
      right: isLeft ? "" : "18px",
      top: `${frame.top + 4}px`,
    });
    Object.assign(this.cursor.style, {
      left: `${from}px`,
      width: `${to - from}px`,
      top: `${frame.top}px`,
      height: `${frame.bottom - frame.top}px`,
    });
    this.readout.hidden = this.anchor !== undefined && to - from > 4;
    this.cursor.hidden = figure.smith === true;
  }

  private hide(): void {
    this.anchor = undefined;
    this.cursor.hidden = this.readout.hidden = true;
  }

  private release(event: PointerEvent): void {
    const [anchor, at] = [this.anchor, this.frequencyAt(event)];
    this.hide();
    if (anchor !== undefined && Math.abs(this.frame.x(at) - this.frame.x(anchor)) > 6)
      this.actions.drag([Math.min(at, anchor), Math.max(at, anchor)], event.shiftKey);
  }

  private press(event: KeyboardEvent): void {
    const [low, high] = this.range;
    const at = this.at >= low && this.at <= high ? this.at : (low + high) / 2;
    const step = (high - low) / (event.shiftKey ? 10 : 100);
    const zoom = (factor: number): void => this.actions.zoom([at - factor * (at - low), at + factor * (high - at)]);
    const action = {
      ArrowLeft: () => this.point(Math.max(low, at - step)),
      ArrowRight: () => this.point(Math.min(high, at + step)),
      "+": () => zoom(0.5),
      "=": () => zoom(0.5),
      "-": () => zoom(2),
      "0": () => this.actions.zoom(),
      "[": () => this.actions.edge("low", at),
      "]": () => this.actions.edge("high", at),
      Escape: () => this.hide(),
    }[event.key];
    if (!action || event.metaKey || (event.ctrlKey && !event.altKey)) return;
    event.preventDefault();
    action();
  }
}
