"""How results appear, in words and in Jupyter."""


class Displayed:
    """Shows an object's `str`, its account for people, where a notebook would show its `repr`."""

    def _repr_mimebundle_(self, **_: object) -> dict[str, str]:
        return {"text/plain": str(self)}


def plural(count: int, noun: str) -> str:
    """Return a count with its noun.

    >>> plural(1, "shot"), plural(8000, "shot")
    ('1 shot', '8,000 shots')
    """
    return f"{count:,} {noun}{'s' * (count != 1)}"
