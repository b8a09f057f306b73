"""The classes that users hold, their definitions, and their methods by subject.

A code is one Sage object that holds one ``Definition``: see holder.py. invariant.py has the class
that serves any definition, and lists its methods. Each family adds a subclass in a file of its own.
"""

from importlib import import_module

# ``code_of`` must know these classes before any construction asks it for one.
for _module in "abelian", "sage_derived":
    import_module(f".{_module}", __name__)
