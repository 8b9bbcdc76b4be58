import { expect, test } from "vitest";
import { fit, simulate } from "../../src/index.js";
import { adviceFor, pageWords } from "../../src/web/work/advice.js";
import { AUTOMATIC, optionsOf } from "../../src/web/work/settings.js";
import { BAND, valuesFor } from "../helpers.js";

const remediesOf = (message, settings = AUTOMATIC) => adviceFor([{ code: "any", message }], settings)[0].remedies;

test("a fit's warnings name no flag, and their button leads to a good fit", () => {
  const network = simulate(
    { model: "crlh", host: "distributed", values: valuesFor("crlh") },
    { band: BAND, points: 41 },
  );
  const settings = { ...AUTOMATIC, model: "crlh" };
  const [rough] = fit(network, optionsOf(settings)).cases;
  const advice = adviceFor(rough.warnings, settings);
  expect(rough.verdict).not.toBe("good");
  expect(advice.map(({ text }) => text).join(" ")).not.toContain("--");
  const [remedy] = advice.find(({ code }) => code === "cell-too-long").remedies;
  expect(fit(network, optionsOf({ ...settings, ...remedy.settings })).cases[0].verdict).toBe("good");
});

test.each([
  ["Check the file, and --ports.", "Check the file, and “Ports”.", []],
  ["Use --cell pi.", "Use a π cell.", [{ form: "pi" }]],
  [
    "Try --dispersive, or --loss if it is constant.",
    "Try dispersive loss, or constant loss if it is constant.",
    [{ loss: "dispersive" }, { loss: "constant" }],
  ],
  ["It holds. Fit again with --band 0.3GHz:2.5GHz.", "It holds.", [{ low: "300 MHz", high: "2.5 GHz" }]],
  [
    "If the data holds connectors, add --fixture.",
    "If the data holds connectors, fit the launches.",
    [{ fixture: "launches" }],
  ],
  ["A thru, fitted with --joint --fixture.", "A thru, fitted jointly, with the fixture.", []],
  ["Give its reference with --reference.", "Give its reference in the file's settings.", [undefined]],
])("%s", (message, text, settings) => {
  expect(pageWords(message)).toBe(text);
  expect(remediesOf(message).map((remedy) => remedy.settings)).toEqual(settings);
});

test("advice that the controls already hold has no button", () => {
  expect(remediesOf("Try --host distributed.", { ...AUTOMATIC, form: "distributed" })).toEqual([]);
});

test("a file's name is no flag", () => {
  const message = "cell--loss.s2p and --band.s2p: cannot read them.";
  expect(pageWords(message)).toBe(message);
});
