/** SVG to PNG. The rasteriser is native code, which loads only when it is asked for and stays out of the bundle. */
import { CellfitError, messageOf } from "../network/errors.js";
import { pixelsAcross, withResolution } from "../report/plot/png.js";
import { FONTS, svgDocument, text } from "../report/plot/text.js";

const RASTERISER: string = "@resvg/resvg-js";
/** It knows no aliases, so Linux's stand-ins for Helvetica are named too. */
const INSTALLED_FONTS = "Helvetica, Arial, 'Liberation Sans', FreeSans, 'DejaVu Sans', 'Noto Sans', sans-serif";
const WAY_OUT = "or leave png out of --plot-format; the workbench saves PNG too.";

export async function rasteriser(): Promise<(svg: string) => Uint8Array> {
  const { Resvg }: typeof import("@resvg/resvg-js") = await import(RASTERISER).catch((error) => {
    const [reason] = messageOf(error).split("\n");
    throw new CellfitError(
      `--plot-format png: cannot load ${RASTERISER} (${reason}). Install cellfit again, ${WAY_OUT}`,
    );
  });
  const withFonts = (svg: string): string => svg.replace(FONTS, INSTALLED_FONTS);
  // Without a font it would leave all text out, and say nothing.
  const letter = new Resvg(withFonts(svgDocument(12, 12, "", [text(1, 10, "H")])), { logLevel: "off" });
  if (!letter.render().pixels.some(Boolean))
    throw new CellfitError(
      `--plot-format png: there is no font here. Install one, such as fonts-dejavu-core, ${WAY_OUT}`,
    );
  return (svg) => {
    const fitTo = { mode: "width", value: pixelsAcross(svg) } as const;
    return withResolution(new Resvg(withFonts(svg), { fitTo, background: "#fff", logLevel: "off" }).render().asPng());
  };
}
