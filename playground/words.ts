// What agents, coalitions and values are called in a task.

export interface Words {
  agent: string;
  agents: string;
  group: string;
  groups: string;
  value: string;
}

export const GAME_WORDS: Words = { agent: "agent", agents: "agents", group: "coalition", groups: "coalitions", value: "value" };

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString("en")} ${count === 1 ? one : many}`;
}

const collator = new Intl.Collator(undefined, { numeric: true });

export function alphabetical(names: readonly string[]): string[] {
  return names.toSorted(collator.compare);
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
