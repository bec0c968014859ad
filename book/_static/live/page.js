// What the other scripts share. They are classic scripts, which also load from a disk.
"use strict";

globalThis.Book = { root: new URL("../../", document.currentScript.src) };

/** A new element. A key with a hyphen, or "role", is an attribute. */
Book.make = (name, settings = {}, ...children) => {
  const element = document.createElement(name);
  for (const [key, value] of Object.entries(settings)) {
    if (/-|^role$/.test(key)) element.setAttribute(key, value);
    else element[key] = value;
  }
  element.append(...children);
  return element;
};

Book.button = (words, onclick) =>
  Book.make("button", { type: "button", onclick }, words);

{
  let count = 0;
  Book.newId = () => `live-${++count}`;
}

/** A control under its label. */
Book.field = (words, control) => {
  control.id = Book.newId();
  const label = Book.make("label", { htmlFor: control.id }, words);
  return Book.make("div", { className: "live-field" }, label, control);
};

/** The settings of a field whose text a phone must leave as it was typed. */
Book.VERBATIM = {
  autocomplete: "off",
  autocapitalize: "off",
  autocorrect: false,
  spellcheck: false,
};

/** A fold whose content is made when it is first opened. */
Book.fold = (words, fill) => {
  const summary = Book.make("summary", {}, words);
  const fold = Book.make("details", { className: "admonition live" }, summary);
  fold.addEventListener("toggle", () => fold.append(fill()), { once: true });
  return fold;
};

/** Leave the same words alone, or a screen reader would say them again. */
Book.say = (element, words) => {
  if (element.textContent !== words) element.textContent = words;
};

Book.embedded = (parent, selector) =>
  JSON.parse(parent.querySelector(selector)?.textContent ?? "null");

/** What the build left in _static/NAME.js, which hands it to Book.deliver. */
Book.load = (name) =>
  new Promise((deliver, onerror) => {
    const src = new URL(`_static/${name}.js`, Book.root);
    const script = Book.make("script", { src, deliver, onerror });
    script.onload = () => onerror(new Error(`${name} delivered nothing`));
    document.head.append(script);
  });
Book.deliver = (value) => document.currentScript.deliver(value);

Book.save = (name, text, type) => {
  const href = URL.createObjectURL(new Blob([text], { type }));
  Book.make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
};

/** Draw the formulas of a cell's output. The build has drawn all others. */
Book.typeset = async (element) => {
  const formulas = element.querySelectorAll(".math");
  if (formulas.length && !globalThis.katex) {
    const src = new URL("_static/katex/katex.min.js", Book.root);
    await new Promise((onload) =>
      document.head.append(Book.make("script", { src, onload }))
    );
  }
  for (const each of formulas) {
    const displayMode = each.matches("div");
    katex.render(each.textContent, each, {
      displayMode,
      strict: false,
      throwOnError: false,
    });
  }
};
