"""A deliberately simple oximeter, for you to improve:  oxibench evaluate -- python3 starter.py

It reads time_s,red,ir on stdin, and once a second prints time_s,spo2,hr. An empty cell is no value.
"""
from __future__ import annotations

import csv
import sys

RATE_HZ = 100
WINDOW = 6 * RATE_HZ  # samples that each answer is made of


def mean(values: list[float]) -> float:
    return sum(values) / len(values)


def saturation(red: list[float], ir: list[float]) -> float | None:
    """AC is the swing of the whole window, DC its mean."""
    if max(ir) == min(ir):
        return None
    ratio = ((max(red) - min(red)) / mean(red)) / ((max(ir) - min(ir)) / mean(ir))
    return 110 - 25 * ratio


def pulse(ir: list[float]) -> float | None:
    """A beat is a fall of the light from the upper third of its swing into the lower third."""
    low, third = min(ir), (max(ir) - min(ir)) / 3
    beats, was_high = [], False
    for i, light in enumerate(ir):
        if light > low + 2 * third:
            was_high = True
        elif was_high and light < low + third:
            was_high = False
            beats.append(i)
    if len(beats) < 2:
        return None
    return 60 * RATE_HZ * (len(beats) - 1) / (beats[-1] - beats[0])


def cell(value: float | None) -> str:
    return "" if value is None else f"{value:.1f}"


def main() -> None:
    rows = list(csv.DictReader(sys.stdin))
    print("time_s,spo2,hr")
    for last in range(WINDOW, len(rows), RATE_HZ):
        window = rows[last + 1 - WINDOW:last + 1]
        red = [float(row["red"]) for row in window]
        ir = [float(row["ir"]) for row in window]
        print(rows[last]["time_s"], cell(saturation(red, ir)), cell(pulse(ir)), sep=",")


main()
