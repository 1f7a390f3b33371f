import { disableTypes, imageSize, types } from "image-size";
import type { FilePath } from "../base/paths.js";
import { chunksOf, type Source } from "../model/source.js";
import type { PictureSize } from "../site/linker.js";

const READ_TYPES = ["gif", "jpg", "png", "svg", "webp"];
/** Without a width in pixels, a browser fits an SVG to the text, and so should we. */
const SVG_WITH_WIDTH = /<svg\s(?:[^<>]*\s)?width=["'][\d.]+(?:px)?["']/;
/** From this Exif orientation on, a photo is shown on its side. */
const TURNED = 5;

disableTypes(types.filter((type) => !READ_TYPES.includes(type)));

/** From the start of the file. Undefined if that does not tell. */
export function pictureSizeOf(source: Source, path: FilePath): PictureSize | undefined {
  try {
    const [start = new Uint8Array()] = chunksOf(source, path);
    const { width, height, type, orientation = 1 } = imageSize(start);
    if (!(width > 0 && height > 0) || (type === "svg" && !SVG_WITH_WIDTH.test(new TextDecoder().decode(start))))
      return undefined;
    return orientation >= TURNED ? { width: height, height: width } : { width, height };
  } catch {
    return undefined;
  }
}
