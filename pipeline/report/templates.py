"""Fill an HTML template. Everything put into one is escaped, unless it is marked as markup."""

from functools import cache
from importlib.resources import files
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from ..inert import terminal_text
from . import words
from .scales import Scale


def render(template: str, **values: Any) -> str:
    return _environment().get_template(template).render(values)


def compile_templates() -> None:
    """Do now, while there is time to spare, what the first `render` would."""
    for template in _environment().list_templates(extensions=["j2"]):
        _environment().get_template(template)


def _asset(name: str) -> Markup:
    return Markup(files("bridgescreen.report").joinpath("assets", name).read_text(encoding="utf-8"))


def _shown(value: Any) -> Any:
    if value is None:
        return ""
    return terminal_text(value) if type(value) is str else value


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("bridgescreen.report", "assets"),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=_shown,
        trim_blocks=True,
        lstrip_blocks=True,
        optimized=False,  # Each is filled once, so optimising it costs more than it saves.
    )
    environment.globals.update(asset=_asset, words=words, zip=zip, Scale=Scale)
    environment.filters.update(
        whole="{:,.0f}".format,
        spoken=words.spoken,
        counted=words.counted,
        ratio=words.ratio_text,
        share=words.share_text,
    )
    return environment
