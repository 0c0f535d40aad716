/** The page's state in its address, under the command's flags. */

import type { Fields } from "./engine";

/** The one flag that may come again has one field, in which this parts its texts. */
const BETWEEN_CLOUDS = ";";

export function fieldsOf(hash: string): Fields {
  // A plus is a sign here, and not a space.
  const given = new URLSearchParams(hash.replace(/^#/, "").replaceAll("+", "%2B"));
  if (given.has("cloud")) given.set("cloud", given.getAll("cloud").join(`${BETWEEN_CLOUDS} `));
  return new Map([...given].map(([flag, text]) => [flag, text.trim()] as const).filter(([, text]) => text !== ""));
}

/** Each flag with its text, as the command would have them. */
export function flagsOf(fields: Fields): string[][] {
  const texts = (flag: string, text: string): string[] => (flag === "cloud" ? text.split(BETWEEN_CLOUDS) : [text]);
  return [...fields].flatMap(([flag, text]) => texts(flag, text).map((own) => [flag, own.trim()]));
}

export function hashOf(fields: Fields): string {
  const escaped = (text: string): string => encodeURIComponent(text).replaceAll("%2F", "/").replaceAll("%3A", ":");
  const pairs = flagsOf(fields).map((pair) => pair.map(escaped).join("="));
  return `#${pairs.join("&")}`;
}
