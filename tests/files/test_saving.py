"""The same shop, however it was saved."""

import json

import pytest

from tests.files.samples import (
    HEADINGS,
    PLAIN,
    ROUTES,
    ROWS,
    assumed,
    refusal,
    routes,
    workbook,
)

UNICODE = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]


@pytest.mark.parametrize(
    ("encoding", "saw", "mill"),
    [
        *((encoding, "Säge", "铣床") for encoding in UNICODE),
        ("cp1252", "Säge", "Fräse groß"),
        ("cp1252", "Découpe", "Ébavurage à main"),
        ("cp1252", "Cizalla pequeña", "Fresadora nº 2"),
        ("cp1254", "Şerit testere", "Taşlama tezgahı"),
        ("cp1250", "Piła", "Frezarka duża"),
        ("cp850", "Säge", "Fräse"),
        ("cp1251", "Ленточная пила", "Фрезерный станок"),
        ("gbk", "锯床", "铣床"),
        ("big5", "鋸床", "銑床"),
        ("cp932", "のこぎり", "フライス盤"),
    ],
)
def test_names_survive_each_encoding(encoding, saw, mill):
    text = PLAIN.replace("Saw", saw).replace("Mill", mill)
    assert routes(text.encode(encoding))["A"] == [{saw: 30}, {mill: 90}]


@pytest.mark.parametrize(
    ("headings", "encoding"),
    [
        ("JOB_ID,op_no,WorkCenter,Processing Time", "ascii"),
        ("Auftrag,Vorgang,Arbeitsplatz,Bearbeitungszeit", "cp1252"),
        ("Orden de fabricación,Operación,Máquina,Duración", "cp1252"),
        ("Ordre de fabrication,Opération,Poste de charge,Durée", "cp1252"),
        ("İŞ EMRİ,SIRA,TEZGÂH,İŞLEM SÜRESİ", "cp1254"),
        ("工单号,工序,设备,加工时间", "gbk"),
        ("工單號,工序,機台,加工時間", "big5"),
        ("AUFNR,VORNR,ARBPL,BEARZ", "ascii"),
        ("Manufacturing Order,Sequence,Work Center,Expected Duration", "ascii"),
        ("Work Order,Sequence ID,Workstation,Time In Mins", "ascii"),
    ],
)
def test_headings_are_known_in_each_language_and_system(headings, encoding):
    assert routes(PLAIN.replace(",".join(HEADINGS), headings).encode(encoding)) == ROUTES


TEXT_VARIANTS = {
    "semicolons": PLAIN.replace(",", ";"),
    "pasted": PLAIN.replace(",", "\t"),
    "bars": PLAIN.replace(",", " | "),
    "spaces": PLAIN.replace(",", "   "),
    "declared separator": "sep=;\r\n" + PLAIN.replace(",", ";"),
    "windows lines": PLAIN.replace("\n", "\r\n"),
    "old mac lines": PLAIN.replace("\n", "\r"),
    "quoted": "\n".join(",".join(f'"{cell}"' for cell in row) for row in [HEADINGS, *ROWS]),
    "padded": PLAIN.replace(",", " \xa0,  "),
    "titles": "Week 2, plant 1\nPrinted today\n\n" + PLAIN,
    "blank rows": PLAIN.replace("\n", "\n,,,\n\n"),
    "total": PLAIN + "Total,,,195\n",
    "total of every column": PLAIN + "Total,6,,195\n",
    "unlabelled total": PLAIN + ",,,195\n",
    "subtotals": PLAIN.replace("B,1", "A Total,,,120\nB,1"),
    "footer": PLAIN + "\nExported by the planning office\n",
    "repeated headings": PLAIN.replace("B,1", "Job,Step,Machine,Duration\nB,1"),
    "trailing separators": PLAIN.replace("\n", ",,\n"),
    "ruled": PLAIN.replace("Duration\n", "Duration\n---,---,---,---\n"),
    "another case": PLAIN.replace("B,2,Saw", "B,2,SAW"),
    "shuffled": "Duration,Machine,Job,Step\n90,Mill,A,0020\n15,Saw,B,100\n30,Saw,A,0010\n60,Mill,B,20\n",
    "labelled steps": "Job,Op,Machine,Time\nA,Op10,Mill,90\nA,Op9,Saw,30\nB,Op1,Mill,60\nB,Op2,Saw,15\n",
    "job as a title row": "Job,Step,Machine,Time\nA,,,\n,1,Saw,30\n,2,Mill,90\nB,,,\n,1,Mill,60\n,2,Saw,15\n",
    "row of units": PLAIN.replace("Duration\n", "Duration\n,-,,[min]\n"),
}


@pytest.mark.parametrize("variant", TEXT_VARIANTS)
def test_text_variants_give_the_clean_shop(variant):
    assert routes(TEXT_VARIANTS[variant]) == ROUTES


def test_ids_keep_their_spelling():
    text = 'Job,Machine,Time\n0010,Saw,1\n10,Saw,1\n1e5,Saw,1\nNA,Saw,1\nTotal,Saw,1\n="007",Saw,1\n'
    assert [*routes(text)] == ["0010", "10", "1e5", "NA", "Total", "007"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "shop is empty"),
        ("Job,Machine,Duration\n", "at least one row"),
        (PLAIN.replace("90", "1,5"), "row 3: more cells than headings"),
        ("Job,Machine,Time,Note\nA,Saw,2,\nB,Saw,1,5,\n", "row 3: more cells than headings"),
        (PLAIN.replace("A,2", '"A,2'), "row 3: a quotation mark is never closed"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR\x01\x02", "shop"),
        ("<html><table></table></html>", "web page"),
        (PLAIN.replace("Saw", "Säge").encode() + "C,1,Säge,5".encode("cp1252"), "no one encoding"),
        (workbook({"Plan": [HEADINGS, *ROWS]})[:900], "damaged"),
    ],
    ids=range(9),
)
def test_a_broken_file_is_refused_with_its_cause(content, cause):
    assert cause in refusal(content)


def test_a_guessed_encoding_is_told_and_can_be_corrected():
    data = PLAIN.replace("Saw", "Tornå").encode("cp1252")
    assert "cp1252, which gives “Tornå”" in assumed(data)
    assert routes(data, encoding="cp1250")["A"][0] == {"Tornĺ": 30}
    assert "“klingon”" in refusal(data, encoding="klingon")


@pytest.mark.parametrize("encoding", [*UNICODE, "cp1252"])
def test_a_problem_json_is_read_in_each_encoding(encoding):
    document = {"jobs": [{"id": "Gehäuse", "operations": [{"machine": "Säge", "duration": 1.5}]}]}
    text = json.dumps(document, ensure_ascii=False, indent=2).replace("\n", "\r\n")
    assert routes(text.encode(encoding)) == {"Gehäuse": [{"Säge": 1.5}]}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"jobs": [],\n}', "line 2, column 1: not valid JSON"),
        ('{"jobs": [], "jobs": []}', "“jobs” stands twice"),
        ('{"jobs": NaN}', "NaN is not a number"),
        ('{"name": "\\ud800"}', "half of a character"),
        ("[{}]", "a JSON object"),
        ('{"job": []}', "jobs"),
    ],
)
def test_faulty_json_is_refused_with_its_cause(text, cause):
    assert cause in refusal(text)
