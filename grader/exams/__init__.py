"""Quizzes, drawing variants and options, and the exam record."""
