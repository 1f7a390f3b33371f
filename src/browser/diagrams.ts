// The theme's diagrams.js. Each diagram is shown as a picture, in which nothing that its author wrote can run.
// One that fails stays as text.
import "./mermaid.js";
import { all } from "./dom.js";

const isDark = matchMedia("(prefers-color-scheme: dark)").matches;
mermaid.initialize({ startOnLoad: false, securityLevel: "strict", theme: isDark ? "dark" : "default" });

for (const [number, block] of all("pre.mermaid").entries()) {
  try {
    const { svg } = await mermaid.render(`diagram-${number}`, block.textContent);
    const picture = new Image();
    picture.className = "diagram";
    picture.alt = `${document.body.dataset.diagram}: ${block.textContent}`;
    picture.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
    const width = /viewBox="\S+ \S+ ([\d.]+)/.exec(svg)?.[1];
    if (width) picture.width = Math.ceil(Number(width));
    await picture.decode();
    block.replaceWith(picture);
  } catch (error) {
    block.title = (error as Error).message;
  }
}
