"""Module paths of earlier releases, which the manual showed or which pickles name. They import as their successors."""

import importlib
import sys
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVED = {
    "chiro.arrangement": "chiro.model.arrangement",
    "chiro.enumerate.crossing_automaton": "chiro.enumerate.insertion.crossing_automaton",
    "chiro.enumerate.curve_insertion": "chiro.enumerate.insertion.curve_insertion",
    "chiro.enumerate.dual_graph": "chiro.enumerate.insertion.dual_graph",
    "chiro.enumerate.tables": "chiro.enumerate.representation.tables",
    "chiro.errors": "chiro.runtime.errors",
    "chiro.flags": "chiro.model.flags",
    "chiro.formats.records": "chiro.formats.inputs",
    "chiro.geometry.draw_style": "chiro.figures.style",
    "chiro.geometry.drawing": "chiro.figures.gallery",
    "chiro.geometry.duality": "chiro.queries.dual",
    "chiro.geometry.realization": "chiro.realization.search",
    "chiro.graphs": "chiro.mutation.graphs",
    "chiro.incremental": "chiro.mutation.incremental",
    "chiro.joint": "chiro.queries",
    "chiro.joint.checking": "chiro.queries.check",
    "chiro.joint.crosschecking": "chiro.validation.crosscheck",
    "chiro.joint.searching": "chiro.queries.search",
    "chiro.linearization": "chiro.mutation.linearization",
    "chiro.model.filters": "chiro.statements.filters",
    "chiro.model.most_transversals": "chiro.queries.most_transversals",
    "chiro.pumping": "chiro.mutation.pumping",
    "chiro.runtime.source": "chiro.runtime.lines",
    "chiro.sat.answering": "chiro.sat.satisfiability",
    "chiro.sat.axioms": "chiro.sat.clauses.axioms",
    "chiro.sat.builder": "chiro.sat.clauses.builder",
    "chiro.sat.clauses.invariance": "chiro.sat.clauses.user_clauses",
    "chiro.sat.clauses.properties": "chiro.sat.clauses.face_literals",
    "chiro.sat.encoding": "chiro.sat.clauses.encoding",
    "chiro.sat.solving.backtracking": "chiro.sat.solving.all_models",
    "chiro.sat.ties": "chiro.sat.clauses.ties",
    "chiro.symmetry": "chiro.model.symmetry",
    "chiro.triple_map": "chiro.model.triple_map",
    "chiro.triple_types": "chiro.model.triple_types",
    "chiro.verdict": "chiro.recognition.verdict",
}


class Redirection:
    """A finder and loader for `sys.meta_path`."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in MOVED else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, placeholder: ModuleType) -> None:
        sys.modules[placeholder.__name__] = importlib.import_module(MOVED[placeholder.__name__])
