import random
import unicodedata
import zipfile

import pytest
from openpyxl import Workbook

from refusals import refused
from simplexam.exam.spec.roster import read_roster
from simplexam.model.errors import InputError
from simplexam.publish.record import Student

CLASS = (Student("007", "Šárka Růžičková"), Student("A12", "Jiří Šťastný"))
EXPORTS = [
    '"osCislo";"jmeno";"prijmeni";"titulPred"\n"007";"Šárka";"Růžičková";""\n"A12";"Jiří";"Šťastný";"Bc."\n',
    "Poř.;Učo;Student;Studium\n1.;007;Šárka Růžičková;FI, B\n2.;A12;Jiří Šťastný;FI, N",
    "ukco,family_name,given_name,email\n007,Růžičková,Šárka,s@example.org\nA12,Šťastný,Jiří,j@example.org",
    'Seznam studentů, zima;;\n;;\n\nPŘÍJMENÍ;JMÉNO;ID\nRůžičková ; Šárka;="007"\n;;\nŠťastný;Jiří;A12\n\n',
    '"First name","Last name","ID number"\nŠárka,Růžičková,007\nJiří,Šťastný,A12',
    "sep=|\nid|name\n007|Šárka\u00a0Růžičková\nid|name\nA12|Jiří  Šťastný",
    "Jméno a příjmení\tOsobní číslo\nŠárka Růžičková\t007\nJiří Šťastný\tA12",
    "Osobní číslo studenta;Jméno a příjmení studenta\n007;Šárka Růžičková\nA12;Jiří Šťastný\n;Celkem: 2 studenti",
    "007;Šárka Růžičková\nA12;Jiří Šťastný",
    "Učo:Jméno:Příjmení\n007:Šárka:Růžičková\nA12:Jiří:Šťastný",
    "Termín 10:30\n\nPoř.:Učo:Student:Studium:\n1.:007:Šárka Růžičková:FI, B; N:\n2.:A12:Jiří Šťastný::",
    "Jméno:Čas:Učo:Pozn.\nŠárka Růžičková:10:30:007:\nJiří Šťastný:9:05:00:A12:ano",
    "Jméno:;Čas:;Učo:\nŠárka Růžičková;10:30;007\nJiří Šťastný;11:00;A12",
    "007:Šárka Růžičková\nA12:Jiří Šťastný",
    "Cvičení 3:\n007:Šárka Růžičková:\nA12:Jiří Šťastný:",
    "Studenti: 2\n007;Šárka Růžičková\nA12;Jiří Šťastný",
    "Zápočtový test\n1.;007;Šárka Růžičková;s@example.org\n2.;A12;Jiří Šťastný;j@example.org",
    "007;Šárka Růžičková;10:30:00\nA12;Jiří Šťastný;11:00:00",
    "ID;Jméno;Příjmení studenta\n007;Šárka;Růžičková\nSkupina B\nA12;Jiří;Šťastný",
    "| ID | Name |\n|---|:---|\n| 007 | Šárka Růžičková |\n| A12 | Jiří Šťastný |",
    "Učo Jméno\n007 Šárka Růžičková\nA12 Jiří Šťastný",
    "1. Šárka Růžičková (007)\n2. Jiří Šťastný (A12)",
    "Šárka Růžičková - 007 <s@example.org>\nJiří Šťastný - A12 <j@example.org>",
    "007/Šárka Růžičková\nA12/Jiří Šťastný",
    "007   Šárka Růžičková   s@example.org\nA12   Jiří Šťastný      j@example.org",
]
NAMES = ["#1", "A&B_#1%", r"\input{x}", "Novák, Jan", "Nguyễn Thị Hồng", "Олена Шевченко", 'Jan "Honza" Malý']
NAMES += ["=1+1", "Li", "Li"]


@pytest.fixture
def read(tmp_path):
    def read(content, encoding="utf-8", **options):
        path = tmp_path / "roster"
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return read_roster(path, **options)

    return read


def workbook(tmp_path, *sheets):
    book = Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
        sheet["A4"].number_format = "000"
    book.save(tmp_path / "book.xlsx")
    return (tmp_path / "book.xlsx").read_bytes()


@pytest.mark.parametrize("text", EXPORTS)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "windows-1250", "iso-8859-2"])
def test_exports(read, text, encoding):
    assert read(text.replace("\n", "\r\n"), encoding) == CLASS


@pytest.mark.parametrize("head", ["", "Jméno\n", "Group 3:\n\n", "Group 3\nName\n", "Seznam studentů\n"])
def test_a_plain_list_keeps_names_as_typed(read, head):
    text = unicodedata.normalize("NFD", head + "\n\n".join(NAMES))
    assert read(text) == tuple(Student(None, name) for name in NAMES)


@pytest.mark.parametrize(
    "row",
    [
        "{id}:{name}",
        "{id}:{name}:",
        "{n}:{id}:{name}",
        "{n}.:{id}:{name}:FI B-INF:zk:",
        "{n}:{id}:{name}:PřF B-MA OM [sem 3, roč 2]:MA015:opak:zk:14.1.2027 10:30",
        "{n};{id};{name};Aplikovaná Informatika;2",
        "{name}:{id}:{id}@example.org",
        "{id};{name};student",
        '"{id}":"{name}"',
        "{id} {name}",
        "{name}, učo {id}",
    ],
)
@pytest.mark.parametrize("count", [2, 3])
def test_exports_without_a_header(read, row, count):
    people = [Student("445566", "Novák, Jan"), Student("98765", "Malá, Eva Anna"), Student("512345", "de Wit, Li")]
    lines = [row.format(n=n, id=code, name=name) for n, (code, name, *_) in enumerate(people[:count], 1)]
    assert read("\n".join(lines)) == tuple(people[:count])


@pytest.mark.parametrize(
    "text",
    [
        "Cvičení 3:\nJan Novák\nEva Malá",
        "Jméno:\nJan Novák\nEva Malá",
        "Jan Novák:\nEva Malá:",
        "Jan Novák,\nEva Malá",
        "Studenti: skupina 3\nJan Novák\nEva Malá",
        "Pondělí 10:00:\nJan Novák\nÚterý:\nEva Malá\n-----",
        "Skupina A\nJan Novák\nSkupina B\nEva Malá",
        "Linear Programming\nName\nJan Novák\nEva Malá",
        "Jméno;Čas\nJan Novák;10:30\nEva Malá;11:00",
        "Jan Novák;10:30\nEva Malá;11:00",
        "Termín:Jméno\n2027-01-14T10:30:Jan Novák\n9:00:Eva Malá",
        "1 Jan Novák\n2 Eva Malá",
        "1.:Jan Novák\n2.:Eva Malá",
        '"Jan Novák" <jan@example.org>\nEva Malá (eva@example.org)',
        "Jan Novák,jan@example.org\nEva Malá,eva@example.org",
    ],
)
def test_what_is_no_name_stays_out(read, text):
    assert read(text) == (Student(None, "Jan Novák"), Student(None, "Eva Malá"))


@pytest.mark.parametrize(
    "names",
    [
        ["Jan Novák 10:30", "Eva Malá 11:00"],
        ["Group 1", "Group 2"],
        ["Student 0001", "Student 0002", "Student 0003"],
        ["Jan Novák (1998)", "Jan Novák (2001)", "Eva Malá"],
        ["Jan Novák 1", "Jan Novák 2"],
        ["445566", "98765"],
        ["王小明", "محمد علي", "Bc. Jan Novák, DiS."],
    ],
)
def test_what_was_meant_as_a_name_stays(read, names):
    assert read("\n".join(names)) == tuple(Student(None, name) for name in names)


def test_a_student_called_student_is_no_header(read):
    text = "Novák;445566\nStudent;98765\nMalá;512345"
    assert [student.name for student in read(text)] == ["Novák", "Student", "Malá"]


def test_a_named_column_is_taken_as_it_is(read):
    assert read("Jan Novák 1998\nEva 445566", name_column="1") == (
        Student(None, "Jan Novák 1998"),
        Student(None, "Eva 445566"),
    )


@pytest.mark.parametrize("control", "\0\a\b\v\f\x1b\x1f\x7f\x85\x9b\u202e")
def test_a_control_character_is_refused_with_its_line(read, tmp_path, control):
    escaped = f"_x{ord(control):04X}_" if control < "\xa0" else control
    for content in (
        f"Eva Malá\nPetr Bílý\nŠárka Růžičková\nJan{control}Novák\n",
        f"id;name\n1;Eva Malá\n2;Šárka Růžičková\n3{control}4;Jan Novák\n",
        workbook(tmp_path, [["name"], ["Eva"], ["Petr"], [f"Jan{escaped}Novák"]]),
    ):
        with pytest.raises(InputError, match=rf"(line|row) 4\b.*U\+{ord(control):04X}"):
            read(content)


def test_commas_within_names(read):
    names = (Student(None, "Novák, Jan"), Student(None, "Malá, Eva"))
    assert read("Novák, Jan\nMalá, Eva") == read('"Novák, Jan"\n"Malá, Eva"') == names
    assert read('name,id\n"Novák, Jan",\n"Malá, Eva",') == names


def test_chosen_columns(read):
    text = "Title\nKód;Rod;Osoba;ID\n007;Růžičková;Šárka;1\nA12;Šťastný;Jiří;2"
    assert read(text, name_column="osoba, ROD", id_column="kod") == CLASS
    assert read(text, name_column="3,2", id_column="1") == CLASS
    assert read("Růžičková,Šárka,007\nŠťastný,Jiří,A12", name_column="2,1", id_column="3") == CLASS
    with refused(InputError, match=r"--name-column: 'Nick' is not among the columns 1 \('Kód'\)"):
        read(text, name_column="Nick")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id;name\na1;A\n\n2;B\nA1;C", "the ID 'a1' repeats in rows 2, 5"),
        ("ID;Učo;name\n1;2;A", r"row 1: the ID could be in the columns 1 \('ID'\), 2 \('Učo'\).*--id-column"),
        ("Name;Student\nA;B", "row 1: the name could be in.*--name-column"),
        ("Rod;Osoba\nA;B", "row 1: cannot tell.*--name-column"),
        ("id;name\n1;A\n2;", "row 3: the name is missing"),
        ("id,name\n1,Novák, Jan", "row 2: 3 cells under 2 headings"),
        ('id;name;note\n1;A;"late\n2;B;\n3;C;', "row 2: a quotation mark"),
        ('id;name;note\n1;A;"late\n2;B;\n3;C;"x"', "row 2: a quotation mark"),
        ("id;name\n1,23E+11;A", "row 2: a spreadsheet has rounded"),
        ("Jan Malý\nNguy?n Th?", "row 2: .*lost in saving"),
        ("Олена Шевченко".encode("windows-1251"), "line 1, column 1: .*unknown code page"),
        ("Učo:Jméno\n1.:445566:Jan Novák", "row 2: 3 cells under 2 headings.*colon"),
        ("Učo;Jméno\n1.;445566;Jan Novák", "row 2: '445566' does not look like a name.*shifted"),
        ("445566:Novák:Jan\n98765:Malá:Eva", "row 1: cannot tell.*--name-column"),
        ("445566:NOVÁK:jan\n98765:MALÁ:eva", "row 1: cannot tell"),
        ("445566:123456:Novák, Jan\n98765:654321:Malá, Eva", "row 1: cannot tell"),
        ("Jméno;Příjmení (rodné)\nJan;Novák", "row 1: cannot tell"),
        ("Eva Malá\nPetr Bílý\nJan Novák;A1", "row 3: .*holds ';'"),
        ("Cvičící: Petr Bílý\nEva Malá\nJan Novák", "row 1: .*holds ':'"),
        ("Eva Malá\nJan Novák:\nPetr Bílý", "row 2: .*holds ':'"),
        ("Jméno;ID\nEva Malá;1\nVytištěno 14. 1. 2027", "row 3: .*a date"),
        ("445566#Novák#Jan\n98765#Malá#Eva", "row 1: .*long number"),
        ("Jan Novák, Eva Malá, Petr Bílý", "row 1: .*several names"),
        ("Eva Malá;98765\nJméno;Učo\nPetr Bílý;12345", "row 1: .*header is below it, in row 2"),
        ("Adam Bílý\nEva Malá\nJméno\nPetr Bílý\nZora Nová", "row 1: .*header is below it, in row 3"),
        ("ID;Name\n1;Eva Malá\nName;ID\nJan Novák;2", "row 3: .*second header"),
        ("ID;Name\n1;Eva Malá\nID;Name;Surname\n2;Jan;Novák", "row 1: .*second header"),
        ("id;name\n1;#N/A", "row 2: .*the error #N/A"),
        ("Jan Malý\n??", "row 2: .*lost in saving"),
        ("<html><table>\n<tr><td>Jan Novák", "web page"),
        ('[\n{"name": "Jan Novák"}\n]', "JSON"),
        ("A" * 201, "row 1: .*200 characters"),
        ("id;name\n", "no students"),
        ("", "no students"),
        (b"\xd0\xcf\x11\xe0", "old or password-protected"),
        (b"PK\x03\x04junk", "damaged"),
    ],
)
def test_errors(read, text, message):
    with refused(InputError, match=message):
        read(text)


def test_the_limit_on_students(read):
    assert len(read("name\n" + "Jan\n" * 5000)) == 5000
    for head in ("", "name;id\n"):
        with pytest.raises(InputError, match="5,000 students"):
            read(head + "Jan\n" * 5001)


def test_a_workbook(read, tmp_path):
    rows = [["Zápočet"], [], ["Učo", "Příjmení", "Jméno"], [7, "Růžičková", "Šárka"], [], [123456.0, "Malý", "Jan"]]
    assert read(workbook(tmp_path, [["Notes"]], rows)) == (CLASS[0], Student("123456", "Jan Malý"))
    assert read(workbook(tmp_path, [["Učo:Jméno"], ["007:Šárka Růžičková"], [], ["A12:Jiří Šťastný"]])) == CLASS
    with pytest.raises(InputError, match="could each be the roster"):
        read(workbook(tmp_path, rows, rows))


@pytest.mark.parametrize(
    ("piece", "count", "message"),
    [(b" ", 31_000_000, "too large"), (b"<c/>", 1_100_000, "too large"), (b"<!ENTITY a 'b'>", 1, "entities")],
)
def test_a_workbook_that_swells_is_refused(tmp_path, piece, count, message):
    with zipfile.ZipFile(tmp_path / "big.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", piece * count)
    with pytest.raises(InputError, match=message):
        read_roster(tmp_path / "big.xlsx")


def test_damaged_rosters_give_students_or_a_message(read, tmp_path):
    stream = random.Random(3)
    samples = [*(text.encode() for text in EXPORTS), workbook(tmp_path, [["id", "name"], [1, "A"]])]
    for _ in range(500):
        data = bytearray(stream.choice(samples))
        for _ in range(stream.randint(1, 4)):
            at = stream.randrange(len(data) + 1)
            data[at : at + stream.choice([0, 1, 9])] = stream.choices(b'";:,\n\t \0\xc5=', k=stream.randint(0, 2))
        try:
            assert all(student.name.strip() for student in read(bytes(data)))
        except InputError as error:
            assert str(error).startswith(str(tmp_path))


OWN = (Student("007", "Šárka Růžičková", "en", 18), Student("A12", "Jiří Šťastný"))


@pytest.mark.parametrize(
    "content",
    [
        "id,name,lang,font_size\n007,Šárka Růžičková,en,18\nA12,Jiří Šťastný,,",
        "Velikost písma;Jazyk;Učo;Jméno;Příjmení\n18 pt;Angličtina;007;Šárka;Růžičková\n;;A12;Jiří;Šťastný",
        "ID\tStudent\tLanguage\tlang\tFont size\n007\tŠárka Růžičková\tCzech\ten_US\t18,0\nA12\tJiří Šťastný\tEnglish",
    ],
)
def test_a_student_may_have_a_language_and_a_size(read, content):
    assert read(content) == OWN


def test_a_workbook_may_have_them_too(tmp_path):
    rows = [["ID", "Name", "lang", "font_size"], ["007", "Šárka Růžičková", "EN", 18.0], ["A12", "Jiří Šťastný"]]
    book = Workbook()
    for row in rows:
        book.active.append(row)
    book.save(tmp_path / "class.xlsx")
    assert read_roster(tmp_path / "class.xlsx") == OWN


def test_these_columns_are_never_a_name_or_an_id(read):
    expected = (Student(None, "Novák", None, 18), Student(None, "Malá", None, 24))
    assert read("Příjmení;font_size\nNovák;18\nMalá;24") == expected
    assert read("Kdo;font_size\nNovák;18\nMalá;24", name_column="1") == expected
    with pytest.raises(InputError, match="cannot tell which"):
        read("Kdo;lang\nNovák;en\nMalá;cs")
    assert [one.name for one in read("Fritz;Lang\nJan;Novák", name_column="1,2")] == ["Fritz Lang", "Jan Novák"]


@pytest.mark.parametrize(
    ("heading", "cell"),
    [("lang", "de"), ("Jazyk", "angličtna"), *(("font_size", size) for size in ("9", "25", "12.5", "large", "１８"))],
)
def test_a_bad_language_or_size_is_refused_with_its_place(read, heading, cell):
    with pytest.raises(InputError, match=rf"roster, row 3, column 2 \('{heading}'\): expected .*found '{cell}'"):
        read(f"name;{heading}\nJan Novák;\nEva Malá;{cell}")


def test_two_columns_of_one_meaning_are_refused(read):
    with pytest.raises(InputError, match=r"row 1, column 3 .*column 2 says the same"):
        read("name;font_size;Velikost písma\nJan Novák;18;20")


@pytest.mark.parametrize("cell", ["Python", "slovenština", "sk", "de_DE", "B2", "Spanish", "němčina"])
def test_an_export_may_have_a_language_column_of_its_own(read, cell):
    assert read(f"Jméno;Jazyk\nJan Novák;{cell}\nEva Malá;") == (Student(None, "Jan Novák"), Student(None, "Eva Malá"))
