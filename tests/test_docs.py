"""The manual's links lead somewhere, and so do the mentions of its pages in source files."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
SOURCE_FOLDERS = ["builder", "formats", "runtime", "tools", "examples", "make", "recipes", "tests"]
SOURCE_SUFFIXES = {".py", ".c", ".h", ".js", ".html", ".mk", ".txt", ".toml", ".in", ".conf"}


def prose(page: Path) -> str:
    return re.sub(r"^```.*?^```", "", page.read_text(encoding="utf-8"), flags=re.M | re.S)


def anchors(page: Path) -> set[str]:
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.+)", prose(page), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def broken_links(page: Path) -> list[str]:
    def resolves(link: str) -> bool:
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        return target.exists() and (not anchor or anchor in anchors(target))

    links = re.findall(r"\]\(([^)\s]+)\)", prose(page))
    return [link for link in links if "://" not in link and not resolves(link)]


def test_a_missing_file_and_a_missing_heading_are_both_found(tmp_path):
    page = tmp_path / "a.md"
    page.write_text("# 1. It's `here`\n[a](#1-its-here) [b](a.md#gone) [c](b.md)\n```\n# gone\n```")
    assert broken_links(page) == ["a.md#gone", "b.md"]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_relative_link_and_anchor_resolves(page):
    assert broken_links(page) == []


def test_every_page_that_a_source_file_mentions_exists():
    files = [*ROOT.iterdir(), *(f for name in SOURCE_FOLDERS for f in (ROOT / name).rglob("*"))]
    mentions = {
        (name.decode(), str(file.relative_to(ROOT)))
        for file in files
        if file.suffix in SOURCE_SUFFIXES
        for name in re.findall(rb"\bdocs/[\w-]+\.md", file.read_bytes())
    }
    assert ("docs/ssml.md", str(Path("runtime/include/sayso.h"))) in mentions
    assert sorted(mention for mention in mentions if not (ROOT / mention[0]).exists()) == []
