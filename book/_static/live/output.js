// What Python sends, shown where the book's own output was.
"use strict";

Book.Output = class {
  constructor(place) {
    this.place = place;
    this.stored = [...place.childNodes];
    this.figure = place.querySelector("figure");
  }

  restore() {
    this.place.replaceChildren(...this.stored);
    this.place.classList.remove("live-output");
  }

  /** `changed` says that the code is not the book's, whose words may no longer fit. */
  show({ kind, content }, changed = false) {
    if (kind === "begin") this.waiting = true;
    if (["begin", "rest", "plan"].includes(kind)) return;
    // The old output stays until there is a new one, so that the page does not jump.
    if (this.waiting) this.place.replaceChildren();
    this.waiting = false;
    this.place.classList.add("live-output");
    if (kind === "image") this.picture(content, changed);
    else if (kind === "html") this.html(content);
    else if (kind !== "end") this.text(kind, content);
  }

  text(kind, content) {
    const last = this.place.lastElementChild;
    if (kind !== "value" && last?.dataset.kind === kind) return last.append(content);
    const block = Book.make("pre", { className: "output" }, content);
    block.dataset.kind = kind;
    this.place.append(block);
  }

  html(innerHTML) {
    const className = "output text_html";
    const block = Book.make("div", { className, innerHTML });
    this.place.append(block);
    Book.typeset(block);
  }

  /** The first takes the book's frame, whose anchor and caption the text refers to. */
  picture(png, changed) {
    const framed = this.figure && !this.place.querySelector("figure");
    const figure = framed
      ? this.figure.cloneNode(true)
      : Book.make("figure", {}, new Image());
    const image = figure.querySelector("img");
    image.src = `data:image/png;base64,${png}`;
    if (changed || !framed) image.alt = "The figure that your code drew";
    if (changed && framed) {
      const note = "You have changed the code. The book's own figure has this caption:";
      figure.querySelector("figcaption")?.prepend(
        Book.make("p", { className: "live-note" }, note),
      );
    }
    this.place.append(figure);
  }
};
