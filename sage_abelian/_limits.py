"""The size limits, all of which the manual states."""

LENGTH = 2**25
VARIABLES = 30
MATRIX_ENTRIES = 2**28
FILE_BYTES = 2**26
SPLITTING_FIELD_BITS = 2**14
KERNEL_FIELD = 2**16
KERNEL_SPLITTING_FIELD = 2**20
SECONDS = 24 * 3600  # of an exact computation, by its estimate
WORKERS = 2**20
APPARENT_DISTANCE_CELLS = 2**28
DECODING_LENGTH = 2**14
ERROR_PATTERNS = 10**12
LISTED_NUMBERS = 2**22  # read from an iterator or a range
LISTED_OBJECTS = 2**16  # likewise, of polynomials or permutations
LISTING_LENGTH = 2**16
LISTED_ORBITS = 2**22  # of light words
COSETS = 2**28  # for the covering radius
GRAPH_EDGES = 2**23
SEARCH_LENGTH = 2**11  # of the quasi-abelian codes that a search draws
WALKED_LENGTH = 2**9  # of codes that are grown one composition factor at a time
WALKED_IDEALS = 2**17  # in one block of an algebra
WALKED_BYTES = 2**30  # for their number times the square of the length
SEARCH_ORBITS = 256
SEARCH_CLASSES = 2**22  # held in memory
STREAMED_CLASSES = 2**36


def check_length(length: int) -> None:
    if length > LENGTH:
        raise ValueError(f"the length {length} is past the limit of 2^25")


def check_matrix(rows: int, columns: int, what: str) -> None:
    """Refuse a dense matrix that is too large, before it is allocated."""
    if rows * columns > MATRIX_ENTRIES:
        raise ValueError(
            f"{what} needs a dense {rows} x {columns} matrix, past the limit of 2^28 entries"
        )


def check_kernel_field(q: int, what: str) -> None:
    """Refuse a field that the compiled kernels do not serve."""
    if q > KERNEL_FIELD:
        raise ValueError(f"{what} is limited to fields of at most {KERNEL_FIELD} elements, not {q}")


def check_decoding_length(length: int) -> None:
    """Refuse a code whose permutations would be too many and too long to hold."""
    if length > DECODING_LENGTH:
        raise ValueError(
            f"permutation decoding is limited to length {DECODING_LENGTH}, not {length}"
        )


def check_decoding_steps(steps: int) -> None:
    """Refuse a code for which one word would cost the algebraic decoder minutes."""
    if steps > 2**32:
        raise ValueError(
            f"the algebraic decoder would take {steps:.1e} steps a word, past the limit of 2^32"
        )
