"""Random numbers from explicit state (Marsaglia's xorshift), the same with the compiler off."""

from hhc_core.solving.numba_tools.compiler import inlined
from hhc_core.solving.numba_tools.records import Array

_MASK = (1 << 32) - 1


@inlined
def uniform(tally: Array) -> float:
    """Strictly between 0 and 1."""
    bits: int = tally.random
    bits ^= (bits << 13) & _MASK
    bits ^= bits >> 17
    bits ^= (bits << 5) & _MASK
    tally.random = bits
    return bits / (_MASK + 1.0)


@inlined
def below(tally: Array, limit: int) -> int:
    return int(uniform(tally) * limit)
