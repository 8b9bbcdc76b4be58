/** The line over a drawing, with its title and the buttons that open its panels. */
import { button, make } from "../dom.js";
import "./figure.css";

export class Bar {
  readonly title = make("span", { className: "figure-title" });
  readonly element = make("div", { className: "figure-bar" }, this.title);
  /** Where the open panel stands. */
  readonly drawer = make("div");
  private opener?: HTMLButtonElement;

  constructor() {
    this.drawer.onkeydown = this.element.onkeydown = (event) => {
      if (event.key !== "Escape" || !this.opener) return;
      this.opener.focus();
      this.close();
    };
  }

  /** The panel is made each time that it opens. */
  offer(label: string, panelOf: () => HTMLElement): HTMLButtonElement {
    const toggle = (): void => {
      const wasOpen = this.opener === opener;
      this.close();
      if (wasOpen) return;
      this.opener = opener;
      opener.ariaExpanded = "true";
      this.drawer.append(panelOf());
      this.drawer.querySelector<HTMLElement>("input, select")?.focus();
    };
    const opener = button(label, toggle, { ariaExpanded: "false" });
    this.element.append(opener);
    return opener;
  }

  close(): void {
    if (this.opener) this.opener.ariaExpanded = "false";
    this.opener = undefined;
    this.drawer.replaceChildren();
  }
}
