/** The smallest eigenvalue of a correlation matrix as one parameter moves, for forms that are valid and forms that are not. */

import { range } from "d3-array";
import { createFigure } from "../plots/figure.js";
import { linePlot } from "../plots/line-plot.js";
import { rectangle } from "../plots/scene.js";
import { menu } from "../ui/choice.js";
import { button, fill, h, quietButton } from "../ui/dom.js";
import { formatNumber } from "../ui/format.js";
import { inWords } from "../ui/words.js";
import { parameterList } from "./model/parameter-controls.js";
import { entryOf } from "./model/registry.js";
import { openingState } from "./model/state.js";
import { mountWorkbench } from "./parts/workbench.js";

/** @import { Client } from "../engine/client.js" */

/** @typedef {{form: string | null, value: number | null}} ValidityState Null is the first form, or its default. */
/** @typedef {import("../engine/driftfield.js").ResultOf<"validityForms">[number]} Form */

const caption = "Of the correlation matrix of 21 sites 0.5 apart on a line, at 5 times 1 apart.";

/**
 * @param {HTMLElement} element
 * @param {{engine: Client, store: import("../ui/store.js").Store<ValidityState>, shows?: import("./model/state.js").Shows}} options
 */
export async function mountValidity(element, { engine, store, shows = () => true }) {
  const forms = await engine.call("validityForms");
  const formNow = () => entryOf(forms, store.get().form ?? forms[0].id);
  const figure = createFigure({
    title: "The smallest eigenvalue",
    aspect: 1.25,
    printWidth: 560,
    caption,
    about: () => [`${formNow().name}. ${caption}`],
  });
  const choice = menu("Form", forms, (form) => store.set({ form, value: null }));
  const [summary, marks] = [h("p", { class: "hint" }), h("div", { class: "row" })];
  const verdict = h("p", { class: "verdict", role: "status" });
  const list = parameterList(
    (patch) => engine.call("validity", { form: formNow().id, values: Object.values(patch).map(Number) }),
    (patch) => store.set({ form: formNow().id, value: Number(Object.values(patch)[0]) }),
  );
  /** @type {ReturnType<typeof sweep> | undefined} */
  let curve;

  function show() {
    const form = formNow();
    const value = store.get().value ?? form.parameter.default;
    if (list.show(form.id, [form.parameter], { [form.parameter.name]: value }, { ...openingState, dimension: 1 })) {
      choice.value = form.id;
      curve = undefined;
      fill(summary, form.summary);
      fill(marks, form.marks.map((mark) => button(mark.label, () => store.set({ form: form.id, value: mark.value }))));
    }
    figure.update(async () => {
      const line = await (curve ??= sweep(engine, form));
      const { smallest: [smallest], valid, text } = await engine.call("validity", { form: form.id, values: [value] });
      verdict.classList.toggle("failed", !valid);
      fill(verdict, h("b", {}, formatEigenvalue(smallest)), ` ${text}`);
      return eigenvaluePlot(form, line, value, smallest);
    });
  }

  const head = shows("form") && h("div", { class: "editor-head" }, choice);
  return mountWorkbench(element, {
    figures: { Eigenvalue: figure },
    controls: [{ element: h("div", { class: "stack" }, head, summary, shows("value") && [list.element, marks], verdict) }],
    notes: shows("overview") ? [{ element: await overview(engine, forms, (form) => store.set({ form, value: null })) }] : [],
    stops: [store.watch(show)],
  });
}

/**
 * Every form at a glance, each at the value that it opens with.
 * @param {Client} engine
 * @param {Form[]} forms
 * @param {(id: string) => void} choose
 */
async function overview(engine, forms, choose) {
  const rows = forms.map(async ({ id, name, parameter }) => {
    const { smallest, valid, text } = await engine.call("validity", { form: id, values: [parameter.default] });
    return h("tr", { class: !valid && "failed" }, [
      h("th", { scope: "row" }, quietButton(name, () => choose(id))),
      h("td", { class: "numeric" }, formatEigenvalue(smallest[0])),
      h("td", {}, `At ${parameter.symbol} = ${formatNumber(parameter.default)}. ${text}`),
    ]);
  });
  const head = h("tr", {}, ["All the forms", "Smallest", "Verdict"].map((name, i) => h("th", { scope: "col", class: i === 1 && "numeric" }, name)));
  return h("div", { class: "forms" }, [
    h("table", { class: "table" }, h("thead", {}, head), h("tbody", {}, await Promise.all(rows))),
    h("p", { class: "hint" }, "Every family that you can explore or fit is valid for every value that it accepts."),
  ]);
}

/** @param {number} value */
function formatEigenvalue(value) {
  return Math.abs(value) < 1e-3 ? formatNumber(value, 2) : value.toFixed(3).replace("-", "−");
}

/**
 * @param {Client} engine
 * @param {Form} form
 */
async function sweep(engine, { id, parameter: { slider } }) {
  const { min, max, log } = slider;
  const x = range(49).map((i) => (log ? min * (max / min) ** (i / 48) : min + ((max - min) * i) / 48));
  const { smallest, text } = await engine.call("validity", { form: id, values: x });
  return { x, y: smallest, text };
}

/**
 * @param {Form} form
 * @param {{x: number[], y: Float64Array, text: string}} line
 * @param {number} value
 * @param {number} smallest
 */
function eigenvaluePlot({ name, parameter }, line, value, smallest) {
  const heights = [0, smallest, ...line.y];
  const [low, high] = [Math.min(...heights), Math.max(...heights)];
  const margin = 0.1 * (high - low) || 1;
  return linePlot({
    series: [
      { label: name, ...line },
      { label: "chosen value", x: [value], y: [smallest], style: "dots", radius: 5.5 },
    ],
    legend: false,
    x: { label: `${inWords(parameter.name)} ${parameter.symbol}`, log: parameter.slider.log },
    y: { label: "smallest eigenvalue", domain: [low - margin, high + margin] },
    description: `The smallest eigenvalue of ${name} against ${parameter.symbol}. ${line.text}`,
    overlay({ box, y }, theme) {
      const zero = y.place(0);
      return [
        rectangle({ ...box, y: zero }, { fill: theme.accent, opacity: 0.08 }),
        { type: "path", lines: [[box.x, zero, box.x + box.width, zero]], stroke: theme.muted },
        {
          type: "text",
          text: "not a covariance",
          x: box.x + box.width - 8,
          y: box.y + box.height - 11,
          anchor: "end",
          fill: theme.accent,
        },
      ];
    },
  });
}
