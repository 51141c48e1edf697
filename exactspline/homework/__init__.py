"""Worked solutions, checking, diagnoses and unknown constants."""
