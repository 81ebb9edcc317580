"""A run's summary, and figures that add up as shown."""

import random
import re
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

import pytest

from tests.workspaces import BSP, append, buy, jobs, run_without_prefect, solved, swap, tco, write
from warehouse.present.terminal import as_markdown, detail, run_summary
from warehouse.publish import publish


def summary_of(workspace, as_of=None):
    runs = [solved(job) for job in jobs(workspace, as_of)]
    files = publish(workspace, runs[-1].job.inputs, runs)
    return "\n".join(line.plain for line in run_summary(workspace, runs, files))


def amounts(text, *labels):
    """The figures on the first line that starts with each label."""
    lines = (next(line for line in text.splitlines() if line.strip().startswith(label)) for label in labels)
    return [[Decimal(each.replace(",", "")) for each in re.findall(r"-?[\d,]+\.\d\d+", line)] for line in lines]


def test_it_answers_the_five_questions(small):
    buy(small, "2000-01", KL=5, SN=10)
    write(small, "baseline.csv", "airline,destination,tickets\nSN,LON,1\n")
    text = " ".join(summary_of(small).split())
    assert "Total cost of ownership, for 120 tickets 10,850.00" in text
    assert "Realised by the bookings so far -25.00 Still open, by following the plan 575.00" in text
    assert "Shift tickets, above all from SN (-70) to KL (+70)." in text
    assert "What needs attention? Nothing." in text
    assert str(small.published / "tco.parquet") in text


@pytest.mark.parametrize(("gap", "doubted"), [(49, False), (50, True)])
def test_it_says_when_what_was_missed_may_be_the_solvers_gap(small, gap, doubted):
    buy(small, "2000-01", KL=5, SN=10)
    run = solved(*jobs(small))
    run.answers[0] = replace(run.answers[0], savings=replace(run.answers[0].savings, solver_margin=Fraction(gap)))
    lines = run_summary(small, [run], publish(small, run.job.inputs, [run]))
    assert any("Missed, in hindsight, within the gap" in line.plain for line in lines) == doubted


def test_the_busiest_run_fits_one_screen(small):
    """A settled year, a correction, long names, every kind of cost, and many kinds of warning."""
    name = "The Very Long Name Of A Made-Up Airline Holding Company"
    append(
        small, "tco.toml", "[costs]\ntraveller_wage = 50\nagency_fee = 9\nco2_price = 80\n[policy]\nmin_carriers = 3"
    )
    write(small, "airlines.csv", f"airline,name\nKL,{name} KL\nSN,{name} SN\n")
    fares = "KL,LON,100,7,90\nSN,LON,95,9,\nSN,OSL,1,,\n"
    write(small, "fares.csv", f"airline,destination,price,extra_minutes,co2_kg\n{fares}")
    buy(small, "2000-01", SN=50)
    run_without_prefect(small)
    buy(small, "2000-01", SN=60, KL=1)
    write(small, "bsp/more.csv", BSP + "".join(f"2000-12,{name} {each},Z{each},1,9\n" for each in range(30)))
    *lines, _, _ = summary_of(small).splitlines()
    assert len(lines) <= 32
    assert max(map(len, lines)) <= 80
    assert all(words in " ".join(lines) for words in ("2000 is settled", "Recomputed", "more: see Data quality"))


@pytest.mark.parametrize("seed", range(8))
def test_rounded_figures_add_up_as_shown(small, seed):
    rng = random.Random(seed)
    price, wage, minutes = (rng.randint(90_000, 99_999) / 1000 for _ in range(3))
    append(small, "tco.toml", f"[costs]\ntraveller_wage = {wage}\nmanager_wage = {wage}")
    write(small, "airlines.csv", "airline,commission_pct,override_pct,manager_hours\nKL,7,1.49,0.333\nSN,3,1,0.777\n")
    write(small, "fares.csv", f"airline,destination,price,extra_minutes\nKL,LON,{price},{minutes}\nSN,LON,95.003,99\n")
    write(small, "baseline.csv", "airline,destination,tickets\nKL,LON,2\nSN,LON,5\n")
    swap(small, "discounts.csv", ",10", ",10.37")
    buy(small, "2000-01", KL=5, SN=8)
    [answer] = solved(*jobs(small)).answers
    text = as_markdown(detail(answer))

    def total(*labels):
        return [sum(column) for column in zip(*amounts(text, *labels), strict=True)]

    assert total("Gross", "Share disc", "Airline volume", "Alliance disc") == total("Paid to")
    assert total("Paid to", "Managing all", "Managing air", "Travellers", "Agency") == total("Total cost")
    assert total("Realised", "Still open", "Missed") == total("Potential")
    assert all(cash + soft == both for cash, soft, both in amounts(text, "Realised", "Still open", "Missed"))
    assert abs(Fraction(total("Travellers")[0]) - answer.priced.time_cost) < Fraction(1, 100)

    text = tco("compare", small.root).stdout
    assert all(whole == sum(parts) for whole, *parts in amounts(text, "base", "current policy"))
