// Where the data comes from: a file, a drop, a paste or a task's sample.
import { byId } from "../elements.js";
import type { Task } from "../tasks.js";

export interface Source {
  /** A string is what was pasted, and a URL is where a sample lies. */
  data: Blob | string | URL;
  /** Starts the reader's messages. */
  name: string;
  title: string;
}

const box = byId<HTMLTextAreaElement>("paste");

export function sampleOf({ sample }: Task): Source | undefined {
  return sample && { data: sample.url, name: sample.name, title: `Sample: ${sample.about}` };
}

export async function contentsOf({ data }: Source): Promise<Blob | string> {
  if (!(data instanceof URL)) return data;
  const response = await fetch(data);
  if (!response.ok) throw new Error(`The sample could not be fetched (status ${response.status}).`);
  return response.blob();
}

export function showSource({ data, title }: Source): void {
  byId("source-name").textContent = title;
  const text = typeof data === "string" ? data : "";
  if (box.value !== text) box.value = text;
}

function acceptDrops(take: (file?: File) => void): void {
  const highlight = (on: boolean): boolean => document.body.classList.toggle("dragging", on);
  const carriesFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes("Files") ?? false;
  addEventListener("dragover", (event) => highlight(carriesFiles(event)) && event.preventDefault());
  addEventListener("dragleave", () => highlight(false));
  addEventListener("drop", (event) => {
    if (carriesFiles(event)) event.preventDefault();
    highlight(false);
    take(event.dataTransfer?.files[0]);
  });
}

/** A table may be pasted anywhere, and replaces the one before. Less than a table is an edit where the caret is. */
function acceptPastes(take: (text: string) => void): void {
  addEventListener("paste", (event) => {
    const text = event.clipboardData?.getData("text/plain") ?? "";
    if (!/[\r\n]/.test(text.trim())) return;
    event.preventDefault();
    box.value = text;
    box.setSelectionRange(0, 0);
    box.scrollTo(0, 0);
    take(box.value);
  });
  box.addEventListener("input", () => take(box.value));
}

export function prepareSources(onSource: (source: Source) => void): void {
  const takeFile = (file?: File): void => file && onSource({ data: file, name: file.name, title: file.name });
  const chooser = byId<HTMLInputElement>("file");
  byId("open").onclick = () => chooser.click();
  chooser.addEventListener("change", () => {
    takeFile(chooser.files?.[0]);
    // Otherwise choosing the same file again, once it is corrected, would be no change.
    chooser.value = "";
  });
  acceptDrops(takeFile);
  acceptPastes((data) => onSource({ data, name: "Pasted cells", title: "Pasted cells" }));
}
