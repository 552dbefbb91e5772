"""Sphinx's settings for the manual. From the repository's root:

    sphinx-build -W -c docs/site . build/site

The root is the source folder, so that the pages' own relative links work here as they do on GitHub.
"""

import re
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent))

project = "shor-qiskit"
extensions = ["reference", "myst_nb", "sphinx_copybutton"]

root_doc = "README"
include_patterns = ["README.md", "CONTRIBUTING.md", "docs/**", "notebooks/*", "circuits/README.md"]
myst_heading_anchors = 3
myst_enable_extensions = ["dollarmath"]
# The stored outputs are shown; notebooks/run.py checks that the cells still run.
nb_execution_mode = "off"

html_theme = "furo"
html_title = project
html_extra_path = ["index.html"]
html_static_path = ["wrap.css"]
html_css_files = ["wrap.css"]
html_show_copyright = False
html_copy_source = False
copybutton_exclude = ".gp, .go"


def toctree(pages, caption=""):
    lines = ["```{toctree}", ":hidden:", *[f":caption: {caption}"] * bool(caption), *pages, "```"]
    return "\n\n" + "\n".join(lines)


def add_contents(app, page, source):
    """Make the sidebar from the lists that readers of the Markdown see, so that there is one."""
    if page == "README":
        for part, links in re.findall(r"^\| ([\w -]+) \| (\[.*) \|$", source[0], re.MULTILINE):
            source[0] += toctree(re.findall(r"\]\((.+?)\)", links), part)
    elif page == "notebooks/README":
        source[0] += toctree(re.findall(r"\]\((.+?\.ipynb)\)", source[0]))


def setup(app):
    app.connect("source-read", add_contents)
