"""What is done to signals: inputs, switching on, calculus, stability, and conversion to SymPy."""
