"""The names of ThermoML before version 4.0."""

from __future__ import annotations

from dataclasses import replace

from ....runtime.problems import Problem

FORMER_NAMES: dict[str, tuple[str, ...]] = {
    # In the specification of 2003, and for the most part in that of 2006.
    "sDocumentOrigin": ("sCompany",),
    "nCASRNum": ("nCASNum",),
    "purity": ("Purity",),
    "eAnalMeth": ("eAnalMethod",),
    "sAnalMeth": ("sAnalMethod",),
    "nSampleNm": ("nSampleNum",),
    "eExpPurpose": ("sExpPurpose",),
    "Property-MethodID": ("PropertyMethodID",),
    "VaporPBoilingTAzeotropTandP": ("VaporPBoilingTazeotropTandP",),
    "ePropName": ("ePropertyName",),
    "ReactionStateChangeProp": ("EnthalpyInternalEnergy",),
    # In that of 2006, and some in the schema of 2010.
    "sStandardInChI": ("sInChI",),
    "ion": ("Ion",),
    "polymer": ("Polymer",),
    "nNumberAvgMolMass": ("nNumberAvgMolWt",),
    "nPeakAvgMolMass": ("nPeakAvgMolWt",),
    "nViscosityAvgMolMass": ("nViscosityAvgMolWt",),
    "nMassAvgMolMass": ("nWeightAvgMolWt",),
    "nZAvgMolMass": ("nZAvgMolWt",),
    "nMolarMassDispersity": ("nPolydispersityIndex",),
    "nHalideMolPerCent": ("nHalideMolPercent",),
    "nHalideMassPerCent": ("nHalideMassPercent",),
    "sPhaseDescription": ("sCrystalLatticeType",),
    "AsymStdUncert": ("AsymStdUncertainty",),
    "AsymExpandUncert": ("AsymExpandUncertainty",),
    "AsymCombStdUncert": ("AsymCombStdUncertainty",),
    "AsymCombExpandUncert": ("AsymCombExpandUncertainty",),
    "nUncertLevOfConfid": ("nUncertLevelOfConfid",),
    "nCombUncertLevOfConfid": ("nCombUncertLevelOfConfid",),
    "CurveDev": ("CurveRmsDev",),
    "nEqVarIndex": ("nEqVariableIndex",),
}
"""By the name in 4.0."""

CURRENT_NAMES = {old: name for name, former in FORMER_NAMES.items() for old in former}

DROPPED_TAGS = ("eDataType", "sBulChemThermoCit")
"""Those of 2003 that have no successor."""

VALUES_OF_2010 = (
    "Standard concentration (1 mol/dm3) solute",
    "Potential difference of an electrochemical cell with glass electrode",
    "Potential difference of an electrochemical cell with platinum electrode",
    "Acid dissociation constant Kw, (mol/dm^3)^n",
    "Base dissociation constant Kw, (mol/dm^3)^n",
    "Water dissociation constant Kw, (mol/dm^3)^n",
    "Natural logarithm of water dissociation constant Kw, (mol/dm^3)^n",
    "Decimal logarithm of thermodynamic equilibrium constant",
    "Decimal logarithm of equilibrium constant in terms of molality, (mol/kg)^n",
    "Decimal logarithm of equilibrium constant in terms of amount concentration (molarity),"
    " (mol/dm3)^n",
    "Decimal logarithm of equilibrium constant in terms of partial pressure, kPa^n",
    "Decimal logarithm of equilibrium constant in terms of mole fraction",
    "Decimal logarithm of water dissociation constant Kw, (mol/dm^3)^n",
    "pC (molality basis)",
    "Solvent: pC (molality basis)",
)
"""Values of the schema of 2010 that 4.0 lacks."""

_OLD_TAGS = {*CURRENT_NAMES, *DROPPED_TAGS, "nCharge"}
_ADVICE = "this tag is from before version 4.0, and thermoml.upgrade or convert --upgrade mends it"


def suggesting_upgrade(problems: list[Problem]) -> list[Problem]:
    """The problems, with advice at each old tag, and at the first, which a warning names."""
    old = [problem for problem in problems if _is_old_tag(problem)]
    if not old:
        return problems
    advised = [
        replace(problem, message=f"{problem.message}; {_ADVICE}")
        if _is_old_tag(problem)
        else problem
        for problem in problems
    ]
    if problems[0] is not old[0]:
        advice = (
            "the file has tags from before version 4.0: try thermoml.upgrade or convert --upgrade"
        )
        advised[0] = replace(problems[0], message=f"{problems[0].message}; {advice}")
    return advised


def _is_old_tag(problem: Problem) -> bool:
    tag = problem.path.rpartition("/")[2].partition("[")[0]
    return problem.code == "unknown-element" and tag in _OLD_TAGS
