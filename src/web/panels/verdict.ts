/** Over the plots: the offers, the current case's verdict, and the advice with its buttons. */
import { isFitted } from "../../io/result.js";
import { counted, formatNumber } from "../../network/quantity.js";
import { setupLines } from "../../report/setup-lines.js";
import { button, byId, capitalised, make, renew } from "../dom.js";
import {
  type Advice,
  ALL_AUTOMATIC,
  adviceFor,
  heldAdvice,
  isAboutReading,
  pageWords,
  READ_AGAIN,
  type Remedy,
} from "../work/advice.js";
import type { History } from "../work/history.js";
import type { Offer } from "../work/offers.js";
import { isAutomatic } from "../work/settings.js";
import { type Case, currentCase, type Fit, searchedAgain, withSettings } from "../work/work.js";
import { editFile } from "./file-dialog.js";

/** Of a fit that is not good, so many warnings stand in the open even without a remedy. */
const LEADING = 1;

export function showOffers(history: History, offers: readonly Offer[]): void {
  const boxes = offers.map(({ id, text, lines, yes, no, accept, decline }) => {
    const answer = (label: string, work: Offer["accept"], className: string): HTMLElement =>
      button(label, () => history.change(`“${label}”`, work(history.work)), { className });
    return make(
      "div",
      { className: "banner offer", id },
      make("div", {}, make("p", {}, text), lines && make("ul", {}, ...lines.map((line) => make("li", {}, line)))),
      make("div", { className: "row" }, answer(yes, accept, "primary"), answer(no, decline, "quiet")),
    );
  });
  renew(byId("offers"), ...boxes);
}

function remedyButton(history: History, { label, settings }: Remedy): HTMLElement {
  const apply = (): void => {
    if (settings) history.change(`“${label}”`, withSettings(history.work, settings));
    else void editFile(history, currentCase(history.work)?.from[0] ?? "");
  };
  return button(label, apply, { className: "remedy" });
}

function adviceLine(history: History, { text, remedies }: Omit<Advice, "code">): HTMLElement {
  return make("p", { className: "advice" }, `${text} `, ...remedies.map((remedy) => remedyButton(history, remedy)));
}

function stateBanner(history: History, one: Case): HTMLElement[] {
  const { key, fit, due, failure } = one;
  if (failure) {
    const remedies = [
      ...(isAboutReading(failure) ? [READ_AGAIN] : []),
      ...(isAutomatic(history.work.settings) ? [] : [ALL_AUTOMATIC]),
    ];
    const text = `${pageWords(failure)}${fit ? " The last result stays." : ""}`;
    return [make("div", { className: "banner failed" }, adviceLine(history, { text, remedies }))];
  }
  const isStale = fit?.asked && JSON.stringify(fit.asked) !== JSON.stringify(history.work.settings);
  if (due || (fit && !isStale)) return [];
  const again = button("Fit now", () => history.change("the new fit", searchedAgain(history.work, [key])), {
    className: "remedy",
    id: `again-${key}`,
  });
  const text = fit ? "The settings have changed since this fit. " : "This case has not been fitted. ";
  return [make("p", { className: "banner" }, text, again)];
}

function verdictBanner(history: History, { network }: Case, { entry }: Fit): HTMLElement {
  const [verdict, reason] = isFitted(entry)
    ? [entry.verdict, entry.reason]
    : ["extracted", "These values come from the matrix method alone."];
  const { settings } = history.work;
  const advice = adviceFor(entry.warnings, settings).map((one) => (network ? one : { ...one, remedies: [] }));
  const open = advice.filter(({ remedies }, k) => remedies.length > 0 || (verdict !== "good" && k < LEADING));
  const rest = advice.filter((one) => !open.includes(one));
  const held = network ? heldAdvice(entry, settings) : [];
  const notes = make(
    "details",
    { open: byId("verdict").querySelector("details")?.open ?? false },
    make("summary", {}, rest.length > 0 ? `Details, and ${counted(rest.length, "note")}` : "Details"),
    ...rest.map((one) => adviceLine(history, one)),
    make("p", { className: "hint" }, setupLines(entry).join(" · ")),
  );
  return make(
    "div",
    { className: `banner verdict ${verdict}` },
    make("p", {}, make("strong", {}, `${capitalised(verdict)}. `), pageWords(reason)),
    ...[...held, ...open].map((one) => adviceLine(history, one)),
    notes,
  );
}

export function showVerdict(history: History, isWaiting: boolean): void {
  const one = currentCase(history.work);
  const waits = one?.due && !one.fit && !isWaiting;
  const banners = [
    ...(one ? stateBanner(history, one) : []),
    ...(waits ? [make("p", { className: "banner fitting" }, `Looking for the circuit of ${one.name}…`)] : []),
    ...(one?.fit ? [verdictBanner(history, one, one.fit)] : []),
  ];
  renew(byId("verdict"), ...banners);
}

/** `tried` is the rms error of values that the user has changed, if there is data to hold them against. */
export function showMisfit({ fit, edits }: Case, tried?: number): void {
  const fitted = fit && isFitted(fit.entry) ? formatNumber(fit.entry.rms, 2) : undefined;
  document.body.classList.toggle("edited", edits !== undefined);
  byId("rms").textContent = (edits ? tried !== undefined && formatNumber(tried, 2) : fitted) || "–";
  byId("rms-note").textContent = edits ? `edited${fitted ? `, from ${fitted}` : ""}` : "of the fit";
}
