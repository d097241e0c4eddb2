from itertools import combinations

from hypothesis import given
from hypothesis import strategies as st

from repairkit.logic.fixpoints import affected, derivable, needed
from repairkit.logic.minimal import minimal_subset

RULES = [("ab", "c"), ("c", "d"), ("de", "f"), ("d", "a")]


def test_fixpoints_follow_rules_forwards_and_backwards():
    assert derivable(RULES, "ab") == set("abcd") and derivable(RULES, "a") == set("a")
    assert affected(RULES, "a") == set("acdf")
    assert needed(RULES, "c") == set("abcd")


@given(st.lists(st.sets(st.integers(0, 9)), min_size=1))
def test_no_part_of_a_minimal_subset_suffices(cores):
    def suffice(items):
        return any(core <= set(items) for core in cores)

    found = minimal_subset(range(10), suffice)
    assert suffice(found) and not (found and any(map(suffice, combinations(found, len(found) - 1))))


def test_what_is_left_when_the_time_is_up_still_suffices():
    asked = []
    found = minimal_subset(range(100), lambda items: asked.append(items) or 7 in items, lambda: len(asked) >= 2)
    assert 7 in found and len(asked) == 2 and len(found) == 51
