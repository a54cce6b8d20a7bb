"""Operation strings: their decoders, POX, mutation and blending."""

import numpy as np

from jsp import Problem
from jsp.search.country import decode
from jsp.search.default.blending import blend
from jsp.search.kernels.rng import new_rng_state
from jsp.search.paper.crossing import FULL_ACTIVE, Genes, best_child
from jsp.search.paper.full_active import decode_fully, new_decoder
from jsp.search.paper.pox import mutated, pox, split_jobs
from tests.search.shops import (
    assert_feasible_order,
    interpreted,
    route_shop,
    rule_shop,
    square_shop,
    waits_for,
    with_random_plans,
)


def operations_of(string):
    """Job numbers from 1, as the paper writes them, to operation numbers from 0."""
    return np.argsort(np.argsort([int(gene) for gene in string.split()], kind="stable")).astype(np.uint32)


def crossed(shop, keeper, filler, kept):
    child = np.empty_like(keeper)
    pox(interpreted(shop), keeper, filler, kept, child)
    return child


def earliest_gap_starts(shop, order):
    """Active decoding, by trying every time in turn."""
    starts, busy = {}, {}
    duration, machine = shop.options["duration"], shop.options["machine"]
    for op in order:
        start = max((starts[before] + duration[before] for before in waits_for(shop, op)), default=0)
        spans = busy.setdefault(machine[op], [])
        while any(start < end and begin < start + duration[op] for begin, end in spans):
            start += 1
        starts[op] = start
        spans.append((start, start + duration[op]))
    return [starts[op] for op in range(len(order))]


def test_pox_gives_the_worked_example():
    steps = [{"machine": "M", "duration": 1}] * 3
    shop, _ = with_random_plans(
        Problem.model_validate({"jobs": [{"id": j, "operations": steps} for j in "123"]}), 0
    )
    first, second = operations_of("1 2 1 2 1 3 2 3 3"), operations_of("2 1 3 1 2 2 3 1 3")
    assert (first + 1).tolist() == [1, 4, 2, 5, 3, 7, 6, 8, 9]
    kept = np.array([False, True, False])
    assert crossed(shop, first, second, kept).tolist() == operations_of("1 2 3 2 1 3 2 1 3").tolist()
    assert crossed(shop, second, first, kept).tolist() == operations_of("2 1 1 1 2 2 3 3 3").tolist()


def test_pox_keeps_one_set_of_jobs_in_place_and_the_rest_in_order():
    for seed in range(40):
        shop, first, second = with_random_plans(route_shop(seed, jobs=2 + seed % 5), seed, 2)
        kept = np.empty(2 + seed % 5, np.bool_)
        split_jobs(np.array(new_rng_state(np.random.default_rng(seed))).reshape(1).view(np.recarray)[0], kept)
        assert 0 < kept.sum() < len(kept)
        child = crossed(shop, first.order, second.order, kept)
        stays = kept[shop.operations["job"]]
        assert_feasible_order(shop, child)
        assert (child == first.order)[stays[first.order]].all()
        assert child[~stays[child]].tolist() == second.order[~stays[second.order]].tolist()


def test_active_decoding_takes_the_earliest_gap():
    for seed in range(60):
        shop, country = with_random_plans(route_shop(seed), seed)
        order = mutated(shop, np.arange(len(country.order)), np.random.default_rng(seed))
        decoder, expected = new_decoder(shop), earliest_gap_starts(shop, order)
        decode_fully(shop, order, decoder, 1)
        assert decoder.start.tolist() == expected


def test_full_active_is_never_worse_than_active_nor_active_than_plain():
    gains = 0
    for seed in range(100):
        shop, country = with_random_plans(route_shop(seed) if seed % 2 else square_shop(seed, 6), seed)
        makespans = [country.measures.makespan]
        for passes in (1, FULL_ACTIVE):
            order, decoder = country.order.copy(), new_decoder(shop)
            makespans.append(decode_fully(shop, order, decoder, passes))
            assert_feasible_order(shop, order)
            assert (decode(shop, order, country.nodes).nodes["start"] == decoder.start).all()
        assert makespans == sorted(makespans, reverse=True)
        gains += makespans[2] < makespans[1]
    assert gains > 20


def test_mutation_permutes_a_few_genes():
    changed = []
    for seed in range(40):
        shop, country = with_random_plans(route_shop(seed), seed)
        order = mutated(shop, country.order, np.random.default_rng(seed))
        assert_feasible_order(shop, order)
        changed.append((shop.operations["job"][order] != shop.operations["job"][country.order]).sum())
    assert max(changed) == 4


def test_more_crossings_find_a_better_child():
    shop, *parents = with_random_plans(square_shop(1, 8), 1, 2)
    genes, halt = [Genes(parent.order, parent.nodes) for parent in parents], np.zeros(1, np.bool_)
    few, many = (best_child(shop, *genes, count, np.random.default_rng(1), halt) for count in (1, 200))
    assert many.cost < few.cost


def test_a_blend_without_scatter_keeps_every_order_that_both_parents_share():
    for seed in range(30):
        shop, first, second = with_random_plans(route_shop(seed, shortest=1), seed, 2)
        child = blend(shop, first, second, 0.5, 0.0, 0.0, np.random.default_rng(seed))
        precedes = [c.ranks[:, None] < c.ranks for c in (first, second, child)]
        same_machine = child.unit[:, None] == child.unit
        assert precedes[2][same_machine & precedes[0] & precedes[1]].all()


def test_a_blend_keeps_assemblies_and_takes_units_from_its_parents():
    for seed in range(30):
        shop, first, second = with_random_plans(rule_shop(seed), seed, 2)
        child = blend(shop, first, second, 0.5, 0.4, seed % 2 / 2, np.random.default_rng(seed))
        assert_feasible_order(shop, child.order)
        assert ((child.unit == first.unit) | (child.unit == second.unit)).all()
