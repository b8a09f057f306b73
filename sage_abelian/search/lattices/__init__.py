"""All ideals of an algebra, or those that meet a condition, as sums of independent pieces."""
