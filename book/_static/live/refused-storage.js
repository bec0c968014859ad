// Inlined ahead of the theme, whose scripts stop if the browser refuses storage.
for (const name of ["localStorage", "sessionStorage"]) {
  try {
    globalThis[name].getItem("");
  } catch {
    const value = { refused: true, getItem: () => null, setItem() {}, removeItem() {} };
    Object.defineProperty(globalThis, name, { value, configurable: true });
  }
}
