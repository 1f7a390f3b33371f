import { lazy } from "../../base/collections.js";
import { all, element } from "../dom.js";
import { makeDialog } from "./dialog.js";

/** A picture that is a link keeps its link. */
const PICTURES = "article.markdown img:not(a *)";
/** Anything narrower is an icon or a badge. */
const MIN_WIDTH_PX = 160;

/** A click on a picture or a diagram, or Enter, shows it over the whole window. A second fits it in, if it is larger. */
export function letPicturesEnlarge(): void {
  const dialogOf = lazy(() => makeDialog("enlarged", document.body.dataset.enlarge ?? "Enlarged picture"));
  const offer = (picture: HTMLImageElement): void => {
    if (Math.max(picture.naturalWidth, picture.width) < MIN_WIDTH_PX) return;
    picture.classList.add("enlarges");
    // With no description, a screen reader passes over it, and must not be stopped there.
    if (picture.alt) picture.tabIndex = 0;
  };
  const enlarge = (target: EventTarget | null): void => {
    if (!(target instanceof HTMLImageElement && target.matches(".enlarges"))) return;
    const dialog = dialogOf();
    const large = element("img", { src: target.currentSrc, alt: target.alt, className: target.className });
    // A drawing has no size of its own that could be trusted, and loses nothing by growing.
    if (/^data:image\/svg|\.svg(#|$)/i.test(large.src)) large.width = Math.max(target.width, target.naturalWidth) * 1.5;
    large.classList.remove("enlarges");
    const centre = (): void =>
      dialog.scrollTo((dialog.scrollWidth - dialog.clientWidth) / (document.dir === "rtl" ? -2 : 2), 0);
    large.addEventListener("load", centre);
    large.addEventListener("click", () => {
      const overflows = dialog.scrollWidth > dialog.clientWidth || dialog.scrollHeight > dialog.clientHeight;
      if (!overflows && !large.matches(".fitted")) return dialog.close();
      large.classList.toggle("fitted");
      centre();
    });
    dialog.querySelector("img")?.remove();
    dialog.append(large);
    dialog.showModal();
  };

  for (const picture of all<HTMLImageElement>(PICTURES)) if (picture.complete) offer(picture);
  document.addEventListener(
    "load",
    ({ target }) => target instanceof HTMLImageElement && target.matches(PICTURES) && offer(target),
    true,
  );
  addEventListener("click", ({ target }) => enlarge(target));
  addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !(event.target instanceof HTMLImageElement)) return;
    // Or the same key would press the dialog's button.
    event.preventDefault();
    enlarge(event.target);
  });
}
