"""An answer that may be empty is not taken for a yes in silence."""

import pytest

import chiro


@pytest.mark.parametrize(
    "ask", [lambda: chiro.generate(3, digons=4), lambda: chiro.arrangements(3), lambda: chiro.Formula(3).arrangements()]
)
def test_the_truth_of_a_lazy_answer_gets_a_note(ask, caplog):
    answer = ask()
    assert next(answer, None) == next(iter(ask()), None) and not caplog.text
    assert answer and "any(answer)" in caplog.text
    answer.close()
    assert not any(answer)
