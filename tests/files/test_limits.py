import io
import zipfile

from jsp.readers.limits import MAX_UNPACKED_BYTES, MAX_UPLOAD_BYTES
from tests.files.samples import HEADINGS, ROUTES, ROWS, refusal, routes, workbook


def test_files_count_together_towards_the_upload_limit():
    half = bytes(MAX_UPLOAD_BYTES // 2 + 1)
    assert "limit of 50,000,000 bytes" in refusal({"a": half, "b": half})


def test_a_workbook_that_unpacks_too_far_is_refused():
    output = io.BytesIO(workbook({"Plan": [HEADINGS, *ROWS]}))
    with (
        zipfile.ZipFile(output, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("x", "w") as part,
    ):
        for _ in range(MAX_UNPACKED_BYTES // 10**7):
            part.write(bytes(10**7))
    assert "bytes when unpacked" in refusal(output.getvalue())


def test_a_stray_value_far_from_the_table_is_refused_but_stray_formatting_is_not():
    def far(attribute, value):
        return workbook(
            {"Plan": [HEADINGS, *ROWS]}, lambda book: setattr(book["Plan"]["ZZ90000"], attribute, value)
        )

    assert "column ZZ and row 90000" in refusal(far("value", "x"))
    assert routes(far("number_format", "0.00")) == ROUTES


def test_too_many_cells_of_text_are_refused():
    assert "limit of 10,000,000 cells" in refusal(("x," * 1000 + "\n") * 10_001)


def test_too_many_rows_are_refused():
    assert "limit of 500,000 rows" in refusal("Job,Machine,Time\n" + "A,Saw,1\n" * 500_000)


def test_orders_that_multiply_past_the_operation_limit_are_refused():
    orders = "Order,Product\n" + "".join(f"{number},Gear\n" for number in range(1000))
    routing = "Product,Step,Machine,Time\n" + "".join(f"Gear,{number},Saw,1\n" for number in range(251))
    assert "limit of 250,000 operations" in refusal({"a.csv": orders, "b.csv": routing})


def test_deep_json_is_refused_but_brackets_in_names_do_not_count():
    assert "32 levels" in refusal("[" * 100_000)
    name = '[{\\"' * 50
    assert routes(f'{{"jobs": [{{"id": "{name}", "operations": [{{"machine": "M", "duration": 1}}]}}]}}')
