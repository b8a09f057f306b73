"""Every word of a small code, by Sage's field arithmetic and nothing of ours but the labels."""

from functools import lru_cache

import numpy as np

from sage_abelian.fields.symbols import element, label


@lru_cache
def tables(field):
    """The labels of all sums and of all products."""
    elements = [element(field, value) for value in range(field.order())]
    sums = np.array([[label(a + b) for b in elements] for a in elements], np.uint16)
    return sums, np.array([[label(a * b) for b in elements] for a in elements], np.uint16)


def labels(word):
    return np.array([label(symbol) for symbol in word], np.uint16)


def words(code):
    """One word in each row, the zero word first."""
    sums, products = tables(code.base_ring())
    found = np.zeros((1, code.length()), np.uint16)
    for row in code.generator_matrix():
        found = sums[products[:, None, labels(row)], found].reshape(-1, code.length())
    return found


def word_set(code):
    return set(map(bytes, words(code)))


def weights(code):
    counts = np.bincount(np.count_nonzero(words(code), axis=1), minlength=code.length() + 1)
    return counts.tolist()


def distance(code, outside=None):
    left_out = word_set(outside) if outside else {bytes(2 * code.length())}
    counted = (w for w in words(code) if bytes(w) not in left_out)
    return int(min(map(np.count_nonzero, counted), default=code.length()))
