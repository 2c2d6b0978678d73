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
        ("4 6 8 40\n5 3 7 60\n20 30 50 100", (None, None)),
        ("A,B,C,supply\n4,6,8,40\n5,3,7,60\n20,30,50,0", (None, NAMED[1])),
        ("```\nPraha;4;6;8;40\nBrno;5;3;7;60\n;20;30;50\n```", (NAMED[0], None)),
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
    ],
)
def test_a_table_without_margins_is_an_assignment(text, sense, rows, columns):
    reading = read_problem(text, "costs.csv")
    table = reading.problem.structure
    assert (table.costs, table.sense, table.rows, table.columns) == (COSTS, sense, rows, columns)
    assert ("greatest total," in reading.remarks[0]) == (sense == "max")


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
        ("\n".join(["1,2"] * 300), "at most 200 rows"),
        ("\n".join([",".join("7" * 30)] * 30), "400 cells"),
    ],
)
def test_a_doubtful_table_is_refused_with_its_place(text, message):
    with pytest.raises(InputError, match=f"^text.*{message}"):
        parse(text)
