// Everything that is compiled once for each instruction set.
#include "weights.inc"
#include "echelon.inc"
#include "hunt.inc"
#include "join.inc"
#include "histogram.inc"
#include "unmoved.inc"
#include "decode.inc"
