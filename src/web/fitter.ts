/** Starts, follows and cancels the worker's fits. A case keeps its last result until a new one arrives. */
import { attempt, byId, clearErrors, field, showError } from "./dom.js";
import { readSettings } from "./settings.js";
import { type Item, state, withEntry } from "./state.js";
import type { Reply, Request } from "./worker.js";

let worker: Worker | undefined;
let isBusy = false;

function setBusy(busy: boolean, status: string): void {
  isBusy = busy;
  byId("progress").hidden = !busy;
  field("cancel").disabled = !busy;
  byId("status").textContent = status;
  document.body.dataset.state = busy ? "fitting" : "idle";
}

export function cancelFit(): void {
  if (!isBusy) return;
  worker?.terminate();
  worker = undefined;
  setBusy(false, "Cancelled.");
}

/** `which`: every case that has data, or only those without an up-to-date result. */
export function startFit(which: "all" | "missing", onChange: () => void): void {
  cancelFit();
  clearErrors("fit");
  const settings = attempt(readSettings, "settings");
  if (!settings) return;
  const { options, flags } = settings;
  const isShared = (options.share?.length ?? 0) > 0;
  const isMissing = (item: Item): boolean =>
    !item.entry || (item.flags !== undefined && `${item.flags}` !== `${flags}`);
  const items = state.items.filter((item) => item.network && (which === "all" || isShared || isMissing(item)));
  if (items.length === 0) return;
  const groups = isShared ? [items] : items.map((item) => [item]);
  worker ??= new Worker("worker.js");
  worker.onerror = () => {
    cancelFit();
    showError("The fit could not run. Serve this page over HTTP, as cellfit open does, and try again.", "fit");
  };
  worker.onmessage = ({ data: reply }: MessageEvent<Reply>) => {
    if ("step" in reply) return setBusy(true, reply.step);
    if (reply.error) showError(reply.error, "fit");
    state.items = state.items.map((item) => {
      const entry = reply.cases?.[groups[reply.group].findIndex(({ key }) => key === item.key)];
      return entry ? withEntry(item, entry, flags) : item;
    });
    if (reply.group === groups.length - 1) setBusy(false, "");
    onChange();
  };
  setBusy(true, "Fitting…");
  worker.postMessage({
    groups: groups.map((group) => group.flatMap(({ network }) => network ?? [])),
    options,
  } satisfies Request);
}
