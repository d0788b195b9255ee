"""What a command says when the plane gets lost."""

from chiro.geometry.bodies import Bodies, side_of_infinity
from chiro.model.arrangement import Arrangement

WITHOUT_THEIR_FACE = "these arrangements are acyclic, but are printed without their face at infinity; --plane keeps it"

TAKEN_AS_PROJECTIVE = (
    "an acyclic record without its face at infinity is taken as projective, so bodies may be reversed, and a line has"
    " no ends; --plane takes it in the plane"
)

BODIES_LOSE_THE_PLANE = "the bodies are taken as projective, and their plane is dropped; --plane keeps it"

PATTERN_LOSES_THE_PLANE = "as a pattern, bodies are taken as projective; `chiro dual --plane` makes one of the plane"


def loses_the_plane(found: object) -> bool:
    """Whether these are bodies of the plane whose dual will not show it."""
    if not isinstance(found, Bodies) or len(found) < 2:
        return False
    return found.infinity is None and all(side_of_infinity(body) == 1 for body in found)


def lacks_its_plane(arrangement: Arrangement) -> bool:
    return arrangement.infinity is None and arrangement.acyclic
