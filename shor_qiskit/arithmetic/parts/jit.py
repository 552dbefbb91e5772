"""What the searches' inner loops need of Numba."""

from collections.abc import Callable
from typing import Any

from numba import njit, types
from numba.extending import intrinsic, register_jitable


def compiled(function: Callable[..., Any]) -> Callable[..., Any]:
    """The function in machine code, which is kept on disk if any directory for that is writable."""
    try:
        return njit(cache=True, nogil=True)(function)
    except RuntimeError:
        return njit(nogil=True)(function)


def _emit_popcount(typing_context: Any, word: Any) -> Any:
    return types.int64(types.int64), lambda context, builder, _, words: builder.ctpop(words[0])


popcount: Any = intrinsic(_emit_popcount)


@register_jitable(_nrt=False)
def lowest_bit(word: int) -> int:
    """The position of the lowest 1."""
    return popcount((word & -word) - 1)
