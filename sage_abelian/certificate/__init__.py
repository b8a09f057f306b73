"""Certificates of minimum distances. ``check.cpp`` confirms one, and uses nothing else of ours."""
