"""The catalogue against the source: every message has a text that takes its values, and every text is used."""

import ast
import copy
import json
import pickle
import re
import string
import tomllib
from pathlib import Path

import numpy as np
from helpers import ROOT

from eaplugin import InputError
from eaplugin.messages import CATALOGUE, Message, template


def calls_of(*names):
    for path in sorted((ROOT / "eaplugin").rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", None) in names:
                yield f"{path.relative_to(ROOT)}:{node.lineno}", node


def catalogue():
    return {
        f"{path.stem}.{key}": text
        for path in CATALOGUE.glob("*.toml")
        for key, text in tomllib.loads(path.read_text(encoding="utf-8")).items()
    }


def placeholders(text):
    return {name for _, name, _, _ in string.Formatter().parse(text) if name is not None}


def test_every_message_has_a_literal_code_whose_text_takes_its_values():
    texts = catalogue()
    for place, call in calls_of("Message"):
        assert isinstance(call.args[0], ast.Constant), f"{place}: write the code out, so that it can be searched for"
        assert call.args[0].value in texts, place
        shown = placeholders(texts[call.args[0].value]) | placeholders(template(call.args[0].value, "ja"))
        assert shown == {each.arg for each in call.keywords}, place


def test_every_text_is_used():
    assert set(catalogue()) == {getattr(call.args[0], "value", None) for _, call in calls_of("Message")}


def test_a_message_is_its_text_and_keeps_its_code_when_copied():
    message = Message("common.not_a_choice", what="mode", choices=["epw", "inject"], given="{x}")
    assert message == "The mode must be one of epw, inject, not '{x}'."
    error = pickle.loads(pickle.dumps(InputError(copy.deepcopy(message))))
    assert (str(error), error.code) == (message, "common.not_a_choice")
    assert InputError("A user's own text.").code == ""


def test_a_record_holds_plain_json():
    cause = Message("common.is_a_folder")
    message = Message("common.cannot_read", what=(np.int64(3), np.nan), path=Path("a"), cause=cause)
    values = {"what": [3, "nan"], "path": "a", "cause": {"code": "common.is_a_folder", "values": {}}}
    assert json.loads(json.dumps(message.record(), allow_nan=False)) == {"code": message.code, "values": values}


def test_no_error_is_raised_with_a_text_of_its_own():
    for place, call in calls_of("InputError", "SimulationError"):
        assert not isinstance(call.args[0], ast.Constant | ast.JoinedStr), f"{place}: use a Message"


def test_a_number_s_words_take_its_form():
    assert Message("sweep.cases_failed", count=1) == "1 case failed. The same command tries it again."
    assert Message("sweep.cases_failed", count=2) == "2 cases failed. The same command tries them again."
    for code, text in catalogue().items():
        assert "(s)" not in text and set(re.findall(r"<(\w+):", text)) <= placeholders(text), code
