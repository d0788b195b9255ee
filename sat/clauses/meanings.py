"""What a literal that a formula hands to its user can mean, beside the words of the vocabulary."""

from dataclasses import dataclass, field

from chiro.model.cycles import Naming, renamed, renamed_vertex, unchanged
from chiro.model.symmetry import compose
from chiro.model.vocabulary import Forms as Forms  # the pickles of version 1.2 seek these two here
from chiro.model.vocabulary import Types as Types
from chiro.model.vocabulary import Word
from chiro.statements.statement import Statement, Unfolded


@dataclass(frozen=True)
class Cyclic:
    curve: int
    crossings: tuple[int, ...]

    def renamed(self, naming: Naming) -> "Cyclic":
        way = -1 if naming[self.curve] & 1 else 1
        x, y, z = [renamed(crossing, self.curve, naming) for crossing in self.crossings][::way]
        return Cyclic(naming[self.curve] >> 1, min((x, y, z), (y, z, x), (z, x, y)))


@dataclass(frozen=True)
class Cuts:
    curve: int
    crossing: int
    body: int

    def renamed(self, naming: Naming) -> "Cuts":
        return Cuts(*renamed_vertex(self.curve, self.crossing, naming), naming[self.body] >> 1)


@dataclass(frozen=True)
class Stated:
    """A statement after a naming. Two are equal if their circuits are built alike."""

    digest: str
    statement: Statement = field(compare=False)
    names: tuple[int, ...] = field(compare=False)
    infinity: str = field(compare=False)
    naming: Naming = field(compare=False)

    @classmethod
    def of(cls, statement: Statement, names: tuple[int, ...], infinity: str, naming: Naming | None = None) -> "Stated":
        unfolded, naming = statement.on(names, infinity), naming or unchanged(len(names))
        digest = unfolded.circuit.digest(unfolded.circuit.counted(unfolded.literal), naming)
        return cls(digest, statement, names, infinity, naming)

    @property
    def unfolded(self) -> Unfolded:
        return self.statement.on(self.names, self.infinity)

    def renamed(self, naming: Naming) -> "Stated":
        return Stated.of(self.statement, self.names, self.infinity, compose(self.naming, naming))


Meaning = Word | Cyclic | Cuts | Stated
