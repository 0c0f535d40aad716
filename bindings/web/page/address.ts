/** Stores the calculator's inputs in the URL fragment, with the command's flags as parameter names. */

import type { Fields } from "./engine";

/** `cloud` is the only flag that can be repeated. Its values share one field, separated by this character. */
const CLOUD_SEPARATOR = ";";

export function fieldsOf(hash: string): Fields {
  // A plus is a sign here, and not a space.
  const given = new URLSearchParams(hash.replace(/^#/, "").replaceAll("+", "%2B"));
  if (given.has("cloud")) given.set("cloud", given.getAll("cloud").join(`${CLOUD_SEPARATOR} `));
  return new Map([...given].map(([flag, text]) => [flag, text.trim()] as const).filter(([, text]) => text !== ""));
}

/** Returns pairs of a flag and its value, as the command would receive them. */
export function flagsOf(fields: Fields): string[][] {
  const texts = (flag: string, text: string): string[] => (flag === "cloud" ? text.split(CLOUD_SEPARATOR) : [text]);
  return [...fields].flatMap(([flag, text]) => texts(flag, text).map((value) => [flag, value.trim()]));
}

export function hashOf(fields: Fields): string {
  const escaped = (text: string): string => encodeURIComponent(text).replaceAll("%2F", "/").replaceAll("%3A", ":");
  const pairs = flagsOf(fields).map((pair) => pair.map(escaped).join("="));
  return `#${pairs.join("&")}`;
}
