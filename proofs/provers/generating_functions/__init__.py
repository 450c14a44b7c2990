"""Claims on counts of trees and on recurrences, by generating functions."""
