from published import battery_search, foods_search


def test_the_battery_tables_have_the_printed_rows_in_the_printed_order():
    assert list(battery_search.SUBSETS["terms"].map(" ".join)) == [*battery_search.CP]
    assert list(battery_search.SEARCH.candidates.index) == [*battery_search.ROWS]


def test_the_foods_enter_in_the_printed_order():
    assert [set(), {0}, {0, 1}, {0, 1, 2}] == foods_search.PATH


def test_each_change_in_the_foods_sse_is_within_the_rounding_of_its_two_sums():
    sse = foods_search.SSE
    for model, row in zip(foods_search.PATH, foods_search.CHANGES, strict=True):
        for term, printed in enumerate(row.split()):
            change = abs(sse[model] - sse[model ^ {term}])
            assert abs(change - float(printed)) <= 2 * 0.00005
