# cython: language_level=3, boundscheck=False, wraparound=False
"""The Python face of the kernels. Each included file has one subject; core.pyi describes all."""

from cpython.exc cimport PyErr_CheckSignals
from cpython.object cimport PyObject
from libc.stdint cimport uint8_t as u8, uint16_t as u16, uint32_t as u32, uint64_t as u64
from libc.string cimport memcpy
from libcpp.map cimport map
from libcpp.memory cimport unique_ptr
from libcpp.string cimport string
from libcpp.vector cimport vector

import gc

import numpy as np


cdef extern from *:
    """
    #include "kernels.hpp"

    static PyObject* overrun_class;
    static void translate() {
        try { throw; }
        catch (const abelian::Overran&) { PyErr_SetNone(overrun_class); }
        catch (const abelian::Stopped&) {
            if (!PyErr_Occurred()) PyErr_SetString(PyExc_InterruptedError, "the work was stopped");
        }
        catch (const std::bad_alloc&) { PyErr_NoMemory(); }
        catch (const std::exception& error) { PyErr_SetString(PyExc_ValueError, error.what()); }
    }

    // A handler's exception stays set while the kernel unwinds to translate().
    static int python_signal_pending() {
        PyGILState_STATE state = PyGILState_Ensure();
        int failed = PyErr_CheckSignals();
        PyGILState_Release(state);
        return failed;
    }
    static void listen_for_signals() { abelian::signal_pending = python_signal_pending; }
    """
    PyObject* overrun_class
    void translate()
    void listen_for_signals()


include "declarations.pxi"
include "base/calls.pxi"
include "base/matrices.pxi"
include "distance/distances.pxi"
include "descent/descents.pxi"
include "decoding/decoders.pxi"
include "search/searches.pxi"
