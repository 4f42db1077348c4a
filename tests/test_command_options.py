"""Users' scripts rely on the commands' options, which `griffe check` does not see."""

import re

import pytest

from manyfront.cli import main

INPUT = (
    "--columns --maximize --problem --param --json --sets --no-sets --header --no-header --skip "
    "--delimiter --decimal --encoding --sheet"
)
OPTIONS = {
    "run": "--objectives --variables --param --algorithm --pop-size --set --seed --start --workers "
    "--dask --asynchronous --timeout --on-error --checkpoint --same-model --max-evals "
    "--generations --max-time --stagnation --out --archive --log --save --ref --no-progress",
    "study": "--out --preset --seeds --problems --objectives --algorithms --check --workers --dask "
    "--same-model --no-plots --no-progress",
    "hv": f"{INPUT} --ref --estimate --samples --seed",
    "igd": f"{INPUT} --reference --plus",
    "rank": f"{INPUT} --front --out",
    "pick": f"{INPUT} --weights --near --knees --representatives --out",
    "estimate": f"{INPUT} --variable-columns --points --near --radius --seed --out",
    "plot": f"{INPUT} --kind --reference --title --out",
    "report": f"{INPUT} --title --out --watch",
    "suggest": "--seed --param --json",
    "explain": f"{INPUT} --variables --predict --out",
    "list": "--json",
}


@pytest.mark.parametrize("command", OPTIONS)
def test_a_command_keeps_its_options(command, capsys):
    """Add a new option to the list. None may leave it."""
    with pytest.raises(SystemExit):
        main([command, "--help"])
    usage = capsys.readouterr().out.partition("\n\n")[0]
    assert set(re.findall(r"--[a-z-]+", usage)) == set(OPTIONS[command].split())
