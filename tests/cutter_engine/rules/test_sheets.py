"""The worked examples of the shelflisting sheets, each with the neighbours that it implies.

Where LC's digits came from neighbours that the example does not show, the shape and the order are asserted.
"""

import re

import pytest

from cutter_engine import CutterError, Form, Kind, Table, WrongClassError, find_place
from cutter_engine.classes.author_classes import known_author_class
from cutter_engine.shelves.call_number import CallNumber
from tests.cutter_engine.shorthand import fitted, number, said
from tests.shared import lc_records, needs_shared, rule_rows

BARBAN = "HF5826.5 .B37 | Barban, Arnold M. | Essentials of media planning"


class TestWorksAndEditions:
    def test_an_edition_keeps_its_cutter(self):
        result = fitted("HF5826.5", "Barban, Arnold M.", BARBAN, title="Essentials of media planning", year="c1987")
        assert str(result.call_number) == "HF5826.5 .B37 1987"
        assert "G 145" in said(result)
        assert "new work" in result.warnings[0]

    def test_even_under_a_changed_author_or_title(self):
        first = "HD1382.5 .M318 1988 | McLean, Andrew James | Investing in real estate"
        assert (
            number("HD1382.5", "Eldred, Gary", first, original="HD1382.5 .M318 1988", year="2009")
            == "HD1382.5 .M318 2009"
        )
        earlier = "N353 .C66 1996 || Contemporary art and multicultural education"
        assert number("N353", "Rethinking contemporary art", earlier, original=".C66", year="2011") == "N353 .C66 2011"

    def test_a_new_main_entry_with_no_tie_is_a_new_work(self):
        earlier = "E178.1 .L68 2008 || Liberty, equality, power"
        assert (
            number("E178.1", "Murrin, John M.", earlier, title="Liberty, equality, power", year="2012")
            == "E178.1 .M87 2012"
        )

    def test_without_a_date_a_taken_number_is_not_shared(self):
        result = fitted("HF5826.5", "Barban, Arnold M.", BARBAN, title="Essentials of media planning")
        assert result.cutter > ".B37"
        assert "Add year" in said(result)

    def test_one_persons_works_go_in_title_order_off_each_others_digits(self):
        held = ("QA76 .L55 1952 | Lincoln, Al, 1900-1980 | Middle", "QA76 .L56 1960 | Lincoln, Al, 1900- | Zebras")
        cutters = [fitted("QA76", "Lincoln, Al", *held, title=title).cutter for title in ("Apes", "Mild", "Zoos")]
        assert cutters[0] < ".L55" < ".L554" <= cutters[1] < ".L56" < ".L564" <= cutters[2]

    def test_the_tables_own_number_gives_way_to_a_neighbours_criticism(self):
        assert number("QA76", "Babcock, Al", "QA76 .B3 | Baade, Al") == "QA76 .B34"

    def test_the_order_of_g65(self):
        work = "QA76 .L55 1952 | Lincoln, Al | Bees"
        book = {"title": "Bees", "year": "1981"}
        assert number("QA76", "Lincoln, Al", work, **book, form=Form.FACSIMILE) == "QA76 .L55 1952a"
        assert number("QA76", "Lincoln, Al", work, "QA76 .L55 1952a", **book, form=Form.FACSIMILE) == "QA76 .L55 1952aa"
        assert number("QA76", "Lincoln, Al", work, **book, form=Form.ABRIDGEMENT) == "QA76 .L552 1981"
        assert (
            number("QA76", "Lincoln, Al", work, **book, form=Form.ABRIDGEMENT, translation="eng") == "QA76 .L55213 1981"
        )
        assert number("QA76", "Lincoln, Al", work, year="1966", form=Form.COLLECTED) == "QA76 .L54 1966"


class TestDates:
    def test_a_date_in_the_class_does_not_replace_the_year(self):
        assert number("GV722 1952", "Weyand, A.", year="1981") == "GV722 1952 .W49 1981"

    def test_a_body_takes_no_z(self):
        assert number("HB2508.5.S58", "Urbanistični inštitut", kind=Kind.BODY, year="[between 1970 and 1979]").endswith(
            " 1970"
        )


class TestBodiesAndConferences:
    def test_one_cutter_for_a_body_whatever_the_title_or_language(self):
        held = "NC885 .M864 2008 | Musée d'Orsay | Mystère et l'éclat"
        assert number("NC885", "Musée d'Orsay", held, title="Pastels", year="2010") == "NC885 .M864 2010"
        assert (
            number("NC885", "Musée d'Orsay", held, title="Mystère et l'éclat", year="2009", translation="English")
            == "NC885 .M864 2009"
        )

    def test_work_letters(self):
        body = "India. Parliament. Committee on Public Undertakings"
        held = (f"HD4293 .I515 1979 | {body} | Action taken", f"HD4293 .I515 1979b | {body} | Report on prerequisites")
        assert number("HD4293", body, *held, title="Report on delays", year="1979") == "HD4293 .I515 1979c"

    def test_a_subordinate_unit_counts_only_under_a_government(self):
        held = "Z687 .A518 1979 | American Library Association. Collection Management Committee | Guidelines"
        assert (
            number("Z687", "American Library Association. Subcommittee on Guidelines", held, year="1989")
            == "Z687 .A518 1989"
        )
        held = (
            "HJ4249 .N44 1979 | New York (State). Division of Equalization",
            "HJ4249 .N45 1979 | New York (State). State Board",
        )
        assert re.fullmatch(
            r"HJ4249 \.N44\d 1979", number("HJ4249", "New York (State). Legislature. Assembly", *held, year="1979")
        )

    def test_another_qualifier_or_an_undated_old_cutter_means_a_new_one(self):
        held = "RJ245 .C45 1990 | Children's Hospital (New Orleans, La.) | Manual"
        assert number("RJ245", "Children's Hospital (Vancouver, B.C.)", held, year="1985") == "RJ245 .C46 1985"
        result = fitted(
            "NX22",
            "National Endowment for the Arts",
            "NX22 .N326 | National Endowment for the Arts | Annual",
            title="Plan",
            year="1984",
        )
        assert result.cutter > ".N326"
        assert "G 220 sec. 5" in said(result)

    def test_a_meeting_takes_the_year_in_its_heading(self):
        name = "International School of Thoracic Medicine ({} : 1981 : {})"
        held = f"RC756 .I585 1981 | {name.format('5th', 'Erice, Sicily')} | Cellular biology of the lung"
        assert number("RC756", name.format("6th", "Montreal, Canada"), held, year="c1983") == "RC756 .I585 1981b"
        assert (
            number("N6494.V53", "Biennale d'art (Lyon, France) (3rd : 1995-1996 : Lyon, France)")
            == "N6494.V53 B54 1995"
        )

    def test_after_single_letters_come_double_ones(self):
        name = "World Congress of Pathology (9th : 1975 : Sydney, N.S.W.)"
        held = [f"RB3 .W67 1975{letter} | {name} | Part {letter}" for letter in ("", *"bcdefghijklmnopqrstuvwxy")]
        assert number("RB3", name, *held, title="Effects") == "RB3 .W67 1975ba"

    def test_a_work_about_one_meeting(self):
        held = "RA422 .I6 1891 | International Congress of Hygiene (7th : 1891 : London) | Transactions"
        assert (
            number("RA422", "Blackwell, Elizabeth", held, year="1892", form=Form.CRITICISM, original="RA422 .I6 1891")
            == "RA422 .I6 1891z"
        )


class TestDerivedWorks:
    ROUSSEAU = "JN6760 .R68 1782 | Rousseau, Jean-Jacques, 1712-1778 | Considérations sur le gouvernement de Pologne"

    @pytest.mark.parametrize(
        ("language", "digits"), [("English", "13"), ("spa", "18"), ("Catalan and Spanish", "12"), ("Dutch", "129")]
    )
    def test_a_translation_builds_on_the_shelfs_cutter(self, language, digits):
        title = "Considérations sur le gouvernement de Pologne"
        assert (
            number("JN6760", "Rousseau, Jean-Jacques", self.ROUSSEAU, title=title, translation=language)
            == f"JN6760 .R68{digits}"
        )

    def test_when_only_another_translation_is_held(self):
        held = "D58 .H4713 1990 | Herodotus | The histories | Historiae. English"
        assert (
            number("D58", "Herodotus", held, title="Historiae", translation="French", year="2001") == "D58 .H4714 2001"
        )
        assert (
            number("D58", "Herodotus", held, title="Historiae", translation="English", year="1990")
            == "D58 .H4713 1990b"
        )
        assert number("D58", "Herodotus", held, title="Historiae", year="2001") == "D58 .H47 2001"

    def test_two_unlisted_languages_do_not_share_digits(self):
        held = "E58 .L16128 | Lafitau, J. | Skikke | Mœurs. Danish"
        assert "E58 .L16127" < number("E58", "Lafitau, J.", held, title="Mœurs", translation="Czech") != "E58 .L16128"

    def test_an_original_that_is_not_held_is_worked_out_and_said(self):
        result = fitted("D58", "Herodotus", title="Histories", translation="English")
        assert (result.cutter, result.warnings) == (".H4713", ())
        beside = fitted("D58", "Herodotus", "D58 .H4 | Herodotus | Historiae", title="Histories", translation="English")
        assert any("did not find the original" in warning for warning in beside.warnings)

    @pytest.mark.parametrize(
        ("class_number", "original", "critic", "expected"),
        [
            ("BR520", "BR520 .E35 1741", "Parrish, Archie", "BR520.E353 P37 2000"),
            ("BR520", "Edwards, Jonathan / Distinguishing marks", "Parrish, Archie", "BR520.E353 P37 2000"),
            ("DD247.E5", "DD247.E5 A7 1963", "Parvikko, Tuija", "DD247.E5 A737 2000"),
            ("BQ1955.A83", "BQ1955.A83 T76 1977", "Blo-gros-rgya-mtsho", "BQ1955.A83 T7633 2000"),
            ("PS3562.A316", "The namesake", "Batra, Jagdish", "PS3562.A316 N3633 2000"),
        ],
    )
    def test_criticism(self, class_number, original, critic, expected):
        held = (
            "BR520 .E35 1741 | Edwards, Jonathan | Distinguishing marks",
            "DD247.E5 A7 1963 | Arendt, Hannah | Eichmann in Jerusalem",
            "PS3562.A316 N36 2003 | Lahiri, Jhumpa | The namesake",
        )
        assert number(class_number, critic, *held, year="2000", form=Form.CRITICISM, original=original) == expected

    def test_supplements_and_indexes_keep_the_originals_date(self):
        book = {"title": "Bees", "year": "1990", "form": Form.SUPPLEMENT}
        held = ["QL568 .C64 1977 | Cole, Al | Bees"]
        assert number("QL568", "Cole, Al", *held, **book) == "QL568 .C64 1977 Suppl."
        assert number("QL568", "Cole, Al", *held, "QL568 .C64 1977 Suppl.", **book) == "QL568 .C64 1977 Suppl. 2"
        assert (
            number("GA192", "Woodward, Frances", "GA192 .W47", form=Form.INDEX, original="GA192 .W47")
            == "GA192 .W47 Index"
        )
        assert number("HD28", "Yale", form=Form.SUPPLEMENT, original="HD28.Y555 vol. 55") == "HD28 .Y555 vol. 55 Suppl."

    def test_an_original_from_another_class_is_refused(self):
        with pytest.raises(CutterError, match="not a book in QA76"):
            fitted("QA76", "Lee, Al", original="QA77 .L44")


class TestSecondCuttersAndSpans:
    @pytest.mark.parametrize(
        ("class_number", "entry", "expected"),
        [
            ("HN670.3.Z9C6", "Regional Workshop on Development", "HN670.3.Z9 C67"),
            ("TF859.Z5P46", "Carleton", "TF859.Z5 P463"),
            ("TL796.5.U6V3", "Stehling", "TL796.5.U6 V37"),
            ("G1254.N4 E635", "Hagstrom Company", "G1254.N4 E635 H34"),
        ],
    )
    def test_no_third_cutter_maps_aside(self, class_number, entry, expected):
        assert number(class_number, entry) == expected

    def test_a_biographee_on_the_second_cutter(self):
        held = ("DS135.E6 C643 1982 | Benjamin, Arnold P.", "DS135.E6 C644 1977 | Cohen, David | My life")
        assert number("DS135.E6 C64", "McDonald, Michael", *held, year="1983") == "DS135.E6 C646 1983"
        later = number("DS135.E6 C64", "Cohen, David", *held, "DS135.E6 C646 1983 | McDonald, M.", title="What a life")
        assert "DS135.E6 C644" < later < "DS135.E6 C646"

    def test_a_reserved_span(self):
        abbott, andrews, baker = (fitted("DS127", name, span="A5-Z").cutter for name in ("Abbott", "Andrews", "Baker"))
        assert ".A5" < abbott < ".A6" < andrews < ".A8"
        assert baker == ".B35"

    @pytest.mark.parametrize("span", ["A5", "Z-A", "5-9", "A5-A5"])
    def test_a_bad_span(self, span):
        with pytest.raises(CutterError, match="span"):
            fitted("DS127", "Abbott", span=span)

    @pytest.mark.parametrize(
        ("form", "cutter"),
        [(Form.COLLECTED, "A2"), (Form.SELECTED, "A25"), (Form.LETTERS, "A4"), (Form.SPEECHES, "A5")],
    )
    def test_the_biography_table(self, form, cutter):
        assert (
            number("E185.97.K5", "King, Martin Luther", table=Table.BIOGRAPHY, form=form, year="1967")
            == f"E185.97.K5 {cutter} 1967"
        )

    def test_a_biographer_in_a_is_lifted_above_a6(self):
        assert re.fullmatch(r"A6\d", fitted("E185.97.K5", "Abernathy, Ralph", table=Table.BIOGRAPHY).cutter)

    def test_the_artists_tables(self):
        book = {"table": Table.ARTISTS, "year": "2000"}
        assert number("N6853.M67", "Morisot, Berthe", form=Form.REPRODUCTIONS, **book) == "N6853.M67 A4 2000"
        assert "A6" < fitted("N6853.M67", "Morisot, B.", title="Cradle", form=Form.WORK_OF_ART, **book).cutter < "A8"
        assert "A8" < fitted("N6853.M67", "Adler, Kathleen", **book).cutter < "B"
        assert number("NK3634.F7 M67", "Morel, A.", form=Form.REPRODUCTIONS, **book) == "NK3634.F7 M672 2000"
        assert number("NK3634.F7 M67", "Parker, A.", **book) == "NK3634.F7 M6737 2000"


class TestLiterature:
    LAHIRI = "PS3562.A316 N36 2003 | Lahiri, Jhumpa | The namesake"

    @pytest.mark.parametrize(
        ("class_number", "author", "cutter"),
        [
            ("PS3613", "Morrison, Tansy", ".O77"),
            ("PR6115", "O'Connor, F.", ".C66"),
            ("PT2720", "Schneider, P.", ".N45"),
            ("PR9199.4", "Munro, Alba", ".M86"),
        ],
    )
    def test_a_new_author(self, class_number, author, cutter):
        assert fitted(class_number, author).cutter == cutter

    def test_a_known_author_keeps_their_number(self):
        assert (
            number("PS3562", "Lahiri, Jhumpa, 1967-", self.LAHIRI, title="The lowland", year="2013")
            == "PS3562.A316 L69 2013"
        )

    def test_an_author_known_only_through_criticism(self):
        result = fitted("PS3563", "Morrow, Tansy", "PS3563.O8777 Z72 2002 | Jones, Amy | Tansy Morrow's world")
        assert result.cutter == ".O8777"
        assert "about someone of this name" in result.warnings[0]

    def test_a_name_from_another_class_number_is_pointed_there(self):
        with pytest.raises(WrongClassError) as refusal:
            fitted("PS3563", "Faulkner, William")
        assert refusal.value.class_number == "PS3556"

    def test_the_shelf_shows_a_class_of_authors_that_no_list_has(self):
        held = ("PJ7862.A4 M3 1990 | Salih, T. | Mawsim", "PJ7862.U8 B3 1991 | Sultan, A. | Bab")
        assert fitted("PJ7862", "Shaykh, Hanan", *held).cutter == ".H39"

    def test_table_p_pz40(self):
        def under(entry, **book):
            return fitted("PS3562.A316", entry, self.LAHIRI, year="2010", **book).cutter

        assert under("Lahiri, Jhumpa", title="Short stories. Selections") == "A6"
        assert under("Lahiri, Jhumpa", form=Form.SELECTED, translation="French") == "A3"
        assert under("Lahiri, Jhumpa", form=Form.LETTERS) == "Z48"
        assert number("PS3562.A316", "Lahiri, Jhumpa", form=Form.COLLECTED, year="2010") == "PS3562 .A316 2010"
        assert "A61" < under("Lahiri, Jhumpa", title="10 stories") < under("Lahiri, Jhumpa", title="Abroad") < "B"
        assert "Z" < under("Lahiri, Jhumpa", title="Zuni") < "Z458"
        assert "Z5" < under("Dynamics of culture in Jhumpa Lahiri") < under("Young, Al", title="Lahiri") < "Z999"
        assert (
            number("PR6029.B55", "O'Brian, Patrick", title="The Fortune of War", year="1991") == "PR6029.B55 F67 1991"
        )

    @pytest.mark.parametrize(
        ("title", "mark"),
        [
            ("Louisa eclipsed", "Lo"),
            ("Jafta", "Jaf"),
            ("The cat ate Cheerios", "Cat"),
            ("I am a dog", "Iaam"),
            ("10 little rubber ducks", "Aah"),
        ],
    )
    def test_work_marks(self, title, mark):
        assert number("PZ7.B1387", "Baehr, Patricia", title=title, year="1988") == f"PZ7.B1387 {mark} 1988"

    def test_work_marks_shift_to_keep_titles_in_order(self):
        adler = ["PZ7.A2615 My 1982 | Adler, David A. | My dog and the key mystery"]
        assert number("PZ7", "Adler, David A.", *adler, title="My dog and the green sock mystery") == "PZ7.A2615 Mw"
        adler += ["PZ7.A2615 Mw 1986 | Adler, David A. | My dog and the green sock mystery"]
        assert number("PZ7", "Adler, David A.", *adler, title="My dog and the birthday mystery") == "PZ7.A2615 Mu"
        held = (
            "PZ7.R79835 Hal 2000 | Rowling, J. K. | Harry Potter and the goblet",
            "PZ7.R79835 Ham 1999 | Rowling, J. K. | Harry Potter and the prisoner",
        )
        assert re.fullmatch(
            "PZ7.R79835 Hal[k-p]", number("PZ7", "Rowling, J. K.", *held, title="Harry Potter and the Order")
        )

    def test_a_title_entry_in_pz_has_no_work_mark(self):
        held = ("PZ7.T48 Ab | Terrell, Bob | Abe", "PZ7.T49 Ab | Terry, Al | Abe")
        assert re.fullmatch(r"PZ7 \.T48\d", number("PZ7", "The terrifying cat ate my pajamas", *held))

    @needs_shared
    def test_the_class_numbers_agree_with_lcs_records(self):
        right = total = 0
        for record in lc_records():
            found = re.fullmatch(r"(P[A-Z]\d+(?:\.\d+)?)\.([A-Z])\d+", record["class"])
            authors = found and not record["subject"] and known_author_class(CallNumber.parse(found[1]))
            name = re.sub("[^a-z]", "", record["author"].lower())
            if authors and authors.starts_at and name[1:2].upper() == found[2] and record["author"].isascii():
                total += 1
                right += authors.home_of(name)[1] == authors.starts_at
        assert total > 4000
        assert right / total > 0.98


class TestPlaces:
    def test_a_place_as_the_first_cutter(self):
        assert number("HD9502", "Lee, Al", "HD9502.S72 L44 | Ledger, A.", place="Ceylon") == "HD9502.S72 L45"

    def test_an_unknown_or_ambiguous_place(self):
        with pytest.raises(CutterError, match="Did you mean Sweden"):
            find_place("Sweeden")
        with pytest.raises(CutterError, match="Which one"):
            find_place("Washington")

    @needs_shared
    @pytest.mark.parametrize(
        "name", ["g300_regions_countries.tsv", "g302_us_states.tsv", "g302_canadian_provinces.tsv"]
    )
    def test_every_listed_place(self, name):
        for row in rule_rows(name):
            place = find_place(row["name"])
            assert (place.cutter, place.see) == (row["cutter"], row["see"])


class TestOlderShelves:
    OLD = ("PS80 .M13 | McCall, A.", "PS80 .M14 | MacDonald, A.", "PS80 .M17 | McKay, A.", "PS80 .M26 | Madden, A.")

    def test_mc_follows_neighbours_that_file_it_as_mac(self):
        result = fitted("PS80", "McGrath, Sue", *self.OLD)
        assert ".M14" < result.cutter < ".M17"
        assert "before 1981" in said(result)

    def test_old_neighbours_still_guide_a_mac(self):
        assert ".M17" < fitted("PS80", "MacLeod, A.", *self.OLD).cutter < ".M26"

    def test_an_umlaut_is_not_read_the_old_way_where_todays_explains_the_shelf(self):
        held = ("QA76 .S358 | Schoen, A.", "QA76 .S36 | Schönsleben, Paul")
        assert ".S358" < fitted("QA76", "Schoepffer, Carl", *held).cutter < ".S36"

    def test_on_a_shelf_in_todays_order_mc_stands_as_spelled(self):
        result = fitted(
            "PS80", "McGrath, Sue", "PS80 .M33 | MacDonald, A.", "PS80 .M37 | Marsh, A.", "PS80 .M39 | McKay, A."
        )
        assert ".M37" < result.cutter < ".M39"
        assert "1981" not in said(result)
