export type Child = Node | string | false | null | undefined | readonly Child[];
type Attributes = Readonly<Record<string, string | number | boolean | undefined | ((event: Event) => void)>>;

/** Text always goes in as text, so no name can become markup. */
export function fill<Parent extends Element>(parent: Parent, ...children: Child[]): Parent {
  const flat = (child: Child): (Node | string)[] =>
    Array.isArray(child) ? child.flatMap(flat) : child ? [child as Node | string] : [];
  parent.replaceChildren(...flat(children));
  return parent;
}

/** An element. A function among the attributes listens for the event of that name. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') element.addEventListener(name, value);
    else if (value !== undefined && value !== false) element.setAttribute(name, value === true ? '' : String(value));
  }
  return fill(element, children);
}

export function address(...parts: string[]): string {
  return `#/${parts.map(encodeURIComponent).join('/')}`;
}

export function currentAddress(): string[] {
  try {
    return location.hash.split('/').slice(1).map(decodeURIComponent);
  } catch {
    return ['unknown'];
  }
}
