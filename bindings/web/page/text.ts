/** Number formatting and DOM helpers. */

export function digits(value: number, count: number): string {
  return String(Number(value.toPrecision(count)));
}

/** Rounds a value in dB as the command does. */
export function decibels(db: number): string {
  return Math.abs(db) >= 10 ? db.toFixed(2) : digits(db, 4);
}

export function length(metres: number, count = 4): string {
  return metres < 1000 ? `${digits(metres, count)} m` : `${digits(metres / 1000, count)} km`;
}

export function frequency(ghz: number, count = 4): string {
  return ghz < 1000 ? `${digits(ghz, count)} GHz` : `${digits(ghz / 1000, count)} THz`;
}

export function wavelength(um: number, count = 4): string {
  if (um < 2) return `${digits(um * 1000, count)} nm`;
  return um < 1000 ? `${digits(um, count)} µm` : `${digits(um / 1000, count)} mm`;
}

export function byId<T extends HTMLElement>(id: string): T {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no ${id}`);
  return found as T;
}

/** Creates an element. Strings among the children become text, never markup. */
export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

/** Sets the text only if it has changed, so that a screen reader does not announce it again. */
export function setText(element: HTMLElement, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}
