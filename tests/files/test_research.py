import pytest

from tests.files.samples import asked, problem, reading, refusal, routes

FROM_ZERO = {"J1": [{"M0": 3}, {"M1": 0}], "J2": [{"M1": 5}, {"M0": 7}]}
FLEXIBLE = {"J1": [{"M1": 3, "M2": 4}, {"M2": 5}], "J2": [{"M1": 6}]}
TAILLARD = "Nb of jobs, Nb of Machines\r\n 2 2\r\nTimes\r\n 3 {}\r\n 5 7\r\nMachines\r\n 1 2\r\n 2 1\r\n"
COLLECTION = """Two small shops, see pages
 12-14.
 +++++
 instance tiny1
 +++++
 A 2x2 shop (Table 1)
 2 2
 0 3 1 0
 1 5 0 7
 +++++
 instance tiny2
 +++++
 1 1
 0 9
+++++ EOF +++++
"""


@pytest.mark.parametrize(
    "text",
    [
        "2 2\n0 3 1 0\n1 5 0 7\n",
        "#+++\n# instance tiny\n#+++\n\n2\t2\r\n0  3 1 0 -1 -1\r\n1 5 0 7 # last\r\n",
        "A tiny shop\n2 2\n0 3 1 0\n1 5 0 7\n",
        "2 2\n0 3\n1 0 1 5\n0 7\n",
    ],
)
def test_the_or_library_layout_is_read(text):
    assert routes(text) == FROM_ZERO


def test_jobs_may_differ_in_length_and_revisit():
    assert routes("2 2\n0 3 1 2 0 4\n1 5\n") == {"J1": [{"M0": 3}, {"M1": 2}, {"M0": 4}], "J2": [{"M1": 5}]}


@pytest.mark.parametrize("name", ["shop.fjs", "pasted"])
@pytest.mark.parametrize("header", ["2 2", "2 2 1", "2  2  1.33"])
def test_the_flexible_layout_is_read_under_each_header(name, header):
    assert routes({name: f"{header}\n2 2 1 3 2 4 1 2 5\n1 1 1 6\n"}) == FLEXIBLE


def test_taillards_matrices_are_read_and_chosen_by_position():
    text = TAILLARD.format(4) + TAILLARD.format(8)
    assert reading(text).account.instances == ["1", "2"]
    assert routes(text, instance="2") == {"J1": [{"M1": 3}, {"M2": 8}], "J2": [{"M2": 5}, {"M1": 7}]}


def test_prose_about_the_number_of_jobs_starts_no_instance():
    prose = (
        "Taken from pages\n281-290.\nEach has a line with the\nnumber of jobs and the number of machines.\n"
    )
    assert reading(prose + COLLECTION).account.instances == ["tiny1", "tiny2"]


def test_a_collection_lists_its_instances_and_one_is_chosen():
    assert reading(COLLECTION).account.instances == ["tiny1", "tiny2"]
    assert asked(COLLECTION) == asked(COLLECTION, instance="tiny3") == ["instance"]
    assert routes(COLLECTION, instance="tiny1") == FROM_ZERO
    assert problem(COLLECTION, instance="tiny2").name == "tiny2"


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.txt", "3 2\n0 3 1 0\n1 5 0 7\n", "announces 3 lines, but 2 follow"),
        ("a.txt", "2 2\n0 3 1 0\n1 5 0\n", "line 3: the last machine has no duration"),
        ("a.txt", "2 2\n0 3 1 -4\n1 5 0 7\n", "line 2: “-4”"),
        ("a.txt", "2 2\n0 3 1 x\n1 5 0 7\n", "line 2: “x”"),
        ("a.txt", "2 2\n0 3 9 4\n1 5 0 7\n", "job 1: there is no machine 9"),
        ("a.fjs", "1 2\n2 1 1 3\n", "line 2: the job ends before its last operation"),
    ],
)
def test_numbers_that_do_not_add_up_are_refused(name, text, cause):
    assert cause in refusal({name: text})
