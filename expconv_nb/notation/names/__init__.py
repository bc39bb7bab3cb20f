"""What each name stands for, decided from the whole problem."""
