"""Running long work: workers, progress and checkpoints. It needs no Sage."""
