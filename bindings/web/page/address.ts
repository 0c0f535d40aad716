/** The page's state in its address, under the command's flags. */

import type { Fields } from "./engine";

export function fieldsOf(hash: string): Fields {
  // A plus is a sign here, and not a space.
  const pairs = [...new URLSearchParams(hash.replace(/^#/, "").replaceAll("+", "%2B"))];
  return new Map(pairs.map(([flag, text]) => [flag, text.trim()] as const).filter(([, text]) => text !== ""));
}

export function hashOf(fields: Fields): string {
  const escaped = (text: string): string => encodeURIComponent(text).replaceAll("%2F", "/");
  return `#${[...fields].map((field) => field.map(escaped).join("=")).join("&")}`;
}
