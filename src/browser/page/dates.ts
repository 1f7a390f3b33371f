import { all } from "../dom.js";

/** Shows the theme's dates in the visitor's time zone. Those that an author wrote stay as they are. */
export function localiseDates(): void {
  const { lang } = document.documentElement;
  for (const time of all<HTMLTimeElement>("time[datetime]:not(.markdown *)")) {
    const date = new Date(time.dateTime);
    time.title = date.toLocaleString(lang);
    const timeStyle = time.textContent.includes(":") ? "short" : undefined;
    time.textContent = date.toLocaleString(lang, { dateStyle: "medium", timeStyle });
  }
}
