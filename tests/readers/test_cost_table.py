from fractions import Fraction

import pytest

from simplexam import InputError, parse
from simplexam.readers.load import read_problem

COSTS, SUPPLY, DEMAND = ((4, 6, 8), (5, 3, 7)), (40, 60), (20, 30, 50)
NAMED = ("Praha", "Brno"), ("A", "B", "C")


@pytest.mark.parametrize(
    ("text", "names"),
    [
        (",A,B,C,Supply\nPraha,4,6,8,40\nBrno,5,3,7,60\nDemand,20,30,50,\n", NAMED),
        ("sep=;\n;A;B;C;Kapacita\r\nPraha;4,0;6;8;40\r\nBrno;5;3;7;60\r\nPožadavek;20;30;50;100\r\n", NAMED),
        ("\tA\tB\tC\t\nPraha\t4\t6\t8\t40\nBrno\t5\t3\t7\t60\n\t20\t30\t50\t\n", NAMED),
        ("From/to\tA\tB\tC\nPraha\t4\t6\t8\t40\nBrno\t5\t3\t7\t60\n\t20\t30\t50\n", NAMED),
        ("Costs in Kč;;;;;\n;;;;;\n;;A;B;C;a_i\n;Praha;4;6;8;40\n;Brno;5;3;7;60\n;b_j;20;30;50;", NAMED),
        ("|  | A | B | C | Total |\n|---|--:|--:|--:|--:|\n| Praha | 4 | 6 | 8 | 40 |\n"
         "| Brno | 5 | 3 | 7 | 60 |\n| Total | 20 | 30 | 50 | |", NAMED),
        ("       A   B   C  supply\nPraha  4   6   8  40\nBrno   5   3   7  60\n      20  30  50", NAMED),
        ("A B C supply\nPraha 4 6 8 40\nBrno 5 3 7 60\ndemand 20 30 50", NAMED),
        ("A B C\nPraha 4 6 8 40\nBrno 5 3 7 60\ndemand 20 30 50", NAMED),
        (",Praha,Brno,Demand\nA,4,5,20\nB,6,3,30\nC,8,7,50\nSupply,40,60", NAMED),
        (",1,2,3,supply (t)\n1,4,6,8,40\n2,5,3,7,60\ndemand (t),20,30,50,", (("1", "2"), ("1", "2", "3"))),
        ("4,6,8,40\n5,3,7,60\n20,30,50,", (None, None)),
        ("4.0E+00,6.0E+00,8.0E+00,4.0E+01\n5e+0,3e+0,70e-1,6e+1\n2E+01,3E+01,5E+01,", (None, None)),
        (";A;B;C;\nPraha;4,00E+00;6;8;4,00E+01\nBrno;5,00E+00;3;7;60\n;20;30;50", NAMED),
        ("1E1,4,6,8,40\n2E1,5,3,7,60\n,20,30,50", (("1E1", "2E1"), None)),
        ("4 6 8 40\n5 3 7 60\n20 30 50 100", (None, None)),
        ("A,B,C,supply\n4,6,8,40\n5,3,7,60\n20,30,50,0", (None, NAMED[1])),
        ("```\nPraha;4;6;8;40\nBrno;5;3;7;60\n;20;30;50\n```", (NAMED[0], None)),
        (";A;B;C;Kapacity skladů\nPraha;4;6;8;40\nBrno;5;3;7;60\nPožadavky prodejen;20;30;50;-\n\nCeny v Kč", NAMED),
        (";A;B;C;Výroba\nPraha;4;6;8;40\nBrno;5;3;7;60\nProdej;20;30;50;x", NAMED),
        ("Odkud;Kam;;;Kapacita\n;A;B;C;\n;Kč;Kč;Kč;\nPraha;4;6;8;40\nBrno;5;3;7;60\nPožadavek;20;30;50", NAMED),
        ("\tA\tB\tC\nPraha\t4 Kč\t6 Kč\t8 Kč\t40 t\nBrno\t5 Kč\t3 Kč\t7 Kč\t60 t\n\t20 t\t30 t\t50 t", NAMED),
        ("Costs, max. capacities\n,A,B,C,supply\nPraha,$4,$6,$8,40\nBrno,$5,$3,$7,60\ndemand,20,30,50", NAMED),
        ("| | **A** | $B$ | C | $a_i$ |\n|:-:|:-:|:-:|:-:|:-:|\n"
         "|Praha|4|6|8|**40**|\n|Brno|5|3|7|60|\n||20|30|50|", NAMED),
        ("\\begin{tabular}{|c|*{3}{c}|c|}\\hline\n & A & $B$ & \\textbf{C} & $a_i$ \\\\ \\hline\n"
         "Praha & 4 & $6$ & 8 & 40 \\\\ % sklad\nBrno & 5 & 3 & 7 & 60\\\\\\hline\n$b_{j}$ & 20 & 30 & 50 & \\\\\n"
         "\\end{tabular}", NAMED),
        ("4 6 8 | 40\n5 3 7 | 60\n------+---\n20 30 50 |", (None, None)),
        ("Příklad 3\nA B C\nSklad 1 4 6 8 40\nSklad 2 5 3 7 60\ndemand 20 30 50", (("Sklad 1", "Sklad 2"), NAMED[1])),
    ],
)  # fmt: skip
def test_a_table_with_margins_is_a_transportation_problem(text, names):
    reading = read_problem(text, "costs.csv")
    table = reading.problem.structure
    assert (table.costs, table.supply, table.demand) == (COSTS, SUPPLY, DEMAND)
    assert (table.suppliers, table.customers) == names and "transportation" in reading.remarks[-1]


@pytest.mark.parametrize(
    ("text", "sense", "rows", "columns"),
    [
        ("4,6,8\n5,3,7", "min", None, None),
        ("max\n4 6 8\n5 3 7", "max", None, None),
        ("Zisk;K;L;M\nAnna Malá;4;6;8\nM;5;3;7", "max", ("Anna Malá", "M"), ("K", "L", "M")),
        ('worker,1,2,3\n"Malá, Anna",4,6,8\nJan,5,3,7', "min", ("Malá, Anna", "Jan"), ("1", "2", "3")),
        ("A\tB\tC\n4\t6\t8\n5\t3\t7", "min", None, ("A", "B", "C")),
        ("Anna\t4\t6\t8\nJan\t5\t3\t7", "min", ("Anna", "Jan"), None),
        ("   A  B  C\nAnna Malá  4  6  8\nJan  5  3  7", "min", ("Anna Malá", "Jan"), ("A", "B", "C")),
        ("Stroj;101;102;103\nAnna;4;6;8\nJan;5;3;7", "min", ("Anna", "Jan"), ("101", "102", "103")),
        ("Dělník;X;Y;Z\n17;4;6;8\n42;5;3;7", "min", ("17", "42"), ("X", "Y", "Z")),
        ("Každý dostane max. jeden stroj\n4;6;8\n5;3;7", "min", None, None),
        ("Minimalizujte ušlý zisk\n4;6;8\n5;3;7", "min", None, None),
        ("<b>Anna</b>,4,6,8\nA->B & C,5,3,7", "min", ("<b>Anna</b>", "A->B & C"), None),
        ("  1 2 3\nAnna 4 6 8\nJan 5 3 7", "min", ("Anna", "Jan"), ("1", "2", "3")),
        ("Tabulka 2 Zisky\n4 6 8\n5 3 7", "max", None, None),
        ("4;6;8\n5;3;7\nmaximalizujte", "max", None, None),
        (
            ",To Rome,To Oslo,Supply Co\nAnna,4,6,8\nJan,5,3,7",
            "min",
            ("Anna", "Jan"),
            ("To Rome", "To Oslo", "Supply Co"),
        ),
    ],
)
def test_a_table_without_margins_is_an_assignment(text, sense, rows, columns):
    reading = read_problem(text, "costs.csv")
    table = reading.problem.structure
    assert (table.costs, table.sense, table.rows, table.columns) == (COSTS, sense, rows, columns)
    assert ("greatest total," in reading.remarks[0]) == (sense == "max")


@pytest.mark.parametrize("text", ["Anna;1;2;3\nJan;2;3;7\nEva;3;9;2", "A;B;C\n1;2;3\n2;3;7\n3;9;2"])
def test_costs_that_happen_to_count_are_not_names(text):
    assert parse(text).structure.costs == ((1, 2, 3), (2, 3, 7), (3, 9, 2))


def test_what_is_not_read_as_a_cost_is_reported():
    remarks = read_problem("Stroj;1;2\nAnna;4;6\nJan;5;3\nJan nesmí na první stroj", "costs.csv").remarks
    assert "names of rows or columns: 1, 2." in remarks[1] and "Jan nesmí" in remarks[0]


def test_entries_are_exact_and_a_dash_prohibits():
    table = parse("M\t1,5\t1\u00a0200\n-\t−0.25\t7/3\n2\tx\t3").structure
    assert table.costs == ((None, Fraction(3, 2), 1200), (None, Fraction(-1, 4), Fraction(7, 3)), (2, None, 3))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("4,6o,8\n5,3,7\n1,2,4", "row 1, entry 2: expected a number.*6o"),
        ("4,6,8\n5o,3,7\n1,2,4", "row 2, entry 1: expected a number.*5o"),
        ("4;6;8\n5;;7\n1;2;4", "row 2, entry 2: the cell is empty"),
        ("4;6;8;9\n5;7\n1;2;4;5", "row 2, entry 3: the cell is empty"),
        ("4\t1,200\n5\t7", "row 1, entry 2: '1,200' is ambiguous"),
        (",A,B,supply\nP,4,6,40\nQ,5,3,60\nR,2,3,10", "row 4: the corner holds 10"),
        (",A,B,supply\nP,4,6,-40\nQ,5,3,60\ndemand,2,3", "supply, entry 1: an amount cannot be negative"),
        (",supply,A,B\nP,40,4,6\nQ,60,5,3\ndemand,,20,80", "'supply' must be the last column"),
        ("Profit,A,B,supply\nP,4,6,40\nQ,5,3,60\ndemand,20,80", "holds costs"),
        (",x1,x2,b\ns1,1,2,4\ns2,3,1,6\nz,-3,-2,0", "the table of a programme"),
        ("1 2 1 0 | 4\n3 1 0 1 | 6\n-3 -2 0 0 | 0", "the table of a programme"),
        (";Stůl;Židle;Kapacita\nDřevo;4;6;40\nPráce;5;3;60\nZisk (Kč);20;30", "no row or column 'Zisk"),
        ("Předmět;1;2;3\nHmotnost;4;6;3\nCena;10;12;7", "no row or column 'Hmotnost"),
        ("odkud;kam;délka\n1;2;5\n1;3;4", "no row or column 'kam"),
        ("Výplatní matice\n1 -2 3\n0 4 -1", "matrix of a game"),
        (";A;B;Celkem\nP;4;6;10\nQ;5;3;8\nCelkem;9;9;18", "only adds up"),
        (";A;B;C\nP;4;6;8\nQ;5;3;7\nCelkem;9;9;15", "only adds up"),
        (";A;B;C\nP;4;6;8\nQ;5;3;7\nR;1;9;", "row 4, entry 3: the cell is empty"),
        (";A;B;Kapacita\nP;4;6;40\nQ;5;3;70\nR;1;2;3", "the demands below"),
        (";20;30;50\n40;4;6;8\n60;5;3;7", "supplies belong on the right"),
        ("Doba výkonu práce\n4;6\n5;3", "both costs and gains"),
        ("4 6 8\n5 3 7\n1M9\n2\nZdroj: M 2019", "expected a number"),
        ("2 h;30 min\n1 h;45 min", "expected a number"),
        ("4 6 8\n5;3;7\n1;2;4\n7;7;1", "row 1"),
        ("\n".join(["1,2"] * 300), "at most 200 rows"),
        ("\n".join([",".join("7" * 30)] * 30), "400 cells"),
    ],
)
def test_a_doubtful_table_is_refused_with_its_place(text, message):
    with pytest.raises(InputError, match=f"^text.*{message}"):
        parse(text)
