"""Writing the result of a study, as a table and perhaps as a chart."""

from typing import Any

import click

from exactspline.cli.main import INTERRUPTED
from exactspline.cli.options import combined, take
from exactspline.cli.output import (
    DOCUMENT_FORMATS,
    Output,
    output_options,
    refuse_overwriting,
    suffix,
    write_file,
)
from exactspline.errors import choose
from exactspline.export.plots import IMAGE_FORMATS, image, load_matplotlib
from exactspline.studies.result import StudyResult

_FORMATS = (*DOCUMENT_FORMATS, "csv", "json")

result_options = combined(
    click.option("--plot", metavar="FILE", help="Also draw it, as .png, .svg or .pdf."),
    output_options(_FORMATS),
)


def image_format(path: str) -> str:
    kind = choose("ending for a picture", suffix(path)[1:], IMAGE_FORMATS)
    load_matplotlib("figure")
    return kind


class ResultWriter:
    """Made before a study runs, so that a bad option costs no time."""

    def __init__(self, given: dict[str, Any]) -> None:
        self._output, self._picture = take(Output, given), given["plot"]
        self._format = self._output.chosen(_FORMATS)
        self._kind = self._picture and image_format(self._picture)
        refuse_overwriting(self._picture, [self._output.data])

    def write(self, result: StudyResult) -> None:
        if self._format in DOCUMENT_FORMATS:
            self._output.write_document(result._document(), self._format)
        else:
            self._output.write([result.to_csv() if self._format == "csv" else result.to_json()])
        if self._picture:
            write_file(self._picture, [image(result, self._kind, None, (), self._output.title)])
        if getattr(result, "interrupted", False):
            raise click.exceptions.Exit(INTERRUPTED)
