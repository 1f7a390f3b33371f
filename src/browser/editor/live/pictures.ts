import { type Extension, Facet } from "@codemirror/state";
import { type EditorView, WidgetType } from "@codemirror/view";
import { memoize } from "../../../base/collections.js";
import { type EmbedKind, embedKindOf } from "../../../base/embed-kinds.js";
import { urlOf } from "../../../base/url.js";
import { element } from "../../dom.js";
import type { EditFormDom } from "../form.js";
import { nameOfPage, setup } from "../setup.js";
import { dataUrlOf, type Uploads } from "../uploads.js";

/** Gives the addresses at which a picture may be, best first. */
type PictureFinder = (picture: HTMLElement, markdown: string, address: string) => AsyncGenerator<string>;

const finder = Facet.define<PictureFinder, PictureFinder | undefined>({ combine: ([first]) => first });
/** While a picture's name is typed, each letter makes a new one. */
const PAUSE_MS = 300;

/** Most pictures lie where their address says. For the rest the server is asked, since it knows how names are looked up. */
export function findPictures(form: EditFormDom, uploads: Uploads): Extension {
  const askServer = memoize(async (text: string) => {
    const result = await form.post({ do: "preview", text });
    return result?.page.querySelector("[data-preview] img")?.getAttribute("src");
  });
  return finder.of(async function* (picture, markdown, address) {
    const file = uploads.at(address);
    const page = new URL(urlOf(setup.basePath, nameOfPage().replace(/^\/+/, "")), location.href);
    if (file) return yield dataUrlOf(file);
    if (/^(https:|data:)/i.test(address)) return yield address;
    if (/^[^:/][^:]*$/.test(address)) yield new URL(address, page).href;
    await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
    const found = picture.isConnected && (await askServer(markdown));
    if (found) yield found;
  });
}

/** `address` is empty for a wiki link, which the server looks up. */
export function embedWidget(markdown: string, address: string): WidgetType {
  const kind = embedKindOf(address);
  return kind === "picture" ? new PictureWidget(markdown, address) : new LabelWidget(kind, labelOf(markdown, address));
}

function labelOf(markdown: string, address: string): string {
  return /\[+([^\]|]*)/.exec(markdown)?.[1] || address;
}

/** Names a film, a recording, a document or a page. The preview shows the thing itself. */
class LabelWidget extends WidgetType {
  constructor(
    private readonly kind: EmbedKind,
    private readonly label: string,
  ) {
    super();
  }

  override eq(other: LabelWidget): boolean {
    return other.kind === this.kind && other.label === this.label;
  }

  override toDOM(): HTMLElement {
    return element("span", { className: `md-embed md-embed-${this.kind}`, textContent: this.label });
  }

  override ignoreEvent(): boolean {
    return false;
  }
}

class PictureWidget extends WidgetType {
  constructor(
    private readonly markdown: string,
    private readonly address: string,
  ) {
    super();
  }

  override eq(other: PictureWidget): boolean {
    return other.markdown === this.markdown;
  }

  override toDOM(view: EditorView): HTMLElement {
    const alt = labelOf(this.markdown, this.address);
    const picture = element("img", { className: "md-picture", alt, draggable: false });
    const addresses = view.state.facet(finder)?.(picture, this.markdown, this.address);
    const tryNext = async (): Promise<void> => {
      const next = await addresses?.next();
      if (next?.value) picture.src = next.value;
    };
    picture.addEventListener("error", tryNext);
    picture.addEventListener("load", () => view.requestMeasure());
    tryNext();
    return picture;
  }

  override ignoreEvent(): boolean {
    return false;
  }
}
