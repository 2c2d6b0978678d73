"""What a ruler finds on the pages of a PDF."""

import re
import subprocess
from collections import Counter
from io import BytesIO
from math import hypot

import numpy as np
from pypdf import PdfReader

DOTS_A_CENTIMETRE = 20


def pictures(pdf):
    """Each page as an array of greys."""
    command = ["pdftoppm", "-gray", "-r", str(2.54 * DOTS_A_CENTIMETRE), "-"]
    images, start = subprocess.run(command, input=pdf, capture_output=True, check=True).stdout, 0
    while head := re.compile(rb"P5\s(\d+) (\d+)\s255\s").match(images, start):
        width, height = int(head[1]), int(head[2])
        yield np.frombuffer(images, np.uint8, width * height, head.end()).reshape(height, width)
        start = head.end() + width * height


def past_the_margin(pdf):
    """The pages, from 1, with ink over a millimetre into a side or the top margin, or in the last centimetre or so."""
    side, top, bottom = (round(centimetres * DOTS_A_CENTIMETRE) for centimetres in (1.9, 1.6, 0.7))
    found = []
    for page in pictures(pdf):
        ink = page < 230
        found.append(ink[:top].any() or ink[-bottom:].any() or ink[:, :side].any() or ink[:, -side - 1 :].any())
    assert found
    return [number for number, fault in enumerate(found, 1) if fault]


def type_sizes(pdf):
    """For each page, how many small letters it has in each size, in whole points."""

    def count(text, page_matrix, text_matrix, _, size):
        scale = hypot(*page_matrix[:2]) * hypot(*text_matrix[:2])
        pages[-1][round(size * scale)] += len("".join(re.findall("[a-zá-ž]{3,}", text)))

    pages = []
    for page in PdfReader(BytesIO(pdf)).pages:
        pages.append(Counter())
        page.extract_text(visitor_text=count)
    return [+sizes for sizes in pages]
