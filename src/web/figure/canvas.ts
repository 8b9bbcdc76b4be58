/** A figure's drawing, whose curves can move without the rest being drawn again. */
import type { Figure } from "../../report/plot/figure.js";
import type { Frame, View } from "../../report/plot/frame.js";
import { figureSvg, pathsOf } from "../../report/plot/svg.js";
import { make } from "../dom.js";

export class Canvas {
  readonly element = make("div");
  private traces = new Map<number, Element>();
  private moving?: Element;

  draw(figure: Figure, view: View, frame: Frame): void {
    this.element.innerHTML = figureSvg(figure, view, frame);
    const traces = this.element.querySelectorAll<SVGElement>("[data-trace]");
    this.traces = new Map(Array.from(traces, (trace) => [Number(trace.dataset.trace), trace]));
    this.moving = undefined;
  }

  /** Draws one series anew. The names of its frequency marks would stay behind, and so go. */
  move(figure: Figure, frame: Frame, k: number): void {
    const trace = this.traces.get(k);
    if (!trace) return;
    if (trace.parentNode !== this.moving) {
      this.lift(trace);
      this.element.querySelector(`[data-marks="${k}"]`)?.remove();
    }
    for (const [part, path] of pathsOf(figure.series[k], figure, frame).entries())
      trace.children[part].setAttribute("d", path);
  }

  /** Moving curves get a drawing of their own over the figure, so that its text is not laid out and painted again. */
  private lift(trace: Element): void {
    if (!this.moving) {
      const layer = this.element.firstElementChild?.cloneNode() as Element;
      layer.classList.add("moving");
      layer.ariaHidden = "true";
      this.moving = trace.parentNode?.cloneNode() as Element;
      this.element.appendChild(layer).append(this.moving);
    }
    this.moving.append(trace);
  }
}
