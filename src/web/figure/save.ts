/** The menu that saves a drawing for a paper. */
import { messageOf } from "../../network/errors.js";
import { type Columns, SIZES } from "../../report/plot/export.js";
import { pixelsAcross, withResolution } from "../../report/plot/png.js";
import { button, choice, make, save, showError } from "../dom.js";

export interface Saveable {
  /** The file's name without its extension. */
  name(): string;
  svg(columns: Columns): string;
  /** The same drawing as text, such as its numbers. */
  other: { label: string; extension: string; text(): string };
}

async function pngOf(svg: string): Promise<BlobPart> {
  const image = make("img", { src: `data:image/svg+xml,${encodeURIComponent(svg)}` });
  await image.decode();
  const width = pixelsAcross(svg);
  const canvas = new OffscreenCanvas(width, Math.round((width * image.naturalHeight) / image.naturalWidth));
  const context = canvas.getContext("2d") as OffscreenCanvasRenderingContext2D;
  context.fillStyle = "#fff";
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.drawImage(image, 0, 0, canvas.width, canvas.height);
  return withResolution(new Uint8Array(await (await canvas.convertToBlob()).arrayBuffer()));
}

export function savePanel({ name, svg, other }: Saveable, columns: Columns = 1): HTMLElement {
  const widths: [string, string][] = [
    ["1", `one column, ${SIZES[1].millimetres} mm`],
    ["2", `two columns, ${SIZES[2].millimetres} mm`],
  ];
  const width = make("select", { ariaLabel: "Width of the saved figure" }, ...choice(widths, `${columns}`));
  const drawing = (): string => svg(Number(width.value) as Columns);
  const savePng = (): void => {
    const file = `${name()}.png`;
    pngOf(drawing()).then(
      (png) => save(file, png),
      (error) => showError(`${file}: this browser cannot draw it (${messageOf(error)}). Save it as SVG.`),
    );
  };
  return make(
    "div",
    { className: "figure-panel" },
    width,
    button("SVG", () => save(`${name()}.svg`, drawing())),
    button("PNG", savePng),
    button(other.label, () => save(`${name()}.${other.extension}`, other.text())),
  );
}
