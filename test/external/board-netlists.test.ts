import { test } from "vitest";
import { cellOfLines } from "../../src/circuit/cell.js";
import { withDefaults } from "../../src/circuit/form.js";
import { expectNetlistReadsBack, FORMS, isExact } from "../forms.js";

test.each(FORMS)("$model, $shape, $loss: a board's netlist reads back as the same circuit", (each) => {
  const form = withDefaults({ model: each.model, ...each.shape, ...each.loss });
  expectNetlistReadsBack(form, cellOfLines(each.lines, form), isExact(form) && !form.loss ? 22 : 7);
});
