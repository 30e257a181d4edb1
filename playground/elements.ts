// Finding and making elements. Strings only ever become text nodes, so a name from a file cannot become markup.

export function byId<Found extends Element = HTMLElement>(id: string): Found {
  return document.querySelector<Found>(`#${id}`)!;
}

export function make(tag: string, className: string, ...children: (Node | string)[]): HTMLElement {
  const element = Object.assign(document.createElement(tag), { className });
  element.append(...children);
  return element;
}

export function makeSvg(tag: string, attributes: Record<string, string | number>, ...children: (Node | string)[]): SVGElement {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

export function styled<Target extends ElementCSSInlineStyle>(element: Target, variables: Record<string, string | number>): Target {
  for (const [name, value] of Object.entries(variables)) element.style.setProperty(`--${name}`, String(value));
  return element;
}

/** `length` and `start` are parts of the track. */
export function makeBar(length: number, start = 0): HTMLElement {
  return make("div", "track", styled(make("span", ""), { length, start }));
}

export function addOptions(select: HTMLSelectElement, names: readonly string[], chosen?: string): void {
  select.append(...names.map((name) => new Option(name, name, name === chosen, name === chosen)));
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

const MAX_NAMES = 500;

/** Each name is isolated, so that one written from right to left does not reorder its neighbours. */
export function makeNames(names: readonly string[]): HTMLElement[] {
  const shown = names.slice(0, MAX_NAMES).map((name) => make("bdi", "", name));
  return names.length > MAX_NAMES ? [...shown, make("i", "", `and ${names.length - MAX_NAMES} more`)] : shown;
}

/** Gives an element the colour of a coalition. The step keeps neighbours apart, both in the list and in the network's spiral. */
export function coloured<Target extends HTMLElement | SVGElement>(element: Target, coalition: number): Target {
  element.classList.add("coloured");
  return styled(element, { hue: (275 + 107 * coalition) % 360 });
}
