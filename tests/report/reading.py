"""Reads a report as a checker would: from what is printed, with arithmetic of its own."""

import html
import math
import re

NUMBER = r"−?\d+(?:\.\d+)?"
_FUNCTIONS = {"min": min, "max": max, "ln": math.log, "sqrt": math.sqrt}
_SIGNS = str.maketrans({"·": "*", "−": "-", "^": "**", "≤": "<=", "≥": ">=", "√": "sqrt"})


def calculator(text, **variables):
    """The value of printed arithmetic; None if it still has symbols in it."""
    python = text.translate(_SIGNS)
    if set(re.findall(r"[^\W\d]\w*", python)) - {*_FUNCTIONS, *variables}:
        return None
    return eval(python, {"__builtins__": {}, **_FUNCTIONS, **variables})


def equations(page):
    """The equations of an HTML report, each as its line of text."""
    return [html.unescape(line) for line in re.findall(r'class="equation"[^>]*aria-label="([^"]*)"', page)]


def worked(line):
    """The arithmetic of a line and its printed result, if it ends in both."""
    *others, last = line.split(" = ")
    result = re.fullmatch(rf"({NUMBER})(?: [A-Za-z/]+)?", last)
    if not result or not others or calculator(others[-1]) is None:
        return None
    return others[-1], float(result[1].translate(_SIGNS))


def faults(lines):
    """The lines whose numbers do not give their result to its last decimal, or whose condition is false."""
    wrong = []
    for line in lines:
        if " → " in line:
            holds = calculator(line.split(" → ")[1]) is True
        elif step := worked(line):
            arithmetic, result = step
            holds = abs(calculator(arithmetic) - result) <= (0.5e-4 if result < 10 else 0.5e-2) * 1.0001
        else:
            continue
        wrong += [] if holds else [line]
    return wrong


def results(lines, symbol):
    """The numbers that are printed as the value of a symbol, in order."""
    found = [re.fullmatch(rf"{re.escape(symbol)} = (?:.* = )?({NUMBER})(?: [A-Za-z/]+)?", line) for line in lines]
    return [float(match[1]) for match in found if match]


def table_rows(page):
    """Each row of an HTML report as the texts of its cells."""
    rows = re.findall(r"<tr.*?</tr>", page, re.DOTALL)
    return [[text_of(cell) for cell in re.findall(r"<t[dh][ >].*?</t[dh]>", row, re.DOTALL)] for row in rows]


def text_of(page):
    page = re.sub(r'<div class="equation"[^>]*aria-label="([^"]*)".*?</div>', r" \1 ", page, flags=re.DOTALL)
    page = re.sub(r"<style>.*?</style>", "", page, flags=re.DOTALL)
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", page)).split())
