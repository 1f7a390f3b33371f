const MINUTE_MS = 60_000;

/** Writes moments in a wiki's language and `timezone`. That may be an offset, which Node 20's `Intl` does not take. */
export function dateWriter(
  language: string,
  timezone: string,
  style: Omit<Intl.DateTimeFormatOptions, "timeZone">,
): (moment: number) => string {
  const [, sign, hours, minutes = "0"] = /^([+-])(\d\d):?(\d\d)?$/.exec(timezone) ?? [];
  if (!sign) return new Intl.DateTimeFormat(language, { ...style, timeZone: timezone }).format;
  const shift = Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes)) * MINUTE_MS;
  const inUtc = new Intl.DateTimeFormat(language, { ...style, timeZone: "UTC" });
  return (moment) => inUtc.format(moment + shift).replace("UTC", `UTC${timezone}`);
}
