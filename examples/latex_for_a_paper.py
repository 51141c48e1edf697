"""Print the spline of cos(pi x) as LaTeX. With pdflatex and pdftoppm, also make typeset.png."""

import shutil
import subprocess
import tempfile
from pathlib import Path

import exactspline as es

spline = es.natural_spline(["0", "1/4", "1/2", "3/4", "1"], "cos(pi x)")
formula = spline.latex()
print(formula)
print(spline.latex("table", significant=6))

if shutil.which("pdflatex") and shutil.which("pdftoppm"):
    page = (
        r"\documentclass{article}\usepackage{amsmath}\pagestyle{empty}"
        r"\usepackage[paperwidth=10.4cm,paperheight=4.8cm,margin=2mm]{geometry}"
        rf"\begin{{document}}\noindent$\displaystyle {formula}$\end{{document}}"
    )
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "page.tex").write_text(page)
        compiler = ["pdflatex", "-interaction=batchmode", "page.tex"]
        subprocess.run(compiler, cwd=folder, check=True, capture_output=True)
        pdf = Path(folder, "page.pdf")
        subprocess.run(["pdftoppm", "-png", "-r", "140", "-singlefile", pdf, "typeset"], check=True)
