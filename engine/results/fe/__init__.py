"""A finite element run as it is shown: its values, curves, pictures and files. The models are in `engine.fe`."""
