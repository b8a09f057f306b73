# The instruction set in use, and how a call is stopped or held to its time.


listen_for_signals()
cdef vector[Path] _paths = available_paths()
cdef Path* _path = &_paths.back()


def paths():
    return tuple([_paths[i].name.decode() for i in range(_paths.size())])


def use_path(name):
    global _path
    _path = &_paths[paths().index(name)]


cdef class Stop:
    cdef StopFlag flag

    def request(self):
        self.flag.raise_flag()

    def requested(self):
        return self.flag.is_raised()

    def call(self, function):
        watch(&self.flag)
        try:
            return function()
        finally:
            watch(NULL)


class Overrun(Exception):
    pass


overrun_class = <PyObject*>Overrun


def check_budget():
    if time_budget.spent():
        raise Overrun


def within_budget(double seconds, function, bint on_processor=False):
    global time_budget
    cdef Budget outer = time_budget
    time_budget = outer.within(seconds, on_processor)
    try:
        return True, function()
    except Overrun:
        if outer.spent():
            raise
        return False, None
    finally:
        time_budget = outer


cdef int _withholding = 0  # how many calls keep automatic collection off


cdef class Call:
    cdef bint withholding

    def __enter__(self):
        return self

    def __exit__(self, *_):
        global _withholding
        try:
            self.close()
        finally:
            if self.withholding:
                self.withholding = False
                _withholding -= 1
                if not _withholding:
                    gc.enable()

    def withhold_collection(self):
        global _withholding
        if not self.withholding and (_withholding or gc.isenabled()):
            self.withholding = True
            _withholding += 1
            gc.disable()


def collection_is_withheld():
    return _withholding > 0
