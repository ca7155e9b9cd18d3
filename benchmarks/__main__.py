"""Runs all benchmarks, or the named ones, and prints the table for docs/benchmarks.md."""

import os
import platform
import sys
import warnings
from concurrent.futures import ProcessPoolExecutor
from importlib import import_module, metadata
from multiprocessing import get_context
from pathlib import Path

from lxml import etree

import chemschema

NAMES = [
    "round_trip",
    "thermoml_table",
    "half_archive",
    "wrong_data",
    "equilibria",
    "rkd",
    "rkd_simulation",
    "xsams",
    "chemkin",
    "equation_of_state",
    "archives",
    "stored_selection",
    "growth",
    "content_models",
    "regenerating",
    "startup",
]
PACKAGES = [
    "chemschema",
    "lxml",
    "numpy",
    "pyarrow",
    "xsdata",
    "thermoml-io",
    "cantera",
    "CoolProp",
]


def results_of(name):
    warnings.simplefilter("ignore", chemschema.DocumentWarning)
    return list(import_module(f"benchmarks.{name}").run())


def row(result):
    work, value, unit, at_most, at_least = result
    target, met = "", True
    if at_most is not None:
        target, met = f"at most {at_most:g}", value <= at_most
    if at_least is not None:
        target, met = f"at least {at_least:g}", value >= at_least
    verdict = target and (": met" if met else ": MISSED")
    return f"| {work} | {float(f'{value:.3g}'):g} {unit} | {target}{verdict} |"


def processor():
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = [line.partition(": ")[2] for line in lines if line.startswith("model name")]
    return names[0] if names else platform.machine()


def main(names):
    if unknown := set(names) - set(NAMES):
        sys.exit(f"no benchmark is called {', '.join(unknown)}; there are {', '.join(NAMES)}")
    print("| Work | Result | Target |\n|---|---|---|")
    for name in names or NAMES:
        # A fresh process each, so that one benchmark's objects do not slow the next one's.
        with ProcessPoolExecutor(1, get_context("spawn")) as pool:
            results = pool.submit(import_module("benchmarks.__main__").results_of, name).result()
        print(*map(row, results), sep="\n", flush=True)
    versions = ", ".join(f"{package} {metadata.version(package)}" for package in PACKAGES)
    libxml2 = ".".join(map(str, etree.LIBXML_VERSION))
    print(f"\nMachine: {processor()}, {os.cpu_count()} cores, {platform.system()}.")
    print(f"Versions: Python {platform.python_version()}, {versions}, libxml2 {libxml2}.")


if __name__ == "__main__":
    main(sys.argv[1:])
