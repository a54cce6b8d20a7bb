"""A shop's tables: pasting, faults, workbooks, and two planners at once."""

from playwright.sync_api import expect

from tests.browser.accessibility import expect_accessible

SHOP = {
    "name": "Works",
    "time_unit": "minute",
    "mapping": {"date_order": "day_first"},
    "calendars": [{"id": "Days", "shifts": [{"days": ["mon"], "from": "08:00", "to": "16:00"}]}],
    "machines": [{"id": "Saw", "calendar": "Days"}, {"id": "<b>Mill</b>", "calendar": "Days"}],
}
PASTE = """(input, text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  input.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
}"""


def cell(page, heading, row):
    return page.get_by_label(f"{heading}, row {row}", exact=True)


def paste(page, table, heading, text):
    page.get_by_role("tab", name=table).click()
    cell(page, heading, 1).evaluate(PASTE, text)


def save(page, status="Saved."):
    page.get_by_role("button", name="Save").click()
    expect(page.locator("#status")).to_have_text(status)


def test_pasted_cells_are_checked_kept_and_carried_to_another_shop_in_a_workbook(stack, open_page):
    shop_id = stack.post("/shops", json=SHOP).json()["id"]
    page = open_page(f"{stack.url}/shops/{shop_id}/edit")
    page.get_by_label("Public holidays").select_option("DE")
    page.get_by_label("Region").select_option(label="Bayern")
    paste(page, "People", "Skills", 'Calendar\tPerson or tool\tSkills\r\nDayz\tAda\t"saw, ""fine"" work"\r\n')
    paste(page, "Changeovers", "From", "\tred\twhite\nred\t-\t45\nwhite\t10\t\n")
    paste(page, "Needs", "Machine", "Saw\tsaw\t\t\tToo far")
    expect(page.locator("#status")).to_contain_text("no column for “Too far”")
    paste(page, "Needs", "Machine", "Saw\tsaw")
    save(page, "Not saved yet.")
    expect(page.locator("#faults")).to_contain_text("People, row 1: “Dayz” is no calendar")
    expect(cell(page, "Calendar", 1)).to_be_focused()
    expect_accessible(page)

    cell(page, "Calendar", 1).fill("Days")
    page.on("dialog", lambda question: question.accept())
    page.reload()
    save(page)
    shop = stack.get(f"/shops/{shop_id}").json()
    assert shop["resources"] == [{"id": "Ada", "skills": ["saw", '"fine" work'], "calendar": "Days"}]
    assert [(row["from"], row["to"], row["duration"]) for row in shop["setups"]] == [
        ("red", "white", 45),
        ("white", "red", 10),
    ]
    assert shop["machines"][0]["needs"] == [{"resource": "saw"}]
    assert (shop["public_holidays"], shop["mapping"]) == ("DE-BY", SHOP["mapping"])

    with page.expect_download() as workbook:
        page.get_by_role("link", name="Download as a workbook").click()
    page.goto(f"{stack.url}/shops/new")
    page.locator("#picker").set_input_files(workbook.value.path())
    expect(page.get_by_label("Name", exact=True)).to_have_value("Works")
    page.get_by_label("Time zone").fill("")
    page.get_by_role("button", name="Save").click()
    expect(page.locator("h1")).to_have_text("Works")
    copy = stack.get(f"/shops/{page.url.rpartition('/')[2]}").json()
    assert copy | {"id": shop_id, "revision": shop["revision"]} == shop

    page.get_by_role("link", name="Hours and rules").click()
    page.get_by_role("button", name="Delete this shop").click()
    page.get_by_role("button", name="Delete", exact=True).click()
    page.wait_for_url("**/shops")
    assert stack.get(f"/shops/{copy['id']}").status_code == 404


def test_two_planners_lose_nothing(stack, open_page):
    shop_id = stack.post("/shops", json=SHOP).json()["id"]
    ada, bo = (open_page(f"{stack.url}/shops/{shop_id}/edit", tolerated="412") for _ in range(2))
    cell(ada, "Identical units", 1).fill("2")
    cell(ada, "Efficiency", 2).fill("80")
    save(ada)
    cell(bo, "Efficiency", 1).fill("90")
    cell(bo, "Efficiency", 2).fill("50")
    save(bo, "Not saved yet.")
    expect(bo.locator("#collisions li")).to_contain_text(["<b>Mill</b>, Calendar: Days, Efficiency: 80%"])
    bo.get_by_role("button", name="Take theirs").click()

    # A third edit lands between Bo's merge and Bo's write.
    def overtake(route):
        shop = stack.get(f"/shops/{shop_id}").json()
        assert stack.request("PUT", f"/shops/{shop_id}", json=shop | {"name": "Plant"}).ok
        route.continue_()

    bo.route(f"**/api/v1/shops/{shop_id}", overtake, times=1)
    save(bo, "Saved, together with another planner's changes.")
    shop = stack.get(f"/shops/{shop_id}").json()
    assert shop["name"] == "Plant"
    assert [(each.get("capacity"), each["efficiency"]) for each in shop["machines"]] == [
        (2, 0.9),
        (None, 0.8),
    ]
