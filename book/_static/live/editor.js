// A box for code. It is a plain textarea, which phones and screen readers know.
"use strict";

Book.editor = (label, run) => {
  const editor = Book.make("textarea", {
    className: "editor",
    "aria-label": label,
    ...Book.VERBATIM,
  });
  const fit = () => editor.rows = Math.max(2, editor.value.split("\n").length);
  editor.addEventListener("input", fit);
  editor.show = (code) => {
    if (editor.value !== code) editor.value = code;
    fit();
  };

  // A phone's keyboard curls quotes, which Python cannot read.
  editor.onbeforeinput = (event) => {
    if (!/^[‘’“”]$/.test(event.data) || event.inputType !== "insertText") return;
    event.preventDefault();
    document.execCommand("insertText", false, "‘’".includes(event.data) ? "'" : '"');
  };

  // Tab is left to move the focus, so Enter supplies the indentation.
  editor.onkeydown = (event) => {
    if (event.key !== "Enter" || event.isComposing) return;
    event.preventDefault();
    if (event.shiftKey || event.ctrlKey || event.metaKey) return run();
    const line = editor.value.slice(0, editor.selectionStart).split("\n").pop();
    const indent = /^ */.exec(line)[0] + (/:\s*$/.test(line) ? "    " : "");
    // Unlike setting the value, this can be undone.
    document.execCommand("insertText", false, `\n${indent}`);
  };
  return editor;
};
