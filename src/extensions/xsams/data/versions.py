"""Version 0.3, which is read into the classes of 1.0, and the drafts before it."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from ....runtime.errors import ReadError
from ....runtime.parsing import Element, split_tag
from ....runtime.problems import Problem

if TYPE_CHECKING:
    from ....generated.xsams import XSAMSData

NAMESPACE_0_3 = "http://vamdc.org/xml/xsams/0.3"

_VERSION = re.compile(r"xsams.*?(\d{1,3})\.(\d{1,3})(?:\.\d{1,3})?", re.IGNORECASE)
# What the schema of 1.0 faults and that of 0.3 allows: by code, the end of "path message".
_ALLOWED_IN_0_3 = {
    "unknown-element": (
        r"/DataSet/(Comments|SourceRef) |/(TabulatedData|FitData)/PhysicalUncertainty "
        r"|/[XYTQ]/DataDescription |/StateExpansion/BasisState |/QNs/elecInv "
        r"|/(UserDefinition|(Argument|FitArgument|Function/Y)/Description)/"
    ),
    "unknown-attribute": r"/DataSet/@methodRef |/PartitionFunction/@nuclearSpinIsomer ",
    "missing-element": r"/NuclearSpinIsomer .* Name$|/StateExpansion .* Coeff$",
    "missing-attribute": r"/NuclearSpinIsomer |/QNs/I .* id$|/Particle .* name$",
    "stray-text": r"/NuclearSpinIsomer ",
    "child-order": r"/QNs/",
    "bad-value": (
        r"/@energyOrigin |/TransitionKind .*'([EM][1-9]\d*|P)' |/ProcessClass/Code .*is empty"
    ),
}


def refuse_drafts(root: Element, name: str) -> None:
    """Raise for a root element of a version before 0.3."""
    namespace = split_tag(str(root.tag))[0]
    match = _VERSION.search(namespace)
    if match and (int(match[1]), int(match[2])) < (0, 3):
        version = f"XSAMS {match[1]}.{match[2]}, a draft"
    elif not namespace:
        version = "XSAMS with no namespace, as in 0.1 and other drafts"
    else:
        return
    cause = f"this is {version} older than 0.3; only versions 0.3 and 1.0 can be read"
    raise ReadError(cause, name, root.sourceline)


def version_of(document: XSAMSData) -> str:
    """The version that a document is written in: 0.3 or 1.0."""
    envelope = document.xml_extras.envelope if document.xml_extras else None
    return "0.3" if envelope and envelope.namespace == NAMESPACE_0_3 else "1.0"


def is_allowed_in_0_3(problem: Problem) -> bool:
    """Whether a problem is only a difference between the versions."""
    if problem.code == "namespace":
        return True
    pattern = _ALLOWED_IN_0_3.get(problem.code)
    path = re.sub(r"\[[^\]]*\]", "", problem.path)
    return pattern is not None and re.search(pattern, f"{path} {problem.message}") is not None
