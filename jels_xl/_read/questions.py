"""What a reader asks when a table could mean several things, and how to answer from where the user is."""

import json
import shlex
import subprocess
import sys
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, TypeAlias

from .._errors import JelsError
from .._wording import listed

Where: TypeAlias = Literal["terminal", "sheet", "python"]
ANSWER_MARK = "JELS"
"""How a cell that holds an answer begins."""


@dataclass(frozen=True)
class Choice:
    """`outcome` is what it would mean for one sample, such as a shipment's charge."""

    meaning: str
    answers: Mapping[str, str]
    outcome: str = ""


@dataclass(frozen=True)
class Question:
    """The likely choice comes first."""

    place: str
    text: str
    choices: tuple[Choice, ...]

    @property
    def heading(self) -> str:
        return f"{self.place}: {self.text}"

    def lines(self, where: Where) -> list[str]:
        lines = [self.heading]
        for number, choice in enumerate(self.choices):
            outcome = f" ({choice.outcome})" if choice.outcome else ""
            how = f" To say so, {how_to_answer(choice.answers, where)}" if choice.answers else ""
            lines.append(f"{'Or' if number else 'Likely'}: {choice.meaning}{outcome}.{how}")
        return lines

    def in_one_line(self, where: Where) -> str:
        return " | ".join(self.lines(where))


class QuestionError(JelsError):
    def __init__(self, question: Question, where: Where) -> None:
        super().__init__("\n  ".join(question.lines(where)))
        self.question, self.where = question, where

    def __reduce__(self) -> tuple[type, tuple[Question, Where]]:
        return QuestionError, (self.question, self.where)


def how_to_answer(answers: Mapping[str, str], where: Where) -> str:
    if where == "python":
        return f"pass answers={json.dumps(dict(answers), ensure_ascii=False)}"
    if where == "sheet":
        cells = listed([f'"{ANSWER_MARK} {key} = {value}"' for key, value in answers.items()])
        return f"type {cells} in {'cells' if len(answers) > 1 else 'a cell'} beside the table"
    return "add " + " ".join(f"--answer {shell_word(f'{key}={value}')}" for key, value in answers.items())


def shell_word(text: str) -> str:
    return subprocess.list2cmdline([text]) if sys.platform == "win32" else shlex.quote(text)
