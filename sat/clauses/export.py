"""A question as a DIMACS file, whose comments say how it was made."""

from typing import IO

from chiro.sat.clauses.dimacs import deciding_variables, dump_clauses, heading
from chiro.sat.clauses.instance import Instance
from chiro.sat.clauses.user_clauses import Invariance


def dump(instance: Instance, stream: IO[bytes], projection: bool = False) -> None:
    """Writes all clauses, perhaps with the `projection` that a model counter needs."""
    builder, comments = instance.builder, _comments(instance)
    shown = deciding_variables(len(builder.names), builder.non_simple) if projection else None
    dump_clauses(stream, instance.whole(), instance.encoding.variables, comments, shown)


def _comments(instance: Instance) -> list[str]:
    builder, demands = instance.builder, [words for demand in instance.demands for words in demand.words]
    comments = [*heading(builder.names, builder.non_simple, instance.in_plane)]
    comments += [f"demand: {words}" for words in demands or ["none"]]
    if builder.lemmas_added:
        comments.append("Some clauses are lemmas of the plane, which follow from the axioms.")
    if instance.user:
        comments.append("The user has added clauses, which these comments do not describe.")
    if instance.symmetry():
        comments.append("Some clauses break symmetry: they keep only a few namings of each class.")
        if instance.breaking.invariance != Invariance.HOLDS:
            cause = "the user insists on it" if instance.breaking.is_trusted else "the user's own variables hide it"
            comments.append(f"Unchecked: that is sound only if the user's clauses treat all curves alike, and {cause}.")
        elif instance.user:
            comments.append("That is sound: the user's clauses were checked to treat all curves alike.")
    return comments
