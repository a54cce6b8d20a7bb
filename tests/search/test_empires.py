"""The bookkeeping of founding, competition and collapse."""

import numpy as np
import pytest

from jsp.search.country import Country
from jsp.search.default.survival import survivors
from jsp.search.empires import Empire, compete, found_empires, powers, secede
from jsp.search.shop.criteria import Cost


def country(makespan):
    return Country(None, None, None, None, Cost(0, 0, makespan, 0, 0, 0))


def measure(country):
    return country.cost.first


def assert_sound(empires, countries):
    assert sorted(id(member) for empire in empires for member in empire.countries) == sorted(
        map(id, countries)
    )
    for empire in empires:
        assert empire.colonies
        assert all(empire.imperialist.cost <= colony.cost for colony in empire.colonies)


def test_power_is_the_share_of_the_margin_below_the_worst():
    assert powers([10, 12, 13]) == pytest.approx([0.75, 0.25, 0])
    assert powers([7, 7]) == pytest.approx([0.5, 0.5])


def test_total_cost_adds_a_tenth_of_the_colonies_mean():
    assert Empire(1, country(100), [country(110), country(130)]).total_cost(measure) == pytest.approx(112)


@pytest.mark.parametrize("spread", [1, 3, 500])
def test_no_country_is_lost_or_doubled_as_empires_compete_and_collapse(spread):
    for seed in range(25):
        rng = np.random.default_rng(seed)
        countries = [country(cost) for cost in 100 + rng.integers(spread, size=rng.integers(2, 40))]
        empires = found_empires(countries, rng.integers(1, 11), measure, rng)
        assert [measure(e.imperialist) for e in empires] == sorted(map(measure, countries))[: len(empires)]
        for _ in range(200):
            assert_sound(empires, countries)
            compete(empires, measure, rng)


def test_stronger_imperialists_are_dealt_more_colonies():
    countries = [country(cost) for cost in [10, 12, 13, *[20] * 11]]
    empires = found_empires(countries, 3, measure, np.random.default_rng(0))
    assert [len(empire.colonies) for empire in empires] == [7, 3, 1]


def test_the_weakest_empire_loses_its_weakest_colony_and_then_collapses():
    strong = Empire(1, country(10), [country(11)])
    weak = Empire(2, country(20), [country(40), country(21)])
    empires, rng = [strong, weak], np.random.default_rng(0)
    compete(empires, measure, rng)
    assert [list(map(measure, empire.countries)) for empire in empires] == [[10, 11, 40], [20, 21]]
    compete(empires, measure, rng)
    assert [list(map(measure, empire.countries)) for empire in empires] == [[10, 11, 40, 21, 20]]


def test_a_better_country_crowds_out_its_near_twins():
    def at(makespan, ranks):
        nodes = np.zeros(4, [("unit", np.uint32)])
        return Country(np.argsort(ranks), nodes, None, None, Cost(0, 0, makespan, 0, 0, 0))

    countries = [at(10, [0, 1, 2, 3]), at(11, [1, 0, 2, 3]), at(12, [3, 2, 1, 0])]
    assert survivors(countries, 2, spacing=1) == [0, 1]
    assert survivors(countries, 2, spacing=2) == [0, 2]
    assert survivors(countries, 2, spacing=99) == [0, 2]


def test_two_colonies_of_the_largest_empire_secede_if_it_can_spare_them():
    countries = [country(cost) for cost in range(10, 17)]
    empires = [Empire(1, countries[0], countries[1:2]), Empire(2, countries[2], countries[3:])]
    for number in (3, 4):
        secede(empires, number, np.random.default_rng(0))
        assert [(empire.id, len(empire.countries)) for empire in empires] == [(1, 2), (2, 3), (3, 2)]
        assert_sound(empires, countries)
