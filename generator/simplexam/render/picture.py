"""A teacher's picture as a PNG, which both engines and Moodle show alike. Typst reads it, whatever its format."""

import re
import struct
from typing import NamedTuple

from simplexam.model.errors import InputError
from simplexam.render.scratch import folder_with
from simplexam.render.typst.fonts import fonts

DOTS_AN_INCH = 300
_SIGNATURES = {b"\x89PNG": "png", b"\xff\xd8\xff": "jpg", b"GIF8": "gif", b"RIFF": "webp", b"%PDF-": "pdf"}
# Text that Typst passes over: HTML, as draw.io and Mermaid write it, and Inkscape's flowed text.
_UNDRAWN = rb"<foreignObject\b[^>]*>\s*<(?:\w+:)?(?:div|body|span|p)\b|<flowPara\b[^>]*(?<!/)>[^<]"
_PAGE = """#set page(width: auto, height: auto, margin: 0pt, fill: white)
#context {{
  let size = measure(image("picture.{suffix}", width: 10cm))
  image("picture.{suffix}", width: calc.max(1mm, calc.min({width}cm, {height}cm * (size.width / size.height))))
}}"""


class Raster(NamedTuple):
    """The size is in centimetres."""

    png: bytes
    width: float
    height: float


def rasterised(content: bytes, width: float, height: float) -> Raster:
    """As large as fits the `width` and the `height`. Of a PDF it takes the first page."""
    import typst

    suffix = next((suffix for start, suffix in _SIGNATURES.items() if content.startswith(start)), None)
    if not suffix and b"<svg" not in content[:2000]:
        raise InputError("this is not a PNG, JPEG, GIF, WebP, SVG or PDF picture")
    if not suffix and re.search(_UNDRAWN, content):
        raise InputError("this SVG keeps its labels in a form that would not print; export the picture as PDF or PNG")
    suffix = suffix or "svg"
    page = _PAGE.format(suffix=suffix, width=width, height=height)
    with folder_with({f"picture.{suffix}": content, "page.typ": page.encode()}) as folder:
        try:
            compiler = typst.Compiler(folder / "page.typ", root=folder, font_paths=fonts(system=suffix == "svg"))
            png = compiler.compile(format="png", ppi=DOTS_AN_INCH)
        except typst.TypstError as error:
            raise InputError(f"the picture cannot be read: {error.message}") from None
    assert isinstance(png, bytes)
    across, down = (dots * 2.54 / DOTS_AN_INCH for dots in struct.unpack(">II", png[16:24]))
    return Raster(png, min(round(across, 2), width), min(round(down, 2), height))
