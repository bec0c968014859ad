"""Time the package beside its peers, and fail if a target is missed."""

import argparse
import importlib
import pkgutil
import shutil

import benchmarks


def main() -> int:
    modules = pkgutil.iter_modules(benchmarks.__path__)
    known = [module.name for module in modules if not module.name.startswith("_")]
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", help=f"any of {', '.join(known)}")
    names = parser.parse_args().names or known
    if unknown := set(names) - set(known):
        parser.error(f"there is no benchmark {min(unknown)}: try {', '.join(known)}")
    if not set(names) <= {"files", "page", "reading"} and not shutil.which("Rscript"):
        parser.error("some peers are in R, but Rscript is not installed")

    print("| Task | Peer | Ours | Peer's | Ratio | Target |\n" + "|---" * 6 + "|")
    missed = False
    for name in names:
        for race in importlib.import_module(f"benchmarks.{name}").run():
            print(race, flush=True)
            missed |= race.missed
    return int(missed)


if __name__ == "__main__":
    raise SystemExit(main())
