// The theme's diagrams.js. Each diagram is shown as a picture, in which nothing that its author wrote can run.
// One that fails stays as text.
import "./mermaid.js";
import { all, element, stylesHavePopovers } from "./dom.js";

/** A wide diagram shrinks this far, and then scrolls. */
const MIN_SCALE = 0.7;
/** A Gantt chart would take the window's width, and then shrink to the text's. */
const GANTT = { useWidth: 720 };

const systemScheme = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
/** The styles show one of the two, so that the switch and print need no script. */
const schemes = stylesHavePopovers() ? (["light", "dark"] as const) : ([systemScheme] as const);
let drawn = 0;

async function pictureOf(source: string, scheme: "light" | "dark"): Promise<HTMLImageElement> {
  const theme = scheme === "dark" ? "dark" : "default";
  mermaid.initialize({ startOnLoad: false, securityLevel: "strict", theme, gantt: GANTT });
  const { svg } = await mermaid.render(`diagram-${drawn++}`, source);
  const picture = element("img", {
    className: `diagram enlarges in-${scheme}`,
    alt: `${document.body.dataset.diagram}: ${source}`,
    src: `data:image/svg+xml,${encodeURIComponent(svg)}`,
    tabIndex: 0,
  });
  const width = Math.ceil(Number(/viewBox="\S+ \S+ ([\d.]+)/.exec(svg)?.[1]));
  if (width) {
    picture.width = width;
    if (stylesHavePopovers()) picture.style.minWidth = `${width * MIN_SCALE}px`;
  }
  await picture.decode();
  return picture;
}

export async function drawDiagrams(root: ParentNode): Promise<void> {
  for (const block of all("pre.mermaid", root)) {
    try {
      const frame = element("div", { className: "diagram-frame" });
      for (const scheme of schemes) frame.append(await pictureOf(block.textContent, scheme));
      block.replaceWith(frame);
    } catch (error) {
      block.title = (error as Error).message;
    }
  }
}

await drawDiagrams(document);
