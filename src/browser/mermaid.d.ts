// The theme's mermaid.js is Mermaid's own bundle, which sets a global.
import type { Mermaid } from "mermaid";

declare global {
  const mermaid: Mermaid;
}
