"""HICATS: imperialist competition with tabu search. Private; `jsp.solve` is the way in."""
