"""From a class back to its number."""

import pytest
from support import shuffled

from chiro import Arrangement, InputError, arrangements
from chiro.enumerate.numbering import family_and_index
from chiro.model.family import Family


@pytest.mark.bounds
@pytest.mark.parametrize("view", [{}, {"mobius": True}, {"acyclic": True}], ids=str)
@pytest.mark.parametrize("order", [1, 2, 3, pytest.param(4, marks=pytest.mark.slow)])
def test_the_index_of_a_class_is_its_place_in_the_list(order, view):
    listed = list(arrangements(order, **view))
    for number in range(0, len(listed), 1 + len(listed) // 60):
        assert family_and_index(shuffled(listed[number], number)) == (Family(order, **view), number)


def test_the_index_at_order_five():
    for number in (0, 77_777_777, 181_403_532):
        assert family_and_index(shuffled(next(arrangements(5, index=number)), number)) == (Family(5), number)
    with pytest.raises(InputError, match="only for simple"):
        family_and_index(Arrangement.parse("N01(1,2,3)"))
