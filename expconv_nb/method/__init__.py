"""The paper's method, written once for both kinds of time. Read it in this order:

time.py         the exponential that a root stands for, and all else that differs between the two
roots.py        a characteristic polynomial's factors, with their roots and multiplicities
blocks.py       the modes of a root: the convolution powers of its exponential (Lemmas 3.2.1 and 4.2.1)
vandermonde.py  V·A = B, which gives the modes their weights (Theorems 3.1 to 3.3, and 4.1 to 4.3)
signals.py      sums of modes, each from its own instant on
convolution.py  joining signals' roots in one system, which solves equations too (sections 3.1 and 4.1)
"""
