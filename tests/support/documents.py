"""Reading and comparing documents in tests that run without the reference data."""

import subprocess
import sys
import warnings

from lxml import etree

import chemschema
from tests.support import launcher

XSI_TYPE = "{http://www.w3.org/2001/XMLSchema-instance}type"


def read_quietly(source, read=chemschema.read):
    """Read a file whose problems are not the point of the test."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", chemschema.DocumentWarning)
        return read(source)


def canonical(xml):
    """XML without its indentation and prefixes, by the C14N 2.0 standard."""
    tree = etree.fromstring(xml).getroottree()
    for element in tree.iter(etree.Element):
        if name := element.get(XSI_TYPE):
            prefix, _, local = name.rpartition(":")
            element.set(XSI_TYPE, f"{element.nsmap.get(prefix or None, '')} {local}")
    return etree.canonicalize(tree, with_comments=True, strip_text=True, rewrite_prefixes=True)


def codes(problems):
    return [problem.code for problem in problems]


def run_command(*arguments, module="chemschema", **options):
    """Run the command line in a process of its own."""
    python = launcher.python() if options.keys() <= {"cwd"} else [sys.executable]
    command = [*python, "-m", module, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, check=False, **options)
