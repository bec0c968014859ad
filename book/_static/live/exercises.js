// An exercise that answers back: its field, its verdict, its other numbers, its tools.
"use strict";

{
  const { make, button, field, say, store } = Book;
  const PARTS =
    ".exercise-question, .exercise-data, .exercise-about, .exercise-hint, .solution, .exercise-key";
  const OWN_MARKS = { right: "Right", partly: "Partly right", wrong: "Not yet" };

  const partsOf = (parent) =>
    [...parent.children].filter((each) => each.matches(PARTS));

  class Exercise {
    /** Of the numbers now on the page. The book's own are the variant "". */
    variant = "";

    constructor(root) {
      this.root = root;
      this.id = root.id.replace("exercise-", "");
      this.variants = ["", ...Book.embedded(root, ".exercise-variants script")];
      this.parts = [partsOf(root)];
      this.notice = make("p", { className: "live-warning", "aria-live": "polite" });
      this.badge = make("span", { className: "exercise-mark" });
      root.querySelector(".admonition-title").append(this.badge);
      const form = this.key ? this.markedForm() : this.writtenForm();
      if (this.variants.length > 1) {
        form.querySelector(".live-row").append(
          button("New numbers", () => this.next()),
        );
      }
      root.querySelector(".exercise-about").before(form, this.notice);
      root.append(
        Book.fold("Calculator: t, normal, chi-squared and F", Book.calculator),
        Book.fold("Scratch cell", () => this.scratchCell()),
      );
      store.watch(() => this.update());
    }

    get key() {
      return Book.embedded(this.root, ".exercise-key script");
    }

    get answer() {
      return store.exercise(this.id).answers[this.variant] ??
        { text: "", checked: false };
    }

    answerField(name, settings) {
      this.input = make(name, settings);
      this.input.oninput = () => {
        this.unread = "";
        const answer = { text: this.input.value, checked: false };
        store.changeExercise(this.id, (work) => work.answers[this.variant] = answer);
      };
      return field("Your answer", this.input);
    }

    markedForm() {
      this.verdict = make("p", { className: "verdict", role: "status" });
      const answer = this.answerField("input", { type: "text", ...Book.VERBATIM });
      const row = make(
        "div",
        { className: "live-row" },
        answer,
        make("button", {}, "Check"),
      );
      const onsubmit = (event) => {
        event.preventDefault();
        this.check();
      };
      return make("form", { className: "live", onsubmit }, row, this.verdict);
    }

    check() {
      const text = this.input.value;
      const { correct, message } = Book.mark(text, this.key);
      this.unread = correct === undefined ? message : "";
      if (this.unread || this.answer.checked) return this.update();
      store.changeExercise(this.id, (work) => {
        work.answers[this.variant] = { text, checked: true };
        work.attempts++;
        if (work.mark !== "right") work.mark = correct ? "right" : "wrong";
      });
    }

    showVerdict() {
      const { text, checked } = this.answer;
      const { correct, message = this.unread ?? "" } = checked
        ? Book.mark(text, this.key)
        : {};
      this.verdict.dataset.correct = correct ?? "";
      if (this.verdict.textContent === message) return;
      // Where Python points to .hint, the page can open it.
      const [before, after] = message.split(".hint");
      const hint = after === undefined
        ? []
        : [button(".hint", () => this.open(".exercise-hint")), after];
      this.verdict.replaceChildren(before, ...hint);
    }

    open(selector) {
      const fold = this.root.querySelector(selector);
      fold.open = true;
      fold.firstElementChild.focus();
    }

    writtenForm() {
      const answer = this.answerField("textarea", { rows: 4, autocomplete: "off" });
      const row = make("div", { className: "live-row" });
      const solution = this.root.querySelector(".solution");
      if (solution) {
        row.append(button("Compare with the solution", () => this.open(".solution")));
        solution.after(this.ownMark());
      }
      return make("div", { className: "live" }, answer, row);
    }

    ownMark() {
      const name = Book.newId();
      const choices = Object.entries(OWN_MARKS).map(([value, words]) => {
        const onchange = () =>
          store.changeExercise(this.id, (work) => work.mark = value);
        const radio = make("input", { type: "radio", name, value, onchange });
        store.watch(() => radio.checked = store.exercise(this.id).mark === value);
        return make("label", {}, radio, words);
      });
      const legend = make("legend", {}, "Against the solution, what you wrote is");
      return make("fieldset", { className: "live own-mark" }, legend, ...choices);
    }

    scratchCell() {
      const first = this.root.querySelector(".exercise-data > :not(.online)")
        ? "ex.data"
        : "ex";
      const code = () => store.exercise(this.id).scratch ?? first;
      const editor = Book.editor(`Scratch code for ${this.id}`, () => runner.run());
      editor.oninput = () =>
        store.changeExercise(this.id, (work) => work.scratch = editor.value);
      const place = make("div", { className: "cell_output" });
      const output = new Book.Output(place);
      const runner = new Book.Runner(
        () => ({
          task: "scratch",
          source: code(),
          id: this.id,
          variant: this.variant || null,
        }),
        (reply) => output.show(reply),
      );
      const reset = button("Reset", () => {
        store.changeExercise(this.id, (work) => work.scratch = null);
        output.restore();
      });
      runner.buttons.append(reset);
      this.scratchOutput = output;
      store.watch(() => editor.show(code()));
      const note =
        "Python, with this exercise and its present numbers as ex. It also has np, pd and lt.";
      return make(
        "div",
        { className: "scratch" },
        make("p", { className: "live-note" }, note),
        editor,
        runner.bar,
        place,
      );
    }

    async next() {
      const index = (this.variants.indexOf(this.variant) + 1) % this.variants.length;
      if (!await this.fetchVariants()) return;
      store.changeExercise(this.id, (work) => work.variant = this.variants[index]);
      const which = `set ${index + 1} of ${this.variants.length}`;
      say(this.notice, `These numbers are ${which}${index ? "" : ", the book's own"}.`);
      this.notice.className = "live-note";
    }

    fetchVariants() {
      return this.fetched ??= Book.load(`variants/${this.id}`).then(
        (all) =>
          this.parts.push(
            ...all.map((innerHTML) =>
              partsOf(make("div", { innerHTML }).firstElementChild)
            ),
          ),
        () => {
          this.fetched = null;
          this.notice.className = "live-warning";
          say(
            this.notice,
            "The other numbers did not load. Check your connection, and press New numbers.",
          );
        },
      );
    }

    showVariant(index) {
      partsOf(this.root).forEach((part, at) => part.replaceWith(this.parts[index][at]));
      for (const fold of this.root.querySelectorAll(".exercise-hint, .solution")) {
        fold.open = false;
      }
      this.variant = this.variants[index];
      this.unread = "";
      this.scratchOutput?.restore();
      say(this.notice, "");
      Book.mountData(this.root);
    }

    /** Make the page agree with the store, whoever changed it. */
    update() {
      const { variant, mark } = store.exercise(this.id);
      const index = Math.max(this.variants.indexOf(variant), 0);
      if (this.variants[index] !== this.variant) {
        if (this.parts[index]) this.showVariant(index);
        else if (this.fetched === undefined) {
          this.fetchVariants().then(() => this.update());
        }
      }
      if (this.input.value !== this.answer.text) this.input.value = this.answer.text;
      if (this.verdict) this.showVerdict();
      this.badge.dataset.mark = mark;
      say(this.badge, mark && Book.markInWords(this.id));
    }
  }

  const exercises = [...document.querySelectorAll("div.exercise")].map((root) =>
    new Exercise(root)
  );
  const tally = Book.tally(exercises.map(({ id }) => id));
  const book = document.querySelector(".bd-docs-nav a[href$='progress.html']");
  if (book) tally.append(make("a", { href: book.href }, "Your progress in the book"));
  exercises[0].root.before(tally, Book.storageWarning());
}
