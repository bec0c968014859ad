// The form that stands in for a book's statistical tables.
"use strict";

{
  const { make, field, say } = Book;
  const DEGREES = {
    t: ["Degrees of freedom"],
    normal: [],
    "chi-squared": ["Degrees of freedom"],
    F: ["Numerator df", "Denominator df"],
  };
  const MOST_DEGREES = 1e6;

  const entry = () => make("input", { type: "text", ...Book.VERBATIM });
  const numberIn = (input, whole) => Book.readNumbers(input.value, whole)[0];
  const shown = (x) =>
    x && Math.abs(x) < 1e-4
      ? x.toExponential(5)
      : x.toPrecision(Math.abs(x) < 1 ? 6 : 7);

  function areas(name, x, df) {
    if (x === undefined) return "The value must be one number.";
    const [below, above] = Book.tails(name, x, ...df);
    const both = `, both tails ${shown(2 * Math.min(below, above))}`;
    return `Area below ${shown(below)}, above ${shown(above)}` +
      (Book.isSymmetric(name) ? both : "");
  }

  function quantile(name, p, df) {
    if (!(p > 0 && p < 1)) return "The area must lie between 0 and 1, such as 0.975.";
    if (p < 1e-100) return "The area must be at least 1e-100.";
    return `Quantile ${shown(Book.quantile(name, p, ...df))}`;
  }

  Book.calculator = () => {
    const choice = make(
      "select",
      {},
      ...Object.keys(DEGREES).map((name) => new Option(name)),
    );
    const degrees = [field("", entry()), field("", entry())];
    const questions = [["Value", areas], ["Area below", quantile]].map(
      ([words, answer]) => {
        const result = make("p", { className: "calculated", "aria-live": "polite" });
        const input = entry();
        const row = make("div", { className: "live-row" }, field(words, input), result);
        return { input, result, row, answer };
      },
    );

    function update() {
      const labels = DEGREES[choice.value];
      degrees.forEach((each, index) => {
        each.hidden = !labels[index];
        each.firstChild.textContent = labels[index] ?? "";
      });
      const df = labels.map((_, index) => numberIn(degrees[index].lastChild, true));
      const sound = df.every((each) => each >= 1 && each <= MOST_DEGREES);
      for (const { input, result, answer } of questions) {
        if (!input.value.trim()) say(result, "");
        else if (!sound) {
          say(result, "Give the degrees of freedom, from 1 to a million.");
        } else say(result, answer(choice.value, numberIn(input), df));
      }
    }

    update();
    return make(
      "div",
      { className: "live calculator", oninput: update },
      make(
        "p",
        { className: "live-note" },
        "Give a value to get its tail areas, or an area to get its quantile.",
      ),
      make("div", { className: "live-row" }, field("Distribution", choice), ...degrees),
      ...questions.map(({ row }) => row),
    );
  };

  document.querySelector(".calculator-here")?.append(Book.calculator());
}
