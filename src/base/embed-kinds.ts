// What `![](address)` shows, for the renderer and for the editor.

import { pageExtensionOf } from "./paths.js";
import { hasPlayer } from "./player-services.js";

export type EmbedKind = "picture" | "audio" | "video" | "include" | "document" | "player";

export const PICTURE = /\.(png|jpe?g|gif|svg|webp|avif|bmp|ico)$/i;
const RECORDINGS = { audio: /\.(mp3|wav|m4a|ogg|flac|opus|aac|3gp)$/i, video: /\.(mp4|m4v|webm|mov|ogv|mkv)$/i };
const DOCUMENT = /\.(pdf|docx?|xlsx?|pptx?|od[pst]|epub|csv|txt|zip)$/i;

/** An address of no other kind is taken for a picture's. */
export function embedKindOf(address: string): EmbedKind {
  const [path = ""] = address.split(/[?#]/, 1);
  const tag = mediaTagOf(path);
  if (tag) return tag;
  if (pageExtensionOf(path) !== "") return "include";
  if (DOCUMENT.test(path)) return "document";
  return hasPlayer(address) ? "player" : "picture";
}

/** The element that plays a file, if it is a recording. */
export function mediaTagOf(file: string): "audio" | "video" | undefined {
  return (["audio", "video"] as const).find((tag) => RECORDINGS[tag].test(file));
}
