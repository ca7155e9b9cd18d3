"""Phase equilibria read with XPath and textbook formulas, and with nothing of chemschema."""

import re
from collections import defaultdict
from functools import cache

from lxml import etree
from rdkit import Chem

NAMESPACES = {"t": "http://www.iupac.org/namespaces/ThermoML"}
SOLVENT_BASES = {"Solvent: Mole fraction": "mole", "Solvent: Mass fraction": "mass"}


@cache
def _compiled(path):
    return etree.XPath(path, namespaces=NAMESPACES)


def find(node, path):
    return _compiled(path)(node)


def text(node, path):
    return find(node, f"string({path})").strip()


def molar_mass(formula):
    weights = Chem.GetPeriodicTable()
    counts = re.findall(r"([A-Z][a-z]?)([\d.]*)", formula)
    return sum(
        (2.014 if element == "D" else weights.GetAtomicWeight(element)) * float(count or 1)
        for element, count in counts
    )


class Paper:
    def __init__(self, data):
        root = etree.fromstring(data)
        self.names, self.formulas = {}, {}
        for compound in find(root, "t:Compound"):
            name = text(compound, "t:sCommonName")
            self.names[text(compound, "t:RegNum/t:nOrgNum")] = name
            self.formulas[name] = text(compound, "t:sFormulaMolec")
        self.blocks = dict(enumerate(find(root, "t:PureOrMixtureData"), 1))
        self._points = {}

    def compounds(self, node, path):
        return [self.names.get(each.text) for each in find(node, f"{path}/t:RegNum/t:nOrgNum")]

    def components(self, dataset):
        return self.compounds(self.blocks[dataset], "t:Component")

    def phases(self, dataset):
        return [each.text for each in find(self.blocks[dataset], "t:PhaseID/t:ePhase")]

    def solids(self, dataset):
        """The compounds that its crystals name."""
        return self.compounds(self.blocks[dataset], "t:PhaseID[contains(t:ePhase, 'rystal')]")

    def points(self, dataset):
        """For each point, its numbers by (quantity, compound, phase, the phase's compound)."""
        if dataset not in self._points:
            self._points[dataset] = list(self._read(self.blocks[dataset]))
        return self._points[dataset]

    def _read(self, block):
        def label(node, identity, phase):
            quantity = text(node, f"{identity}//*[starts-with(local-name(), 'e')][1]")
            compound, *_ = *self.compounds(node, identity), None
            return quantity, compound, text(node, f"{phase}/*[1]"), *self.compounds(node, phase)

        fixed = {
            label(each, "t:ConstraintID", "t:ConstraintPhaseID"): float(
                text(each, "t:nConstraintValue")
            )
            for each in find(block, "t:Constraint")
        }
        labels = {
            ("Var", text(each, "t:nVarNumber")): label(each, "t:VariableID", "t:VarPhaseID")
            for each in find(block, "t:Variable")
        } | {
            ("Prop", text(each, "t:nPropNumber")): label(
                each, "t:Property-MethodID", "t:PropPhaseID"
            )
            for each in find(block, "t:Property")
        }
        for point in find(block, "t:NumValues"):
            numbers = dict(fixed)
            for role, element in (("Var", "t:VariableValue"), ("Prop", "t:PropertyValue")):
                for cell in find(point, f"{element}[t:n{role}Value]"):
                    key = labels[role, text(cell, f"t:n{role}Number")]
                    numbers[key] = float(text(cell, f"t:n{role}Value"))
            yield numbers

    def mole_fractions(self, dataset, numbers):
        """For each phase that has a composition: by compound; None where no formula here fits."""
        by_phase = defaultdict(lambda: defaultdict(dict))
        for (quantity, compound, *phase), value in numbers.items():
            if quantity.startswith("Eutectic composition"):
                quantity, phase = quantity.partition(": ")[2].capitalize(), ["Liquid"]
            if compound and "ressure" not in quantity:
                by_phase[tuple(phase)][quantity][compound] = value
        components = self.components(dataset)
        solvent = set(self.compounds(self.blocks[dataset], "*/t:Solvent"))
        return {phase: self._solved(components, solvent, each) for phase, each in by_phase.items()}

    def _solved(self, components, solvent, stated):
        if set(stated) == {"Mole fraction"}:
            return _with_the_rest(stated["Mole fraction"], components)
        if set(stated) == {"Mass fraction"}:
            return self._by_amount(_with_the_rest(stated["Mass fraction"], components))
        of_solvent = [name for name in stated if name in SOLVENT_BASES]
        of_solutes = [name for name in stated if name not in SOLVENT_BASES]
        if len(of_solutes) != 1 or len(of_solvent) > 1:
            return None
        solutes = stated[of_solutes[0]]
        rest = set(components) - set(solutes)
        shares = _with_the_rest(stated[of_solvent[0]] if of_solvent else {}, rest)
        if shares is None or solvent not in (set(), rest):
            return None
        if of_solvent and SOLVENT_BASES[of_solvent[0]] == "mass":
            shares = self._by_amount(shares)
        grams = sum(x * self._mass(name) for name, x in shares.items())
        left = 1 - sum(solutes.values())
        if of_solutes[0] == "Mole fraction":
            moles_of_solvent = left
        elif of_solutes[0] == "Molality, mol/kg":
            moles_of_solvent = 1000 / grams
        elif of_solutes[0] in ("Mass fraction", "Mass ratio of solute to solvent"):
            moles_of_solvent = (left if of_solutes[0] == "Mass fraction" else 1) / grams
            solutes = {name: mass / self._mass(name) for name, mass in solutes.items()}
        else:
            return None
        return _normalised(solutes | {name: x * moles_of_solvent for name, x in shares.items()})

    def _mass(self, name):
        return molar_mass(self.formulas[name])

    def _by_amount(self, masses):
        return masses and _normalised({name: w / self._mass(name) for name, w in masses.items()})


def state(numbers, unit):
    """The different temperatures ("K") or total pressures ("kPa") among a point's numbers."""
    return {
        value
        for (quantity, *_), value in numbers.items()
        if quantity.endswith(f", {unit}") and not quantity.startswith(("Partial", "Henry"))
    }


def _with_the_rest(fractions, compounds):
    others = [name for name in compounds if name not in fractions]
    rest = max(1 - sum(fractions.values()), 0)
    if len(others) > 1 and rest > 1e-12:
        return None
    return fractions | dict.fromkeys(others, rest)


def _normalised(amounts):
    total = sum(amounts.values())
    return {name: amount / total for name, amount in amounts.items()}
