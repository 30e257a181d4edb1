// Rules that keep agents together or apart, made by picking their names.
import { byId, make } from "../elements.js";
import { alphabetical } from "../words.js";

const KINDS = ["together", "apart"] as const;
type Kind = (typeof KINDS)[number];

export interface Group {
  kind: Kind;
  names: string[];
}

/** A menu of more names than this is slow to open and no way to find one. */
const MAX_MENU = 5000;

let names: readonly string[] = [];
let groups: Group[] = [];
let onChange = (): void => {};

const menus = (): HTMLSelectElement[] => [...byId("picks").querySelectorAll("select")];

/** A rule waits unseen while the data lacks one of its names, so a wrong file does not cost the visitor their rules. */
function activeGroups(): Group[] {
  const known = new Set(names);
  return groups.filter((group) => group.names.every((name) => known.has(name)));
}

function addMenu(): HTMLSelectElement {
  const menu = Object.assign(document.createElement("select"), { ariaLabel: `Name ${menus().length + 1}` });
  menu.append(new Option("Pick a name", ""), ...alphabetical(names).map((name) => new Option(name, name)));
  return byId("picks").appendChild(menu);
}

function resetMenus(): void {
  byId("picks").replaceChildren();
  byId("picker").hidden = names.length < 2 || names.length > MAX_MENU;
  if (!byId("picker").hidden) [1, 2].forEach(addMenu);
}

function makeRow(group: Group): HTMLElement {
  const remove = Object.assign(make("button", "quiet", "×"), { type: "button", ariaLabel: `Remove ${group.kind}: ${group.names.join(", ")}` });
  remove.onclick = () => {
    setGroups(groups.filter((other) => other !== group));
    menus()[0].focus();
    onChange();
  };
  return make("li", group.kind, make("b", "", group.kind), make("span", "names", ...group.names.map((name) => make("bdi", "", name))), remove);
}

function addGroup(kind: Kind): void {
  const picked = [...new Set(menus().map(({ value }) => value))].filter((name) => name !== "");
  byId("pick-note").textContent = picked.length < 2 ? "Pick two different names first." : "";
  if (picked.length < 2) return;
  // A new rule for the same names takes the place of the old one.
  const isSame = (group: Group): boolean => group.names.length === picked.length && picked.every((name) => group.names.includes(name));
  setGroups([...groups.filter((group) => !isSame(group)), { kind, names: picked }]);
  resetMenus();
  onChange();
}

export function preparePicker(changed: () => void): void {
  onChange = changed;
  for (const kind of KINDS) byId(kind).onclick = () => addGroup(kind);
  byId("another").onclick = () => addMenu().focus();
}

export const allGroups = (): Group[] => groups;

export function setGroups(given: Group[]): void {
  groups = given;
  byId("groups").replaceChildren(...activeGroups().map(makeRow));
}

export function offerNames(given: readonly string[]): void {
  if (given.length === names.length && given.every((name, i) => name === names[i])) return;
  names = given;
  resetMenus();
  setGroups(groups);
}

export function pickedGroups(): Record<Kind, string[][]> {
  const of = (kind: Kind): string[][] => activeGroups().flatMap((group) => (group.kind === kind ? [group.names] : []));
  return { together: of("together"), apart: of("apart") };
}
