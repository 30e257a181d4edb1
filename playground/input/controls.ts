// The values of the form's named controls, and what messages call them.
import { byId } from "../elements.js";
import { capitalised, type Words } from "../words.js";

export type Settings = Record<string, string | boolean>;

const form = byId<HTMLFormElement>("setup");

/** A select, or a group of radio buttons, has a `value` just as an input has. */
const control = (name: string): HTMLInputElement => form.elements.namedItem(name) as HTMLInputElement;

export const isChecked = (name: string): boolean => control(name).checked;
export const chosen = <Value extends string>(name: string): Value | undefined => (control(name).value as Value) || undefined;

export function currentSettings(): Settings {
  const names = Array.from(form.querySelectorAll<HTMLInputElement>("[name]"), ({ name }) => name);
  return Object.fromEntries(names.map((name) => [name, control(name).type === "checkbox" ? isChecked(name) : control(name).value]));
}

export function applySettings(settings: Settings): void {
  for (const [name, value] of Object.entries(settings)) {
    const target: HTMLInputElement | HTMLSelectElement = control(name);
    if (typeof value === "boolean") control(name).checked = value;
    else target.value = value;
    // Some menus are filled from the data, which is read later.
    if (target instanceof HTMLSelectElement && target.value !== value) target.append(new Option(String(value), String(value), false, true));
  }
}

/** The label of a control, in quotes. With a value, it reads as what to do with the control. */
export function nameControl(name: string, value?: string): string {
  const target = form.querySelector<HTMLInputElement | HTMLSelectElement | HTMLButtonElement>(`#${name}`);
  if (!target) return name;
  const label = `“${(target.labels?.[0] ?? target).textContent!.trim()}”`;
  if (value === undefined || target.type === "checkbox") return label;
  const option = target instanceof HTMLSelectElement ? [...target.options].find((each) => each.value === value) : undefined;
  return `${label} set to “${option?.text ?? value}”`;
}

/** The number in a control, or undefined if it may be left empty and is. */
export function numberIn(name: string): number | undefined {
  const { validity, value, valueAsNumber, min, max, step } = control(name);
  if (validity.valid) return value === "" ? undefined : valueAsNumber;
  throw new Error(`${nameControl(name)} must be a ${step === "any" ? "" : "whole "}number ${max ? `from ${min} to ${max}` : `of ${min} or more`}.`);
}

/** Fills a menu, and hides it if it offers no choice. What was chosen stays so if it is still there. */
export function fillMenu(name: string, options: readonly (readonly [value: string, text: string])[]): void {
  const menu = byId<HTMLSelectElement>(name);
  const before = menu.value.toLowerCase();
  const kept = options.find(([value]) => value === menu.value) ?? options.find(([value]) => value.toLowerCase() === before);
  menu.replaceChildren(...options.map((option) => new Option(option[1], option[0], false, option === kept)));
  showField(name, options.length > 1);
}

export function showField(name: string, shown: boolean): void {
  byId(`${name}-field`).hidden = !shown;
}

export function showWords(words: Words): void {
  for (const place of document.querySelectorAll<HTMLElement>("[data-word]")) {
    const word = words[place.dataset.word as keyof Words];
    place.textContent = place.previousSibling ? word : capitalised(word);
  }
}
