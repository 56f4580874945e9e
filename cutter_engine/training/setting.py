"""Set a case as a question: one of LC's books, or the one in the trainer's hand."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from random import Random

from cutter_engine.checking.check import Verdict, check_number
from cutter_engine.classes.author_classes import AuthorClass, known_author_class
from cutter_engine.classes.scheme import ClassNote, GoesBy
from cutter_engine.classes.tables import BIOGRAPHY, LITERARY_AUTHOR, Subarrangement
from cutter_engine.doubts import DoubtKind
from cutter_engine.errors import CutterError, NeedsError
from cutter_engine.fitting import begun, cuttered, identity_for, parse_class
from cutter_engine.headings.filing import Kind, words
from cutter_engine.last_look import handed_out
from cutter_engine.placing.alphabet import initial_of
from cutter_engine.placing.placement import Placement, place
from cutter_engine.rules.class_subject import against_the_class
from cutter_engine.rules.finishing import Fit
from cutter_engine.rules.literature import author_arrangement
from cutter_engine.rules.numbering import Fill, Numbering
from cutter_engine.shelves.book import Book, Form, Habits
from cutter_engine.shelves.call_number import CallNumber
from cutter_engine.shelves.identity import Identity
from cutter_engine.shelves.likeness import Likeness, compare, compare_works
from cutter_engine.shelves.shelf import ShelfEntry, Slot, in_shelf_order, without_dates
from cutter_engine.shelves.works import Work, name_of, work_of
from cutter_engine.table import Step
from cutter_engine.training.cases import OWN_BOOK, Case, CaseQuestion, CaseTopic, Part, Role, cases
from cutter_engine.training.parts import entries_that_matter, open_part, parts_of, scheme_at

_WHOLE_NUMBER = "What is its call number?"
_FORMS = {
    Form.AUTOBIOGRAPHY: "It is the author's own life story.",
    Form.LETTERS: "It is a collection of the author's own letters.",
    Form.SPEECHES: "It is a book of the author's own speeches or interviews.",
    Form.EDITION: "It is not the edition that is on the shelf.",
}


def make_case(topic: CaseTopic, random: Random, earlier: Collection[str] = ()) -> CaseQuestion:
    """`earlier` are LC's numbers for the cases that were asked, oldest first. None comes again until all have."""
    last_asked = {lcs: place for place, lcs in enumerate(earlier)}
    fresh = [case for case in cases(topic) if case.lcs not in last_asked]
    return question_for(random.choice(fresh) if fresh else min(cases(topic), key=lambda case: last_asked[case.lcs]))


def question_for(case: Case) -> CaseQuestion:
    lcs = CallNumber.parse(case.lcs)
    class_number = lcs.with_parts(*lcs.parts[: lcs.cutter_places[-1]])
    numbering = cuttered(class_number, case.book, case.shelf, None)
    question = replace(
        _question(numbering, handed_out(numbering), class_number),
        topic=case.topic.value,
        lines=(*_about_the_book(case), _instruction(case, class_number)),
        shelf=case.shelf,
        listed=case.listed,
        lcs=case.lcs,
    )
    match case.topic:
        case CaseTopic.DATES:
            return _with_cutter_given(question)
        case CaseTopic.SUBJECTS:
            cutter = class_number.cutters[0]
            step = Step(cutter, f"{dict(case.listed)[cutter]}, from the schedule's list")
            return _with_first_cutter(question, Part(Role.SUBJECT, cutter), [step])
        case CaseTopic.LITERARY_AUTHORS:
            # The trainee makes the author's cutter, so what is said of LC's is left out.
            of_lcs = against_the_class(begun(class_number, case.book, case.shelf, None)).steps
            steps = tuple(step for step in question.steps if step not in of_lcs)
            return _with_a_new_author(replace(question, steps=steps), case)
    return _from_copy(question, case) if case.came else question


def _question(numbering: Numbering, fitted: Fit, class_number: CallNumber) -> CaseQuestion:
    job = numbering.job
    # In a class with two cutters, the book's digits go on from the second.
    start = min([len(class_number.parts), *(len(fill.slot.prefix.parts) for fill in numbering.fills)])
    tables = (scheme_at(numbering, fill).table for fill in numbering.fills)
    return CaseQuestion(
        OWN_BOOK,
        job.book.entry,
        (),
        _WHOLE_NUMBER,
        str(class_number.with_parts(*class_number.parts[:start])),
        str(fitted.call_number),
        tuple(parts_of(numbering, fitted.call_number, start)),
        fitted.steps,
        imprint=job.book.year,
        initial=initial_of(job.work.key),
        subjects_initial=initial_of(words(job.person.text)) if job.person else "",
        table=next((table.key for table in tables if table), ""),
        doubts=tuple(doubt.fact for doubt in fitted.doubts),  # A drill has not the options that their advice names.
    )


def _book_line(entry: str, title: str, imprint: str, edition: str = "") -> str:
    named = f'{without_dates(entry)}, "{title}"' if title else f'"{entry}"'
    details = filter(None, (named, edition.rstrip(" /,"), imprint and f"imprint date {imprint}"))
    return f"The book: {'; '.join(details)}"


def _about_the_book(case: Case) -> list[str]:
    lines = [_book_line(case.entry, case.translated_title or case.title, case.year, case.edition)]
    if case.translation:
        lines.append(f'It is a translation into {case.translation} of "{case.title}".')
    elif case.form in _FORMS and case.topic is not CaseTopic.EDITIONS:  # There it is for the trainee to see.
        lines.append(_FORMS[case.form])
    elif case.about:
        what = {Form.CRITICISM: "a study of", Form.BIOGRAPHY: "a life or study of"}.get(
            case.form or Form.NEW_WORK, "about"
        )
        lines.append(f"It is {what} {without_dates(case.about).rstrip('.')}.")
    return lines


def _instruction(case: Case, class_number: CallNumber) -> str:
    bare, person = class_number.with_parts(), without_dates(case.about or case.entry)
    match case.topic:
        case CaseTopic.SUBJECTS:
            return f"The schedule divides {bare} by the list below, and then by main entry."
        case CaseTopic.BIOGRAPHY:
            return f"The schedule gives {class_number.as_class} to {person}, and applies {BIOGRAPHY.name}, under it."
        case CaseTopic.LITERARY_AUTHORS:
            return (
                f"The schedule has {bare} for individual authors in {initial_of(words(person))}, each with "
                f"{LITERARY_AUTHOR.name}. {person} has no number yet."
            )
    return f"The schedule puts it in {class_number.as_class}, which goes by main entry."


def _with_cutter_given(question: CaseQuestion) -> CaseQuestion:
    number = CallNumber.parse(question.number)
    undated = str(number.with_parts(*number.parts[:-1]))
    return replace(
        question,
        lines=(*question.lines[:-1], f"Its class and cutter are {undated}."),
        prompt="What date follows the cutter?",
        class_number=undated,
        parts=question.parts[-1:],
        steps=question.steps[-1:],
    )


def _with_first_cutter(question: CaseQuestion, part: Part, steps: Iterable[Step]) -> CaseQuestion:
    """The trainee is given the bare class, and must find the cutter that LC's class has."""
    number = CallNumber.parse(question.number)
    return replace(
        question,
        class_number=str(number.with_parts()),
        number=str(number.with_parts("." + part.ours, *number.parts[1:])),
        parts=(part, *question.parts),
        steps=(*steps, *question.steps),
    )


def place_new_author(bare: CallNumber, name: str, shelf: Iterable[ShelfEntry]) -> tuple[Slot, Placement]:
    """Among the shelf's authors alone, since LC's practice already has this one."""
    slot, work = Slot(bare, in_shelf_order(shelf)), Work(name_of(name, Kind.PERSON), None)
    return slot, place(slot, author_arrangement(slot, known_author_class(bare) or AuthorClass(True), work), work)


def _with_a_new_author(question: CaseQuestion, case: Case) -> CaseQuestion:
    bare, name = CallNumber.parse(case.lcs).with_parts(), case.about or case.entry
    slot, placement = place_new_author(bare, name, case.shelf)
    letter, (opening, *digits) = initial_of(words(name)), placement.steps
    rule = Step("", f"{bare} stands for {letter}, so the author's cutter starts after it (second-letter rule).")
    steps = (rule, replace(opening, reason=f"the letter after {letter}"), *digits)
    question = replace(question, doubts=(*question.doubts, *placement.warnings), subjects_initial=letter)
    return _with_first_cutter(question, open_part(Role.AUTHOR, slot, placement), steps)


def _from_copy(question: CaseQuestion, case: Case) -> CaseQuestion:
    judged = check_number(case.came, case.book, case.shelf)
    number = case.came if judged.verdict is Verdict.FITS else str((judged.mend or judged.ours).call_number)
    verdict = f"{case.came} fits, so it is kept." if number == case.came else f"{case.came} is {judged.verdict}."
    return replace(
        question,
        lines=(*question.lines, f"It came with the number {case.came}."),
        prompt='Answer "keep", or give the call number that you would change it to.',
        number=number,
        came=case.came,
        steps=tuple(Step("", str(reason)) for reason in (verdict, *judged.reasons)),
    )


def question_on_shelf(
    class_number: CallNumber | str,
    book: Book,
    shelf: Iterable[ShelfEntry],
    habits: Habits | None = None,
    notes: Iterable[ClassNote] = (),
) -> CaseQuestion:
    """A trainer's own book. If it is on the shelf already, or claimed, it is taken off to be fitted again."""
    class_number, shelf = parse_class(class_number), list(shelf)
    in_hand = identity_for(book, class_number)
    same_work = [entry for entry in shelf if compare_works(in_hand.work, work_of(entry)).shares_a_cutter]
    itself = [entry for entry in same_work if compare(in_hand, Identity.of_entry(entry)) is Likeness.THIS_BOOK]
    others = [entry for entry in shelf if entry not in itself]
    numbering = cuttered(class_number, book, others, Habits((habits or Habits()).digits), notes=notes)
    fitted = handed_out(numbering)
    is_unclear = book.kind is None and "," not in book.entry
    if is_unclear and any(doubt.kind is DoubtKind.HEADING for doubt in fitted.doubts):
        raise NeedsError(
            f'What is "{book.entry}"? If it is a person, type the surname first.', "kind", (Kind.BODY, Kind.TITLE)
        )
    question = _question(numbering, fitted, class_number)
    if not question.parts:
        raise CutterError(f"There is nothing to add to {class_number.as_class} for this book. Give its title and year.")
    about = [f"It is about {book.about.rstrip('.')}."] if book.names_a_subject else []
    schedule = [f"Its class is {class_number.as_class}.", *(_how_it_goes(numbering, fill) for fill in numbering.fills)]
    if question.parts[0].role is Role.DATE and numbering.fills:
        schedule.insert(1, "The date comes before the cutter.")
    elif not numbering.fills and question.parts[0].role is Role.DATE:
        schedule.append("It takes no further cutter.")
    if any(part.role is Role.WORK_MARK for part in question.parts):
        schedule.append("Then comes a work mark: the first letters of the title.")
    lines = (_book_line(book.entry, book.title, book.year), *about, " ".join(schedule))
    return replace(question, lines=lines, shelf=entries_that_matter(numbering, fitted.before, fitted.after))


def _how_it_goes(numbering: Numbering, fill: Fill) -> str:
    """What a trainee would read in the schedule about one cutter."""
    scheme, opening = scheme_at(numbering, fill), "It goes" if fill is numbering.fills[0] else "Then it goes"
    is_given = not fill.placement.high and (fill.subject or scheme.by is GoesBy.LITERARY_AUTHOR)
    if is_given:
        whose = without_dates(fill.subject.text) if fill.subject else "this author"
        return f"The cutter for {whose} is {fill.cutter}."
    if scheme.by is GoesBy.LITERARY_AUTHOR:
        is_for_a_letter = scheme.authors is not None and scheme.authors.from_second
        return f"It is for individual authors{' of one initial' * is_for_a_letter}, and this one has no number yet."
    if fill.subject:
        return f"{opening} by subject, and this one has no cutter yet."
    if scheme.table:
        return f"{opening} by {scheme.table.name}.{_form_taken(numbering, scheme.table, fill.cutter)}"
    within = f", within {scheme.span}" if scheme.span else ""
    return f"{opening} by {GoesBy.TITLE if scheme.by is GoesBy.TITLE else GoesBy.MAIN_ENTRY}{within}."


def _form_taken(numbering: Numbering, table: Subarrangement, cutter: str) -> str:
    """The trainee is marked by the engine's guess at what the book is, so must be told it."""
    if not any(doubt.kind is DoubtKind.FORM for doubt in numbering.doubts):
        return ""
    form = next((form for form, line in table.by_date.items() if line == cutter), None)
    return f" Take the book as {form or ('biography or criticism' if cutter in table.about else 'a separate work')}."
