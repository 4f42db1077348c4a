"""Write the tables and pictures of README.md anew, from results/.

python bench/papers/page.py

On the page, a table stands between the comments `<!-- NAME -->` and `<!-- end -->`.
"""

import re

from pictures import PICTURES
from summaries import HERE
from tables import TABLES


def filled(match: re.Match[str]) -> str:
    return f"<!-- {match[1]} -->\n\n{TABLES[match[1]]()}\n\n<!-- end -->"


if __name__ == "__main__":
    page = HERE / "README.md"
    text = page.read_text("utf-8")
    page.write_text(re.sub(r"<!-- (\S+) -->.*?<!-- end -->", filled, text, flags=re.S), "utf-8")
    for name, draw in PICTURES.items():
        draw().savefig(HERE / f"{name}.png", dpi=90, metadata={"Software": None})
