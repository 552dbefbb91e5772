"""How results appear in Jupyter."""


class Displayed:
    """Shows an object's `str`, its account for people, where a notebook would show its `repr`."""

    def _repr_mimebundle_(self, **_: object) -> dict[str, str]:
        return {"text/plain": str(self)}
