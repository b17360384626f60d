"""Which rows are items: a row is left out or joined only beyond chance, and else reading stops."""

import json

import pandas as pd
import pytest

import subknap
from subknap import InputError, InputWarning

HEADER = "name,cost,value\n"
ITEMS = "a,4,26\nb,1,10\nc,2,7\n"


@pytest.mark.parametrize(
    "body",
    [
        *(f"{ITEMS}{label},7,43\n" for label in ("TOTAL:", "Summe", "Итого", "All", "", "Σ")),
        *(f"{ITEMS}{label},7,43\n" for label in ("Total (3 items)", "Total cost", "Grand Total")),
        "Total,7,43\n" + ITEMS,
        ",7,43\n" + ITEMS,
        "a,4,26\nTotal,7,43\nb,1,10\nc,2,7\n",
        "a,4,26\nb,1,10\nSubtotal,5,36\nc,2,7\nSubtotal,2,7\nTotal,7,43\n",
        "a,4,26\nb,1,10\nCamp Total,5,36\nc,2,7\nLight Total,2,7\nGrand Total,7,43\n",
        "a,4,26\nCamp Total,4,26\nb,1,10\nc,2,7\nLight Total,3,17\n",
        "Total camp,5,36\na,4,26\nb,1,10\nTotal light,2,7\nc,2,7\n",
        "a,4,26\nb,1,10\n,5,36\nc,2,7\n",
        ITEMS + "Mean,2.33,14.3\n",
        ITEMS + "avg,2.3333333333333335,14.333333333333334\n",
        ITEMS + "Min,1,7\nMax,4,26\nMedian,2,10\nCount,3,3\nstd,1.53,10.2\n25%,1.5,8.5\n",
        ITEMS + "Total,,43\nAverage,-,14.33\n",
        ITEMS + "Total,7\n",
        ITEMS + "Maximum,4,26\nSum,7,43\n",
    ],
)
def test_a_summary_is_no_item_wherever_it_stands(read, body):
    with pytest.warns(InputWarning, match="taken for (a total|totals)"):
        assert read(HEADER + body).names == ("a", "b", "c")


@pytest.mark.parametrize(
    "content",
    [
        "group,name,cost,value\nx,a,4,26\nx,b,1,10\nx Total,,5,36\ny,c,2,7\n",
        ",cost,value\n0,4,26\n1,1,10\n2,2,7\nTotal,7,43\n",
        "name,cost,covers\na,4,x\nb,1,y\nc,2,z\nTotal,7,\n",
        "name,cost,x,y,Total\na,4,1,0,1\nb,1,1,1,2\nc,2,0,1,1\nTotal,7,2,2,4\n",
        "name;cost;value\na;4 kg;26 €\nb;1 kg;10 €\nc;2 kg;7 €\nMittelwert;2,3 kg;14,33 €\n",
    ],
)
def test_summaries_in_other_tables(noted, content):
    instance, notes = noted(content)
    assert (instance.sizes, "taken for a total" in notes) == ((4, 1, 2), True)


@pytest.mark.parametrize("name", ["Max", "Total Recall", "Mean Girls", "Count", "All", "Total"])
@pytest.mark.parametrize("total", ["", "Sum,10,48\n"])
def test_an_item_may_be_called_like_a_summary(noted, name, total):
    instance, _ = noted(f"name,cost,value\n{name},3,5\n{ITEMS}{total}")
    assert instance.names == (name, "a", "b", "c")


@pytest.mark.parametrize(
    "content",
    [
        f"name,cost,value\n{ITEMS}Max,4,26\n",
        f"name,cost,value\n{ITEMS}Total Recall,2,7\n",
        "name,cost,value\nCount,1,1\nMedia,1,2\nb,1,3\nMax,1,3\n",
        "name,cost,value\nmin,1,1\nmax,1,1\nb,1,1\nc,1,1\n",
        "name,cost,value\na,1,10\nb,2,20\nc,3,30\nd,6,60\n",
        "name,cost,value\npc,1999,2000\na,1,1\nb,2,1\nc,2,1\n",
        "name,cost,covers\na,1,x\nb,1,y\nAll in one,2,x y\nMean Girls,1,\n",
    ],
)
def test_a_chance_agreement_does_not_cost_an_item(noted, content):
    assert len(noted(content)[0]) == 4


@pytest.mark.parametrize(
    "content",
    [
        "name,cost,covers\nsum,2,u\nmedian,1,v;w\nstd,1,w\n",
        "name,cost,covers\na,1,u\nb,1,v\nTotal,2,u;v\n",
        "name,cost,u,v\na,1,1,0\nb,1,0,1\nAll,2,1,1\n",
        "name,cost,u,v\na,1,1,0\nb,3,1,1\nAverage,2,0,1\n",
    ],
)
def test_a_row_that_covers_something_is_an_item(noted, content):
    assert len(noted(content)[0]) == 3


def margins(**options):
    offers = {"name": list("abcc"), "cost": [4, 1, 1, 3], "value": [26, 10, 6, 8]}
    return pd.DataFrame(offers).pivot_table(index="name", margins=True, **options).to_csv()


@pytest.mark.parametrize(
    "content",
    [
        *(f"{HEADER}{ITEMS}Total,{numbers}\n" for numbers in ("2,43", "7,5", "5,36", "9,50")),
        f"{HEADER}a,4,26\nTotal,2,43\nb,1,10\nc,2,7\n",
        f"{HEADER}{ITEMS}Min,1,7\nMax,4,26\n",
        f"{HEADER}{ITEMS}Average,2.5,15\n",
        f"{HEADER}{ITEMS}Összesen,7,43\n",
        *(margins(margins_name=name) for name in ("All", "Total")),
        *(f"{HEADER}{row}\n{ITEMS}" for row in (",2030,2031", "Jahr,2030,2030", ",kg,EUR")),
        *(f",cost,value\n{rows}\n{ITEMS}" for rows in ("week,12,12", "run,3,3\nitem,,")),
        ",cost,value\nrun,3,3\na,4.0,26.0\nb,1.0,10.0\nc,2.0,7.0\n",
        "name,cost,covers\na,4,u\nb,1,v\nc,2,w\nTotal,3,3\n",
        f"{HEADER}1,2,3\n{ITEMS}",
    ],
)
def test_a_doubtful_row_stops_the_reading_and_the_flag_leaves_it_out(noted, content):
    with pytest.raises(InputError, match=r"line \d: .* may be .*--summaries skip"):
        noted(content)
    assert noted(content, summaries="skip")[0].sizes == (4, 1, 2)


@pytest.mark.parametrize(
    "content",
    [
        "name,cost,covers,wing\ncam,2,u,east\ncam,2,v,west\n",
        "floor,name,cost,covers\n1,cam,2,u\n2,cam,2,v\n",
        "name,floor,cost,covers\ncam,1,2,u\ncam,2,2,v\n",
        "name,cost,covers\ncam,2,[1]\ncam,2,[1 2]\n",
    ],
)
def test_rows_of_one_name_that_may_be_two_items(noted, content):
    with pytest.raises(InputError, match=r"line 3: duplicate name 'cam'.*rename one"):
        noted(content)
    assert noted(content.replace("cam", "mic", 1))[0].sizes == (2, 2)
    assert noted(content, covers="elements")[0].value(["cam"]) == 2


@pytest.mark.parametrize(
    "content",
    [
        "id,name,cost,covers\n1,cam,2,u\n2,cam,2,v\n",
        "wing,name,cost,covers,metres\neast,cam,2,u,5\neast,cam,2,v,8\n",
        "name,cost,covers,room\ncam,2,u,hall\n,,v,shed\n",
    ],
)
def test_other_columns_that_leave_no_doubt_about_the_long_form(noted, content):
    assert noted(content)[0].value(["cam"]) == 2


@pytest.mark.parametrize("rows", ["1,4,26,\n2,1,10,\n", '"a",4,26,"new"\n"b",1,10,NA\n'])
def test_row_names_without_a_header_are_not_taken_for_sizes(noted, rows):
    with pytest.raises(InputError, match="as R writes it, put ',' before the header"):
        noted("cost,value,remark\n" + rows)
    assert noted(",cost,value,remark\n" + rows)[0].sizes == (4, 1)


@pytest.mark.parametrize(
    ("kind", "entries", "given", "rest"),
    [
        ("additive", {"value": [5, 2, 3]}, 5, [2, 3, 5]),
        ("coverage", {"covers": [["u", "v"], ["v", "w"], ["u"]]}, 2, [1, 0, 1]),
        ("facility", {"benefits": [{"u": 3}, {"u": 5, "v": 1}, {"u": 4}]}, 3, [3, 1, 3]),
        ("influence", {"reaches": [{"u": 0.5}, {"u": 0.5}, {"u": 1}]}, "1/2", [0.25, 0.5, 0.5]),
    ],
)
def test_items_of_size_0_may_be_given(read, kind, entries, given, rest):
    [(key, cells)] = entries.items()
    items = pd.DataFrame({"name": ["gift", "a", "b"], "size": [0, 1, 2], key: cells})
    content = json.dumps({"kind": kind, "items": items.to_dict("records")})
    with pytest.raises(InputError, match=r"'gift'.*--free given"):
        read(content)
    with pytest.warns(InputWarning, match=f"'gift', with the value {given};"):
        instance = read(content, free="given")
    assert (instance.names, [instance.value(s) for s in ("a", "b", "ab")]) == (("a", "b"), rest)


@pytest.mark.parametrize("free", range(4))
@pytest.mark.parametrize(
    "instance",
    [
        subknap.tight("1/2", 2),
        subknap.Instance.table([1] * 4, [min(2 * mask.bit_count(), 5) for mask in range(16)]),
    ],
)
def test_what_is_left_of_any_f_is_the_gain_beside_the_given_item(noted, instance, free):
    document = subknap.to_native(instance)
    document["items"][free]["size"] = 0
    rest, _ = noted(json.dumps(document), free="given")
    given, others = instance.names[free], [*instance.names[:free], *instance.names[free + 1 :]]
    for count in range(4):
        gain = instance.value([given, *others[:count]]) - instance.value([given])
        assert rest.value(rest.names[:count]) == gain


def test_free_items_in_a_table_and_a_benchmark_file(noted):
    assert noted("cost,covers\n0,u\n3,u v\n", free="given")[0].value("2") == 1
    assert noted("2 3\n0 2 3\n2 1 2\n1 2\n", free="given")[0].value("2") == 1
    with pytest.raises(InputError, match=r"at least 0|greater than 0"):
        noted("cost,value\n-1,2\n", free="given")
