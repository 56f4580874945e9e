import pytest

from cutter_engine import CutterError, imprint_date
from cutter_engine.headings.dates import meeting_year
from tests.shared import needs_shared, rule_rows


@pytest.mark.parametrize(
    ("imprint", "date"),
    [
        ("c1980", "1980"), ("©2010.", "2010"), ("[1976?]", "1976"), ("MMX", "2010"), ("M.DCC.LXXVI", "1776"),
        ("197-", "1970z"), ("199u", "1990z"), ("2019, ©2020", "2019"), ("1979 [i.e. 1978]", "1978"), ("1999b", "1999b"),
        ("2011 [that is, 2013]", "2013"), ("1920 [d.h. 1921]", "1921"), ("1420 H, 1999 M.", "1999"),
        ("1330, 1912.", "1912"), ("1378/1999", "1999"), ("1356 H.-1937M.", "1937"), ("2056, 1999", "1999"),
        ("Śaka 1921, 1999", "1999"), ("1999 M/1420 H", "1999"), ("1478", "1478"), ("1478, 1978", "1478"),
        ("1999, 1942", "1999"),
    ],
)  # fmt: skip
def test_imprints(imprint, date):
    assert imprint_date(imprint) == date


@pytest.mark.parametrize("imprint", ["n.d.", "99", "20011", "May"])
def test_an_imprint_with_no_year_is_refused(imprint):
    with pytest.raises(CutterError, match="no year"):
        imprint_date(imprint)


@needs_shared
def test_every_form_in_g140():
    for row in rule_rows("g140_dates.tsv"):
        dates = imprint_date(row["imprint"]), imprint_date(row["imprint"], corporate=True)
        assert dates == (row["date"], row["date_if_corporate"]), row["imprint"]


def test_a_hijri_year_alone_is_refused_since_it_spans_two_of_ours():
    with pytest.raises(CutterError, match="another calendar"):
        imprint_date("1420 H.")


@pytest.mark.parametrize(
    ("heading", "year"),
    [
        ("Freedonia. President (1993-2001 : Firefly)", None), ("Brazil. Presidente (1990-1992 : Collor)", None),
        ("Catholic Church. Pope (1978 : John Paul I)", None), ("Freedonia. Duke (1500-1540 : Rufus)", None),
        ("Freedonia (1918-1945)", None), ("Council of Trent (1545-1563)", "1545"),
        ("Freedonia. Parliament (3rd : 1990-1995)", "1990"), ("Expo (1999-2000 : Paris, France)", "1999"),
        ("Society (U.S.). Meeting (5th : 1999 : Reno, Nev.)", "1999"), ("Moth Days (2001 : Reno, Nev.)", "2001"),
    ],
)  # fmt: skip
def test_only_a_meetings_years_date_its_books(heading, year):
    assert meeting_year(heading) == year
