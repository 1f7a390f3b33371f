import { required } from "../../base/invariant.js";
import { TooComplex } from "../../markdown/document.js";
import type { CachedHtml } from "../../site/cached-page.js";
import type { PassageRenderer } from "../../site/passages.js";
import type { BatchedPage } from "./reader.js";

/** Gives a page's passages back in the order in which they were rendered, with their HTML left in the cache. */
export function replay(page: BatchedPage): PassageRenderer<CachedHtml> {
  const passages = page.header.passages.values();
  let end = 0;
  return {
    render() {
      const passage = required(passages.next().value, "a rendered passage");
      if (typeof passage === "string") throw new TooComplex(passage);
      const pieces = passage.pieces.map((piece) => {
        if (typeof piece !== "number") return piece;
        end += piece;
        return { kind: "cached", page, start: end - piece, length: piece } as const;
      });
      return { ...passage, pieces };
    },
  };
}
